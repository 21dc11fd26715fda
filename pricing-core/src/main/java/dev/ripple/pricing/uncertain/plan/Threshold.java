package dev.ripple.pricing.uncertain.plan;

import java.util.Arrays;
import org.hipparchus.special.Erf;

/** The chance that enough of a group's members act, each by a chance of their own. */
final class Threshold {
  /** Above this many members the sum is taken to be normal. */
  private static final int LARGEST_EXACT = 16;

  private Threshold() {}

  /**
   * Returns the chance that at least so many act.
   *
   * @param pivots is filled with each member's chance of being the one who decides it
   */
  static double reached(double[] chances, int needed, double[] pivots) {
    if (needed > chances.length) {
      Arrays.fill(pivots, 0);
      return 0;
    }
    if (chances.length > LARGEST_EXACT) {
      return approximate(chances, needed, pivots);
    }
    for (int member = 0; member < chances.length; member++) {
      pivots[member] = counts(chances, member, needed)[needed - 1];
    }
    return counts(chances, -1, needed)[needed];
  }

  /**
   * The chance of each count of those who act, leaving one out. The last holds all larger counts.
   */
  private static double[] counts(double[] chances, int leftOut, int most) {
    double[] counts = new double[most + 1];
    counts[0] = 1;
    for (int member = 0; member < chances.length; member++) {
      for (int count = most - 1; count >= 0 && member != leftOut; count--) {
        double moved = counts[count] * chances[member];
        counts[count + 1] += moved;
        counts[count] -= moved;
      }
    }
    return counts;
  }

  private static double approximate(double[] chances, int needed, double[] pivots) {
    double mean = 0;
    double variance = 0;
    for (double chance : chances) {
      mean += chance;
      variance += chance * (1 - chance);
    }
    for (int member = 0; member < chances.length; member++) {
      double others = mean - chances[member];
      double spread = variance - chances[member] * (1 - chances[member]);
      pivots[member] = atLeast(needed - 1, others, spread) - atLeast(needed, others, spread);
    }
    return atLeast(needed, mean, variance);
  }

  private static double atLeast(int count, double mean, double variance) {
    return count <= 0
        ? 1
        : 0.5 * Erf.erfc((count - 0.5 - mean) / Math.sqrt(2 * Math.max(variance, 1e-12)));
  }
}
