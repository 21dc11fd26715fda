package dev.ripple.pricing.uncertain.plan;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.market.Market;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The price of each segment in a uniform or segmented campaign. */
final class PostedPrices {
  private final Market market;
  private final Map<String, Long> byName;
  private final long ofOthers;

  /**
   * @param byName segments that it lacks take the price of those who have no segment
   */
  PostedPrices(Market market, PriceGrid grid, Map<String, Long> byName) {
    this.market = market;
    this.byName = new HashMap<>(byName);
    this.ofOthers =
        byName.getOrDefault("", grid.atMost((double) (market.terms().costMicros() + grid.step())));
  }

  /** Whether the campaign posts prices at all. */
  boolean apply() {
    return market.terms().strategy() != Campaign.Strategy.PERSONALISED;
  }

  long of(int segment) {
    Long price = byName.get(market.segmentName(segment));
    return price == null ? ofOthers : price;
  }

  void set(long[] bySegment) {
    for (int segment = 0; segment < bySegment.length; segment++) {
      byName.put(market.segmentName(segment), bySegment[segment]);
    }
  }

  long[] all() {
    return IntStream.range(0, market.segments()).mapToLong(this::of).toArray();
  }

  Map<String, Long> byName() {
    return Map.copyOf(byName);
  }
}
