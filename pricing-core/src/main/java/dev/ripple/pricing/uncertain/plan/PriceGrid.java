package dev.ripple.pricing.uncertain.plan;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.market.Rules;
import java.util.Objects;

/** The prices that may be published: the list price less whole steps, down to the floor. */
final class PriceGrid {
  private final long step;
  private final long lowest;
  private final long highest;

  PriceGrid(Campaign terms) {
    long unit = Micros.minorUnit(terms.currency());
    long floor = terms.floorPriceMicros();
    Long list = terms.listPriceMicros();
    this.step = Objects.requireNonNullElse(terms.priceStepMicros(), unit);
    this.highest =
        list == null
            ? Micros.roundDown(Rules.NO_LIMIT, step)
            : Math.max(floor, Micros.roundDown(list, unit));
    this.lowest = highest - Micros.roundDown(highest - floor, step);
  }

  long step() {
    return step;
  }

  long lowest() {
    return lowest;
  }

  long highest() {
    return highest;
  }

  double clamp(double price) {
    return Math.max((double) lowest, Math.min(price, (double) highest));
  }

  /** The nearest price that is not above this one, or else the lowest. */
  long atMost(double price) {
    return Math.min(
        highest, lowest + Micros.roundDown(Math.max(0, (long) clamp(price) - lowest), step));
  }

  long nearest(double price) {
    return atMost(price + (double) step / 2);
  }

  boolean holds(long price) {
    return price >= lowest && price <= highest && (price - lowest) % step == 0;
  }
}
