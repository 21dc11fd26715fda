package dev.ripple.service.shard;

import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.service.format.ShardMessage;
import dev.ripple.service.format.ShardMessage.Decoded;
import dev.ripple.service.store.Backlog;
import dev.ripple.service.store.Slice;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Keeps one customer's flood of orders from holding up everyone else. Judging a code takes ten
 * times as long as storing its order. So while the shard is behind its input, a busy customer's
 * orders with codes wait here for spare time. To the ledger that is as if they had come late.
 */
public final class BusyCustomers {
  /** A customer with more orders than this for one product is busy. */
  static final int MOST_ORDERS = 200;

  private final Backlog waiting;
  private final FactBook facts;
  private final BooleanSupplier isBehind;

  // Whom and what the orders have named since the queue was last empty.
  private final Set<String> customerIds = new HashSet<>();
  private final Set<String> productIds = new HashSet<>();

  /** How many of the orders are from before a restart, and so may name anyone. */
  private long unknown;

  BusyCustomers(KeyValueStore<Bytes, byte[]> backlog, FactBook facts, BooleanSupplier isBehind) {
    this.waiting = new Backlog(backlog, (byte) 'B');
    this.facts = facts;
    this.isBehind = isBehind;
    this.unknown = waiting.size();
  }

  /** Whether an order for this product may be waiting. */
  public boolean holdOrdersFor(String productId) {
    return unknown > 0 || productIds.contains(productId);
  }

  /** Whether an order of this customer may be waiting. */
  public boolean holdOrdersOf(String customerId) {
    return unknown > 0 || customerIds.contains(customerId);
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Returns whether the message has been put here. */
  boolean setAside(ShardMessage message) {
    if (!(message instanceof Decoded decoded
        && decoded.statement().event() instanceof Purchase order
        && order.couponCode() != null
        && (!isEmpty() || isBehind.getAsBoolean())
        && facts.orderCount(order.productId(), order.customerId()) > MOST_ORDERS)) {
      return false;
    }
    waiting.add(message);
    customerIds.add(order.customerId());
    productIds.add(order.productId());
    return true;
  }

  /** Hands on the oldest orders for about this long. */
  void workOff(Slice slice, Consumer<ShardMessage> intake) {
    while (!isEmpty()) {
      ShardMessage order = waiting.first();
      waiting.removeFirst();
      unknown = Math.max(0, unknown - 1);
      intake.accept(order);
      if (slice.isOver() && !isEmpty()) {
        return;
      }
    }
    customerIds.clear();
    productIds.clear();
  }
}
