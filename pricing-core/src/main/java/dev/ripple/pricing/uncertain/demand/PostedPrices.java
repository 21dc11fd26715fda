package dev.ripple.pricing.uncertain.demand;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.market.Market;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The price of each segment in a uniform or segmented campaign. */
final class PostedPrices {
  private final Market market;
  private final PriceGrid grid;
  private final Map<String, Long> byName;
  private long[] bySegment = {};

  /**
   * @param byName segments that it lacks take the price of those who have no segment
   */
  PostedPrices(Market market, PriceGrid grid, Map<String, Long> byName) {
    this.market = market;
    this.grid = grid;
    this.byName = byName;
  }

  /** Whether the campaign posts prices at all. */
  boolean apply() {
    return market.terms().strategy() != Campaign.Strategy.PERSONALISED;
  }

  long of(int segment) {
    if (segment >= bySegment.length) {
      int known = bySegment.length;
      long usual =
          byName.getOrDefault(
              "", grid.atMost((double) (market.terms().costMicros() + grid.step())));
      bySegment = Arrays.copyOf(bySegment, market.segments());
      for (int added = known; added < bySegment.length; added++) {
        bySegment[added] = byName.getOrDefault(market.segmentName(added), usual);
      }
    }
    return bySegment[segment];
  }

  /** Returns whether that is a change. */
  boolean set(int segment, long price) {
    boolean changed = of(segment) != price;
    bySegment[segment] = price;
    return changed;
  }

  long[] all() {
    return IntStream.range(0, market.segments()).mapToLong(this::of).toArray();
  }

  Map<String, Long> byName() {
    Map<String, Long> named = new HashMap<>();
    for (int segment = 0; apply() && segment < market.segments(); segment++) {
      named.put(market.segmentName(segment), of(segment));
    }
    return named;
  }
}
