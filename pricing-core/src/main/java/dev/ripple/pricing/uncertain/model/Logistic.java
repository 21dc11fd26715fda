package dev.ripple.pricing.uncertain.model;

/** The chance of a sale, and the price that earns most, when the error in a value is logistic. */
public final class Logistic {
  private static final double SCALE_PER_SPREAD = Math.sqrt(3) / Math.PI;

  private Logistic() {}

  public static double scaleOf(double spread) {
    return spread * SCALE_PER_SPREAD;
  }

  public static double spreadOf(double scale) {
    return scale / SCALE_PER_SPREAD;
  }

  public static double chance(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }

  public static double logOdds(double chance) {
    return Math.log(chance / (1 - chance));
  }

  /** The price that maximises the chance of a sale times the price less the cost. */
  public static double bestPrice(double value, double cost, double scale) {
    double odds = omega((value - cost) / scale - 1);
    // The two forms are equal. Each loses its digits where the other keeps them.
    return odds > 1 ? value - scale * Math.log(odds) : cost + scale * (1 + odds);
  }

  /** Wright's omega, the w with w + ln w = x. That is Lambert's W of exp(x), with no overflow. */
  static double omega(double x) {
    if (x < -30) {
      return Math.exp(x);
    }
    double w;
    if (x < -1.5) {
      w = Math.exp(x);
      w /= 1 + w;
    } else if (x < 2.5) {
      w = 0.567 + x * (0.362 + x * 0.07);
    } else {
      w = x - Math.log(x) * (1 - 1 / x);
    }
    // Each step triples the digits, so one after a step of 1e-4 would change nothing.
    for (double step = 1; Math.abs(step) > 1e-4; ) {
      step = (x - w - Math.log(w)) / (1 + w);
      w *= 1 + step * (1 + step / (2 * (1 + w)));
    }
    return w;
  }
}
