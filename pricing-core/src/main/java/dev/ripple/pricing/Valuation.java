package dev.ripple.pricing;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * What a product is worth to a customer on their own, and what a review would cost them.
 *
 * @param spreadMicros the standard deviation of the true value around this one; null for the
 *     campaign's. Only an uncertain campaign uses it.
 */
@RecordBuilder
public record Valuation(
    long time,
    String productId,
    String customerId,
    long valuationMicros,
    @Nullable Long influenceCostMicros,
    @Nullable String segment,
    boolean removed,
    @Nullable Long spreadMicros)
    implements Event, ValuationBuilder.With {
  public Valuation {
    Limits.requireTime(time);
    Limits.requireId("productId", productId);
    Limits.requireId("customerId", customerId);
    Limits.requireWithin("valuation", valuationMicros, Limits.MAX_AMOUNT_MICROS);
    Limits.requireAmount("influenceCost", influenceCostMicros);
    Limits.requireAmount("spread", spreadMicros);
    if (segment != null && segment.isBlank()) {
      segment = null;
    }
    if (segment != null) {
      Limits.requireId("segment", segment);
    }
  }
}
