package dev.ripple.pricing.facts;

import dev.ripple.pricing.CouponRuling;
import dev.ripple.pricing.Purchase;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** One customer's orders of one product. */
final class Orders {
  private final Map<String, Order> byId = new HashMap<>(2);
  private int unrefunded;
  private int withIncentive;

  Orders copy() {
    Orders copy = new Orders();
    byId.forEach((orderId, order) -> copy.byId.put(orderId, order.copy()));
    copy.unrefunded = unrefunded;
    copy.withIncentive = withIncentive;
    return copy;
  }

  boolean isEmpty() {
    return byId.isEmpty();
  }

  boolean anyUnrefunded() {
    return unrefunded > 0;
  }

  boolean anyWithIncentive() {
    return withIncentive > 0;
  }

  List<Purchase> oldestFirst() {
    return byId.values().stream()
        .map(Order::merged)
        .sorted(Comparator.comparingLong(Purchase::time).thenComparing(Purchase::orderId))
        .toList();
  }

  /** Oldest first. */
  List<AllowedOrder> allowed() {
    Set<String> cited = new HashSet<>();
    List<AllowedOrder> allowed = new ArrayList<>();
    for (Purchase order : oldestFirst()) {
      String code = order.couponCode();
      boolean firstToCite = code == null || cited.add(Order.plain(code));
      allowed.add(Objects.requireNonNull(byId.get(order.orderId())).allowed(firstToCite));
    }
    return allowed;
  }

  @Nullable Purchase undoingPurchase(String orderId) {
    Order order = byId.get(orderId);
    return order == null ? null : order.undoingPurchase();
  }

  boolean rule(CouponRuling ruling) {
    Order order = byId.get(ruling.orderId());
    if (order == null) {
      return false;
    }
    count(order, -1);
    boolean changed = order.rule(ruling);
    count(order, 1);
    return changed;
  }

  boolean state(Purchase stated, FactJournal journal) {
    Order order = byId.computeIfAbsent(stated.orderId(), id -> new Order());
    count(order, -1);
    boolean changed = order.state(stated, journal);
    count(order, 1);
    return changed;
  }

  void erase(LongPredicate covered, FactJournal journal, Consumer<Purchase> erased) {
    for (Order order : byId.values()) {
      count(order, -1);
      order.erase(covered, journal, erased);
      count(order, 1);
    }
    byId.values().removeIf(Order::isEmpty);
  }

  private void count(Order order, int sign) {
    if (!order.isEmpty()) {
      AllowedOrder allowed = order.allowed(/* firstToCite= */ true);
      unrefunded += allowed.order().refunded() ? 0 : sign;
      withIncentive += allowed.askedMicros() > 0 ? sign : 0;
    }
  }
}
