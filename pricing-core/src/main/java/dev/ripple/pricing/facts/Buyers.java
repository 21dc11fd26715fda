package dev.ripple.pricing.facts;

import dev.ripple.pricing.Fact;
import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.Purchase;
import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.function.LongPredicate;

/** The customers who have ordered any product, each with the time of their latest order. */
public final class Buyers {
  private final Customers customers;

  /** By node. These follow from the orders that this book holds. */
  private NodeColumn here = new NodeColumn();

  /** Another shard holds these orders, so this much is logged. */
  private final Object2LongMap<String> elsewhere = new Object2LongOpenHashMap<>();

  Buyers(Customers customers) {
    this.customers = customers;
  }

  public boolean has(String customerId) {
    return has(customers.node(customerId), customerId);
  }

  /** The same for a caller who knows their node, which is -1 if they have none. */
  public boolean has(int customer, String customerId) {
    return isHere(customer) || (!elsewhere.isEmpty() && elsewhere.containsKey(customerId));
  }

  private boolean isHere(int customer) {
    return here.get(customer) != NodeColumn.ABSENT;
  }

  boolean isOnlyHere(String customerId) {
    return isHere(customers.node(customerId)) && !elsewhere.containsKey(customerId);
  }

  int countElsewhere() {
    return elsewhere.size();
  }

  boolean keeps(Fact.OrderElsewhere logged) {
    return elsewhere.containsKey(logged.customerId())
        && elsewhere.getLong(logged.customerId()) == logged.time();
  }

  void copyFrom(Buyers source) {
    here = source.here.copy();
    elsewhere.putAll(source.elsewhere);
  }

  /** Returns whether they had no order before. */
  boolean orderedHere(int customer, Purchase order) {
    boolean first = !has(customer, order.customerId());
    here.set(customer, Math.max(here.get(customer), order.time()));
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
    int customer = customers.node(customerId);
    boolean had = has(customer, customerId);
    if (isHere(customer) && covered.test(here.get(customer))) {
      here.set(customer, NodeColumn.ABSENT);
    }
    if (elsewhere.containsKey(customerId) && covered.test(elsewhere.getLong(customerId))) {
      elsewhere.removeLong(customerId);
      journal.delete(FactKey.Kind.ORDER_ELSEWHERE, customerId);
    }
    return had && !has(customer, customerId);
  }
}
