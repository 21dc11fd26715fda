package dev.ripple.pricing;

import org.jspecify.annotations.Nullable;

/**
 * How much of a campaign's limits on incentives is taken.
 *
 * @param limitMicros the {@code incentiveBudget}; null for none
 * @param heldMicros set aside for the coupons that are out
 * @param spentMicros all claims in the campaign's currency that are not cancelled, those of erased
 *     customers included
 * @param erasedMicros the part of that which erased customers claimed
 * @param influencers the customers for whom something is held or spent. Each erased claim counts as
 *     one.
 */
public record Budget(
    @Nullable Long limitMicros,
    long heldMicros,
    long spentMicros,
    long erasedMicros,
    @Nullable Integer maxInfluencers,
    int influencers) {
  /** Held plus spent, or the largest long if that is more. */
  public long takenMicros() {
    return heldMicros + Math.min(spentMicros, Long.MAX_VALUE - heldMicros);
  }

  /** Never negative, and the largest long if there is no limit. */
  public long leftMicros() {
    return limitMicros == null ? Long.MAX_VALUE : Math.max(0, limitMicros - takenMicros());
  }

  public long overspentMicros() {
    return limitMicros == null ? 0 : Math.max(0, takenMicros() - limitMicros);
  }

  /** Never negative, and the largest int if there is no limit. */
  public int influencersLeft() {
    return maxInfluencers == null ? Integer.MAX_VALUE : Math.max(0, maxInfluencers - influencers);
  }

  public int influencersOver() {
    return maxInfluencers == null ? 0 : Math.max(0, influencers - maxInfluencers);
  }
}
