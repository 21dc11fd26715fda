package dev.ripple.pricing;

import org.jspecify.annotations.Nullable;

/**
 * A customer's privacy choices. Erasure drops, for good, every fact about them dated up to its
 * time.
 *
 * @param optedOut null if it is not stated, which leaves the customer's choice as it is
 */
public record Customer(long time, String customerId, @Nullable Boolean optedOut, boolean erased)
    implements Event {
  public Customer {
    Limits.requireTime(time);
    Limits.requireId("customerId", customerId);
  }
}
