package dev.ripple.pricing;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * An order, or its refund.
 *
 * @param incentiveMicros the incentive claimed with the order; 0 if this event names none
 */
@RecordBuilder
public record Purchase(
    long time,
    String productId,
    String customerId,
    String orderId,
    @Nullable Long paidMicros,
    long incentiveMicros,
    @Nullable String couponCode,
    boolean refunded)
    implements Event, PurchaseBuilder.With {
  public Purchase {
    Limits.requireTime(time);
    Limits.requireId("productId", productId);
    Limits.requireId("customerId", customerId);
    Limits.requireId("orderId", orderId);
    Limits.requireAmount("paid", paidMicros);
    Limits.requireAmount("incentive", incentiveMicros);
    if (couponCode != null && couponCode.isBlank()) {
      couponCode = null;
    }
    if (couponCode != null) {
      Limits.requireId("couponCode", couponCode);
    }
  }
}
