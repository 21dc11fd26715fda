package dev.ripple.pricing.facts;

import dev.ripple.pricing.Action;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CouponRuling;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.Payout;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import it.unimi.dsi.fastutil.objects.ReferenceOpenHashSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One customer's orders, reviews, actions and payouts for one product. It is unrelated to a
 * budget's holds.
 */
public final class Holding {
  private static final Comparator<Purchase> OLDEST_FIRST =
      Comparator.comparingLong(Purchase::time).thenComparing(Purchase::orderId);

  private static final long UNKNOWN = Long.MAX_VALUE;

  private final Map<String, Order> orders = new HashMap<>(2);

  private final Map<String, Payout> payouts = new TreeMap<>();
  private Deeds deeds = new Deeds();

  /** The time of the last order that is not refunded, unless that has to be looked up. */
  private long lastOrderedAt = UNKNOWN;

  private int unrefunded;

  /** The orders that ask for an incentive, so that claims need not look at the others. */
  private final Set<Order> claiming = new ReferenceOpenHashSet<>(0);

  /** Null if there is none, or it is removed. */
  public @Nullable Review review() {
    return deeds.review();
  }

  /** The event that says the action was done. Null if there is none, or it is removed. */
  public @Nullable Action action(String name) {
    return deeds.action(name);
  }

  /** A review that stands is the action {@code review}. */
  public boolean hasDone(String action) {
    return deeds.has(action);
  }

  /** All that they {@link #hasDone}, sorted. */
  public List<String> doneActions() {
    return deeds.names();
  }

  /** Whether there is any. */
  public boolean hasActed() {
    return deeds.any();
  }

  /** Null unless the action stands. */
  public @Nullable Long firstDoneAt(String action) {
    return deeds.postings(action, time -> true).stream().findFirst().orElse(null);
  }

  /**
   * When the action was done where it did not stand, so not an edit. Empty unless it stands.
   *
   * @param owned whether the customer owned the product at a time. An {@link Action} of any other
   *     time is passed over.
   */
  public List<Long> postings(String action, LongPredicate owned) {
    return deeds.postings(action, owned);
  }

  public boolean hasPayouts() {
    return !payouts.isEmpty();
  }

  /** Those that are not removed, oldest first. */
  public List<Payout> payouts() {
    return payouts.values().stream()
        .filter(one -> !one.removed())
        .sorted(Comparator.comparingLong(Payout::time))
        .toList();
  }

  /** Oldest first. Each has the time of its first purchase and the amounts of its latest. */
  public List<Purchase> orders() {
    return orders.values().stream().map(Order::merged).sorted(OLDEST_FIRST).toList();
  }

  /** One of the {@link #orders}. */
  public @Nullable Purchase order(String orderId) {
    Order order = orders.get(orderId);
    return order == null ? null : order.merged();
  }

  int orderCount() {
    return orders.size();
  }

  /** How many orders, payouts and statements of deeds it has. */
  public int size() {
    return orders.size() + payouts.size() + deeds.size();
  }

  /** The {@link #orders}, each with the incentive that its coupon allows. */
  List<AllowedOrder> allowedOrders(Predicate<Purchase> codeUsedUp, LongFunction<Campaign> termsAt) {
    Set<String> cited = new HashSet<>();
    boolean allRuled = orders.values().stream().noneMatch(Order::citesUnruledCode);
    List<AllowedOrder> allowed = new ArrayList<>();
    for (Purchase order : orders()) {
      String code = order.couponCode();
      boolean firstToCite = code == null || allRuled || cited.add(Order.plain(code));
      allowed.add(
          Objects.requireNonNull(orders.get(order.orderId()))
              .allowed(firstToCite, codeUsedUp.test(order), termsAt.apply(order.time())));
    }
    return allowed;
  }

  /** Those of the {@link #allowedOrders} that ask for an incentive. */
  List<AllowedOrder> claimingOrders(
      Predicate<Purchase> codeUsedUp, LongFunction<Campaign> termsAt) {
    if (claiming.stream().anyMatch(Order::citesUnruledCode)) {
      return allowedOrders(codeUsedUp, termsAt).stream()
          .filter(one -> one.askedMicros() > 0)
          .toList();
    }
    return claiming.stream()
        .map(
            order -> {
              Purchase merged = order.merged();
              return order.allowed(
                  /* firstToCite= */ true, codeUsedUp.test(merged), termsAt.apply(merged.time()));
            })
        .sorted(Comparator.comparing(AllowedOrder::order, OLDEST_FIRST))
        .toList();
  }

  public boolean owns() {
    return unrefunded > 0;
  }

  /** When the last order was placed that is not refunded; the dawn of time if there is none. */
  public long lastOrderedAt() {
    if (lastOrderedAt == UNKNOWN) {
      lastOrderedAt =
          orders.values().stream()
              .map(Order::merged)
              .filter(order -> !order.refunded())
              .mapToLong(Purchase::time)
              .max()
              .orElse(Long.MIN_VALUE);
    }
    return lastOrderedAt;
  }

  /** Whether an order, refunded or not, claimed an incentive, itself or by its coupon. */
  public boolean hasClaimed() {
    return !claiming.isEmpty();
  }

  /** The order's last purchase, if that has undone a refund. */
  @Nullable Purchase undoingPurchase(String orderId) {
    Order order = orders.get(orderId);
    return order == null ? null : order.undoingPurchase();
  }

  List<Event> statements() {
    List<Event> all = new ArrayList<>(payouts.values());
    orders.values().stream().flatMap(Order::statements).forEach(all::add);
    deeds.statements().forEach(all::add);
    return all;
  }

  /** The statements of its orders that name a visitor. */
  Stream<Purchase> withVisitors() {
    return orders.values().stream()
        .flatMap(Order::statements)
        .filter(stated -> stated.visitorId() != null);
  }

  Holding copy() {
    Holding copy = new Holding();
    orders.forEach((orderId, order) -> copy.orders.put(orderId, order.copy()));
    copy.orders.values().forEach(order -> copy.count(order, 1));
    copy.deeds = deeds.copy();
    copy.payouts.putAll(payouts);
    return copy;
  }

  boolean rule(CouponRuling ruling) {
    Order order = orders.get(ruling.orderId());
    return order != null && change(order, () -> order.rule(ruling));
  }

  boolean state(Purchase stated, FactJournal journal) {
    Order order = orders.computeIfAbsent(stated.orderId(), id -> new Order());
    return change(order, () -> order.state(stated, journal));
  }

  boolean state(Review stated, FactJournal journal) {
    return deeds.state(stated, journal);
  }

  boolean state(Action stated, FactJournal journal) {
    return deeds.state(stated, journal);
  }

  boolean state(Payout stated, FactJournal journal) {
    boolean wins = Precedence.beats(stated, payouts.get(stated.payoutId()));
    if (wins) {
      payouts.put(stated.payoutId(), stated);
      journal.put(stated, () -> keyOf(stated));
    }
    return wins;
  }

  /** Drops the statements whose times are covered, and returns whether anything is left. */
  boolean erase(LongPredicate covered, FactJournal journal, Consumer<Purchase> erased) {
    orders.values().removeIf(order -> !change(order, () -> order.erase(covered, journal, erased)));
    for (Payout payout : List.copyOf(payouts.values())) {
      if (covered.test(payout.time())) {
        payouts.remove(payout.payoutId());
        journal.delete(keyOf(payout));
      }
    }
    boolean deedsLeft = deeds.erase(covered, journal);
    return deedsLeft || !orders.isEmpty() || !payouts.isEmpty();
  }

  private static FactKey keyOf(Payout payout) {
    return FactKey.of(
        FactKey.Kind.PAYOUT, payout.productId(), payout.customerId(), payout.payoutId());
  }

  /** Keeps the counts true through a change of one order. */
  private boolean change(Order order, BooleanSupplier change) {
    count(order, -1);
    boolean result = change.getAsBoolean();
    count(order, 1);
    return result;
  }

  private void count(Order order, int sign) {
    if (!order.isEmpty()) {
      Purchase merged = order.merged();
      unrefunded += merged.refunded() ? 0 : sign;
      if (!merged.refunded() && merged.time() >= lastOrderedAt) {
        lastOrderedAt = sign > 0 ? merged.time() : UNKNOWN;
      }
      if (sign < 0) {
        claiming.remove(order);
      } else if (order.askedMicros(merged) > 0) {
        claiming.add(order);
      }
    }
  }
}
