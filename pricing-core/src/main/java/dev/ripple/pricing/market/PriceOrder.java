package dev.ripple.pricing.market;

/** The range that the terms and its neighbours leave for each segment's shared price. */
public final class PriceOrder {
  private PriceOrder() {}

  /** Whether each segment's price is in the campaign's range, and in order. */
  public static boolean areAllowed(Market market, long[] prices) {
    for (int segment = 0; segment < prices.length; segment++) {
      if (prices[segment] < least(market, prices, segment)
          || prices[segment] > most(market, prices, segment)) {
        return false;
      }
    }
    return true;
  }

  /** The lowest price that the floor and the segment before allow. */
  public static long least(Market market, long[] prices, int segment) {
    boolean follows = segment > 1 && segment <= market.lastOrderedSegment();
    return follows ? prices[segment - 1] : market.terms().floorPriceMicros();
  }

  /** The highest price that the list price and the segment after allow. */
  public static long most(Market market, long[] prices, int segment) {
    boolean precedes = segment >= 1 && segment < market.lastOrderedSegment();
    return precedes ? prices[segment + 1] : Rules.listPrice(market.terms());
  }
}
