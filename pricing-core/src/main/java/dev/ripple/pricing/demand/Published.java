package dev.ripple.pricing.demand;

import java.util.Map;

/** What is on offer when a slow solve starts. It stays unless something else earns more. */
public final class Published {
  final Map<String, Long> postedPrices;
  final long[] incentives;

  /**
   * @param postedPrices by segment
   * @param incentives by node; needed only under a limit
   */
  public Published(Map<String, Long> postedPrices, long[] incentives) {
    this.postedPrices = postedPrices;
    this.incentives = incentives;
  }
}
