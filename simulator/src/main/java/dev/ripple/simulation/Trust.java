package dev.ripple.simulation;

import java.util.Locale;

/** The kind of customer: which friends they count when they weigh a price. */
public enum Trust {
  /** Those who have bought and said so, and those whom the seller expects to. */
  TRUSTING,
  /** Only those who have bought and said so. */
  WAIT_AND_SEE;

  /** The name on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
