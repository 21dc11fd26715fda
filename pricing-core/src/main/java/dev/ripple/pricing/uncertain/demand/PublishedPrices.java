package dev.ripple.pricing.uncertain.demand;

import java.util.Map;

/** What is on offer when a slow solve starts. It stays unless something else earns more. */
public final class PublishedPrices {
  final Map<String, Long> postedPrices;
  final long[] incentives;

  /**
   * @param postedPrices by segment
   * @param incentives by node; needed only under a limit
   */
  public PublishedPrices(Map<String, Long> postedPrices, long[] incentives) {
    this.postedPrices = postedPrices;
    this.incentives = incentives;
  }
}
