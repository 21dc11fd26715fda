package dev.ripple.pricing.facts;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.CouponRuling;
import dev.ripple.pricing.Limits;
import dev.ripple.pricing.Purchase;
import it.unimi.dsi.fastutil.objects.Object2ObjectArrayMap;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every purchase and refund that was stated for one order, and the rulings on its codes. */
final class Order {
  /** Of several codes, the one that is worth most binds. */
  private static final Comparator<CouponRuling> BY_WORTH =
      Comparator.comparingLong(CouponRuling::mostMicros)
          .thenComparingLong(CouponRuling::promisedMicros)
          .thenComparing(ruling -> ruling.promotionId() != null)
          .thenComparing(CouponRuling::reason)
          .thenComparing(CouponRuling::code);

  private Timeline<Purchase> purchases = new Timeline<>();
  private Timeline<Purchase> refunds = new Timeline<>();
  private final Map<String, CouponRuling> rulings = new Object2ObjectArrayMap<>();

  /**
   * Only a purchase that is clearly later than a refund undoes it, since clocks differ. A refund
   * that bears the order's own time, as in an export, may have come after any of them.
   */
  static boolean isRefunded(long firstBoughtAt, long lastBoughtAt, long refundedAt) {
    return refundedAt <= firstBoughtAt
        || refundedAt + Limits.MAX_TIME_AHEAD.toMillis() >= lastBoughtAt;
  }

  /** Codes are the same however they are typed. */
  static String plain(String code) {
    return code.replaceAll("[\\s-]", "").toUpperCase(Locale.ROOT);
  }

  Order copy() {
    Order copy = new Order();
    copy.purchases = purchases.copy();
    copy.refunds = refunds.copy();
    copy.rulings.putAll(rulings);
    return copy;
  }

  Stream<Purchase> statements() {
    return Stream.concat(purchases.oldestFirst().stream(), refunds.oldestFirst().stream());
  }

  boolean isEmpty() {
    return purchases.isEmpty() && refunds.isEmpty();
  }

  /**
   * The order at its first time, with the last amounts and code that were stated. It must not be
   * empty.
   */
  Purchase merged() {
    if (purchases.isEmpty()) {
      return refunds.last();
    }
    Purchase last = purchases.last();
    if (refunds.isEmpty() && purchases.first().time() == last.time()) {
      return last;
    }
    String code = null;
    Long paid = null;
    Integer quantity = null;
    String currency = null;
    String visitor = null;
    String action = null;
    long incentive = 0;
    for (Purchase stated : purchases.oldestFirst()) {
      code = stated.couponCode() == null ? code : stated.couponCode();
      paid = stated.paidMicros() == null ? paid : stated.paidMicros();
      quantity = stated.quantity() == null ? quantity : stated.quantity();
      currency = stated.currency() == null ? currency : stated.currency();
      visitor = stated.visitorId() == null ? visitor : stated.visitorId();
      action = stated.influenceAction() == null ? action : stated.influenceAction();
      incentive = stated.incentiveMicros() == 0 ? incentive : stated.incentiveMicros();
    }
    long first = purchases.first().time();
    return last.with()
        .time(first)
        .paidMicros(paid)
        .incentiveMicros(incentive)
        .couponCode(code)
        .refunded(!refunds.isEmpty() && isRefunded(first, last.time(), refunds.last().time()))
        .quantity(quantity)
        .currency(currency)
        .visitorId(visitor)
        .influenceAction(action)
        .refundedAmountMicros(null)
        .build()
        .withRefundUpTo(refundedAmount());
  }

  /**
   * The last that was stated. An export dates a refund as its order, so a 0 from the checkout's own
   * clock does not undo it.
   */
  private @Nullable Long refundedAmount() {
    Long amount = null;
    long placedBy = purchases.first().time() + Limits.MAX_TIME_AHEAD.toMillis();
    for (Purchase stated : purchases.oldestFirst()) {
      Long next = stated.refundedAmountMicros();
      if (next != null) {
        boolean asPlaced = next == 0 && stated.time() <= placedBy;
        amount = asPlaced ? greater(next, purchases.first().refundedAmountMicros()) : next;
      }
    }
    return amount;
  }

  /**
   * @param firstToCite whether no earlier order of the customer cites its code. That decides where
   *     there is no ruling.
   * @param codeUsedUp whether an erased statement has spent its code, whatever the rulings
   * @param terms those in force at the order, or the last before the campaign ended
   */
  AllowedOrder allowed(boolean firstToCite, boolean codeUsedUp, Campaign terms) {
    Purchase order = merged();
    CouponRuling ruling = ruling();
    long asked = askedMicros(order);
    long most = ruling != null ? ruling.mostMicros() : firstToCite ? asked : 0;
    long allowed = codeUsedUp ? 0 : Math.min(asked, most);
    Claim.Reason reason =
        ruling == null || codeUsedUp ? Claim.Reason.CODE_ALREADY_USED : ruling.reason();
    long byTerms = terms.payIncentive() == Campaign.PayIncentive.AT_CHECKOUT ? allowed : 0;
    long prepaid = ruling == null ? byTerms : Math.min(allowed, ruling.prepaidMicros());
    long offPaid = ruling == null ? byTerms : Math.min(allowed, ruling.offPaidMicros());
    String action =
        order.influenceAction() == null && ruling != null
            ? ruling.influenceAction()
            : order.influenceAction();
    return new AllowedOrder(
        order,
        order.refunded() ? Math.max(order.time(), refunds.last().time()) : Long.MAX_VALUE,
        asked,
        allowed,
        Math.max(prepaid, offPaid),
        offPaid,
        action == null ? terms.actions().get(0).name() : action,
        allowed == asked ? null : reason,
        ruling == null ? null : ruling.promotionId());
  }

  /** The incentive that the {@link #merged} order states, or else the one on its coupon. */
  long askedMicros(Purchase merged) {
    CouponRuling ruling = ruling();
    return merged.incentiveMicros() == 0 && ruling != null
        ? ruling.promisedMicros()
        : merged.incentiveMicros();
  }

  boolean citesUnruledCode() {
    return rulings.isEmpty() && merged().couponCode() != null;
  }

  private @Nullable CouponRuling ruling() {
    return rulings.isEmpty() ? null : Collections.max(rulings.values(), BY_WORTH);
  }

  @Nullable Purchase undoingPurchase() {
    return refunds.isEmpty() || merged().refunded() ? null : purchases.last();
  }

  boolean rule(CouponRuling ruling) {
    return !ruling.equals(rulings.put(ruling.code(), ruling));
  }

  boolean state(Purchase stated, FactJournal journal) {
    return stated.refunded()
        ? refunds.state(stated, journal)
        : purchases.state(withTwin(stated), journal);
  }

  /**
   * Drops the statements whose times are covered, after passing each to {@code erased}. Returns
   * whether any are left.
   */
  boolean erase(LongPredicate covered, FactJournal journal, Consumer<Purchase> erased) {
    // The verdicts go with the customer, and those that are left are ruled on again.
    rulings.clear();
    purchases.upTo(covered).forEach(erased);
    refunds.upTo(covered).forEach(erased);
    refunds.erase(covered, journal);
    purchases.erase(covered, journal);
    return !isEmpty();
  }

  /**
   * Of two purchases with one time only one is kept, so it takes in what the other states. Exports
   * of an order bear one time, and in the later one units have gone back and money with them.
   */
  private Purchase withTwin(Purchase stated) {
    Purchase twin = purchases.isEmpty() ? null : purchases.at(stated.time());
    if (twin == null || twin.time() != stated.time()) {
      return stated;
    }
    return stated
        .with()
        .paidMicros(greater(stated.paidMicros(), twin.paidMicros()))
        .incentiveMicros(Math.max(stated.incentiveMicros(), twin.incentiveMicros()))
        .couponCode(greater(stated.couponCode(), twin.couponCode()))
        .quantity(lesser(stated.quantity(), twin.quantity()))
        .currency(greater(stated.currency(), twin.currency()))
        .visitorId(greater(stated.visitorId(), twin.visitorId()))
        .influenceAction(greater(stated.influenceAction(), twin.influenceAction()))
        .refundedAmountMicros(null)
        .build()
        .withRefundUpTo(greater(stated.refundedAmountMicros(), twin.refundedAmountMicros()));
  }

  private static @Nullable Integer lesser(@Nullable Integer one, @Nullable Integer other) {
    return one == null || (other != null && other < one) ? other : one;
  }

  private static <T extends Comparable<T>> @Nullable T greater(@Nullable T one, @Nullable T other) {
    return one == null || (other != null && other.compareTo(one) > 0) ? other : one;
  }
}
