package dev.ripple.pricing.facts;

import dev.ripple.pricing.Fact;
import dev.ripple.pricing.FactKey;
import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.function.LongPredicate;

/** The customers who have ordered any product, each with the time of their latest order. */
public final class Buyers {
  /** These follow from the orders that this book holds. */
  private final Object2LongMap<String> here = new Object2LongOpenHashMap<>();

  /** Another shard holds these orders, so this much is logged. */
  private final Object2LongMap<String> elsewhere = new Object2LongOpenHashMap<>();

  Buyers() {}

  public boolean has(String customerId) {
    return here.containsKey(customerId) || elsewhere.containsKey(customerId);
  }

  boolean isOnlyHere(String customerId) {
    return here.containsKey(customerId) && !elsewhere.containsKey(customerId);
  }

  int countElsewhere() {
    return elsewhere.size();
  }

  boolean keeps(Fact.OrderElsewhere logged) {
    return elsewhere.containsKey(logged.customerId())
        && elsewhere.getLong(logged.customerId()) == logged.time();
  }

  void copyFrom(Buyers source) {
    here.putAll(source.here);
    elsewhere.putAll(source.elsewhere);
  }

  /** Returns whether they had no order before. */
  boolean orderedHere(String customerId, long time) {
    boolean first = !has(customerId);
    here.mergeLong(customerId, time, Math::max);
    return first;
  }

  /** Returns whether they had no order before. */
  boolean state(Fact.OrderElsewhere order, FactJournal journal) {
    String customerId = order.customerId();
    boolean first = !has(customerId);
    if (!elsewhere.containsKey(customerId) || elsewhere.getLong(customerId) < order.time()) {
      elsewhere.put(customerId, order.time());
      journal.put(order, order::key);
    }
    return first;
  }

  /** Returns whether that leaves a buyer with no order. */
  boolean erase(String customerId, LongPredicate covered, FactJournal journal) {
    boolean had = has(customerId);
    if (covered.test(here.getLong(customerId))) {
      here.removeLong(customerId);
    }
    if (elsewhere.containsKey(customerId) && covered.test(elsewhere.getLong(customerId))) {
      elsewhere.removeLong(customerId);
      journal.delete(FactKey.Kind.ORDER_ELSEWHERE, customerId);
    }
    return had && !has(customerId);
  }
}
