package dev.ripple.pricing.exact.relaxation;

/** Multiplies money by a multiplier, which is a whole number of 1024ths. */
final class Multiplier {
  static final int ONE = 1 << 10;

  /** Beyond any gain that a market within its headroom can have. */
  static final long CEILING = 1L << 59;

  private Multiplier() {}

  static long timesDown(long amount, int multiplier) {
    return (amount >> 10) * multiplier + (((amount & (ONE - 1)) * multiplier) >> 10);
  }

  static long timesUp(long amount, int multiplier) {
    return multiplier == ONE ? amount : -timesDown(-amount, multiplier);
  }

  /** For amounts of 0 or more: rounded down, and at most {@link #CEILING}. */
  static long timesCapped(long amount, int multiplier) {
    return (double) amount * multiplier / ONE >= (double) CEILING
        ? CEILING
        : timesDown(amount, multiplier);
  }
}
