package dev.ripple.pricing.uncertain.demand;

import java.util.Map;

/** A plan as a slow solve found it, from which another plan can start. The arrays are by node. */
public final class Solution {
  final float[] sways;
  final float[] slopes;

  /** Empty in a campaign without incentives. */
  final long[] incentives;

  final Map<String, Long> postedPrices;
  final double profit;

  /** How many rounds the plan took to come to rest. */
  final int rounds;

  Solution(
      float[] sways,
      float[] slopes,
      long[] incentives,
      Map<String, Long> postedPrices,
      double profit,
      int rounds) {
    this.rounds = rounds;
    this.sways = sways;
    this.slopes = slopes;
    this.incentives = incentives;
    this.postedPrices = postedPrices;
    this.profit = profit;
  }

  long incentive(int node) {
    return node < incentives.length ? incentives[node] : 0;
  }

  Solution better(Solution other) {
    return other.profit > profit ? other : this;
  }
}
