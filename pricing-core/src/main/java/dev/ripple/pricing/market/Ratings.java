package dev.ripple.pricing.market;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Micros;
import java.util.List;

/** How much a review sways friends. */
public final class Ratings {
  private Ratings() {}

  /** The factor of a review with this rating. Ratings between whole stars are interpolated. */
  public static long factor(Campaign terms, long ratingMicros) {
    List<Long> factors = terms.ratingFactorMicros();
    int below = (int) Math.min(ratingMicros / Micros.ONE, factors.size() - 1);
    long rise = factors.get(below) - factors.get(below - 1);
    return factors.get(below - 1) + Micros.times(rise, ratingMicros - below * Micros.ONE);
  }

  /** An owner's factor until they review. A campaign that pays for reviews counts only those. */
  public static long factorWithoutReview(Campaign terms) {
    return terms.incentives() ? 0 : Micros.ONE;
  }
}
