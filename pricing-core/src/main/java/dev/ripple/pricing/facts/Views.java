package dev.ripple.pricing.facts;

import static dev.ripple.pricing.facts.NodeColumn.ABSENT;

import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.View;
import it.unimi.dsi.fastutil.ints.IntAVLTreeSet;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The views that are kept of one product: each customer's newest, and of those the product's
 * newest. Of views with one time, that of the greater customer id counts as newer. A view that is
 * dropped is older than those that pushed it out, so what is kept does not depend on the order of
 * arrival.
 *
 * <p>A view is a slot in a few arrays, and each customer's slots are linked, oldest first:
 *
 * <pre>{@code
 * for (int view = views.first(customer); view != Views.NONE; view = views.next(view))
 * }</pre>
 */
public final class Views {
  /** The slot after a customer's last. */
  public static final int NONE = -1;

  /** Hears of one view. */
  public interface Visitor {
    void view(int customer, long time, long priceMicros, long incentiveMicros);
  }

  private final String productId;
  private final IntFunction<String> ids;
  private final int mostPerCustomer;
  private final int most;

  private NodeColumn firsts = new NodeColumn();
  private long[] times = {};
  private long[] prices = {};

  /** Null until a view has an incentive. */
  private long @Nullable [] incentives;

  /** By slot: the same customer's next view, or the next free slot. */
  private int[] nexts = {};

  private int firstFree = NONE;
  private int count;

  /**
   * The customers in the order of their oldest views. Null until the product's limit is reached.
   */
  private @Nullable IntSortedSet byOldest;

  /** {@code ids} gives the id of a customer's node. */
  Views(String productId, IntFunction<String> ids, int mostPerCustomer, int most) {
    this.productId = productId;
    this.ids = ids;
    this.mostPerCustomer = mostPerCustomer;
    this.most = most;
  }

  public int count() {
    return count;
  }

  public boolean has(int customer) {
    return first(customer) != NONE;
  }

  /**
   * The slot of the customer's oldest view, or {@link #NONE}. A slot holds until the next change.
   */
  public int first(int customer) {
    return (int) firsts.get(customer, NONE);
  }

  public int next(int view) {
    return nexts[view];
  }

  public long time(int view) {
    return times[view];
  }

  public long priceMicros(int view) {
    return prices[view];
  }

  public long incentiveMicros(int view) {
    return incentives == null ? 0 : incentives[view];
  }

  /** Visits every view, by node and then by time. */
  public void forEach(Visitor visitor) {
    firsts.forEachNode(
        customer -> {
          for (int view = first(customer); view != NONE; view = nexts[view]) {
            visitor.view(customer, times[view], prices[view], incentiveMicros(view));
          }
        });
  }

  /** A copy that later changes do not reach, for another thread to read. */
  public Views snapshot() {
    Views copy = new Views(productId, ids, mostPerCustomer, most);
    copy.firsts = firsts.copy();
    copy.times = times.clone();
    copy.prices = prices.clone();
    copy.incentives = incentives == null ? null : incentives.clone();
    copy.nexts = nexts.clone();
    copy.count = count;

    return copy;
  }

  /**
   * Returns whether the view changed anything.
   *
   * @param displaced hears of another customer whose oldest view made room for this one
   */
  boolean state(int customer, View stated, FactJournal journal, IntConsumer displaced) {
    int before = NONE;
    int held = 0;
    for (int view = first(customer); view != NONE; view = nexts[view]) {
      if (times[view] == stated.time()) {
        return replace(view, stated, journal);
      }
      before = times[view] < stated.time() ? view : before;
      held++;
    }
    int loser = held == mostPerCustomer ? customer : count == most ? customerOfOldest() : NONE;
    if (loser != NONE && compare(stated.time(), customer, times[first(loser)], loser) < 0) {
      return false;
    }
    insert(customer, before, stated, journal);
    if (loser != NONE) {
      dropOldest(loser, journal);
      if (loser != customer) {
        displaced.accept(loser);
      }
    }
    return true;
  }

  /** Drops the customer's views up to the last whose time is covered; true if there were any. */
  boolean erase(int customer, LongPredicate covered, FactJournal journal) {
    long time = Long.MIN_VALUE;
    for (int view = first(customer); view != NONE; view = nexts[view]) {
      time = covered.test(times[view]) ? times[view] : time;
    }
    int before = count;
    while (has(customer) && times[first(customer)] <= time) {
      dropOldest(customer, journal);
    }
    return count < before;
  }

  private boolean replace(int view, View stated, FactJournal journal) {
    View standing =
        new View(times[view], productId, stated.customerId(), prices[view], incentiveMicros(view));
    boolean wins = Precedence.beats(stated, standing);
    if (wins) {
      write(view, stated, journal);
    }
    return wins;
  }

  private void insert(int customer, int before, View stated, FactJournal journal) {
    if (firstFree == NONE) {
      grow();
    }
    int view = firstFree;
    firstFree = nexts[view];
    count++;
    write(view, stated, journal);
    if (before == NONE) {
      nexts[view] = first(customer);
      setFirst(customer, view);
    } else {
      nexts[view] = nexts[before];
      nexts[before] = view;
    }
  }

  private void write(int view, View stated, FactJournal journal) {
    times[view] = stated.time();
    prices[view] = stated.priceMicros();
    if (incentives == null && stated.incentiveMicros() != 0) {
      incentives = new long[times.length];
    }
    if (incentives != null) {
      incentives[view] = stated.incentiveMicros();
    }

    if (journal.isOn()) {
      journal.put(
          stated, FactKey.Kind.VIEW, productId, stated.customerId(), Long.toString(stated.time()));
    }
  }

  private void dropOldest(int customer, FactJournal journal) {
    int view = first(customer);
    if (journal.isOn()) {
      journal.delete(FactKey.Kind.VIEW, productId, ids.apply(customer), Long.toString(times[view]));
    }
    setFirst(customer, nexts[view]);
    nexts[view] = firstFree;
    firstFree = view;
    count--;
  }

  /** The customer leaves the sorted set while their place in it changes. */
  private void setFirst(int customer, int view) {
    if (byOldest != null && has(customer)) {
      byOldest.remove(customer);
    }
    firsts.set(customer, view == NONE ? ABSENT : view);
    if (byOldest != null && view != NONE) {
      byOldest.add(customer);
    }
  }

  private int customerOfOldest() {
    if (byOldest == null) {
      IntComparator order =
          (one, other) -> compare(times[first(one)], one, times[first(other)], other);
      IntSortedSet sorted = new IntAVLTreeSet(order);
      firsts.forEachNode(sorted::add);
      byOldest = sorted;
    }
    return byOldest.firstInt();
  }

  /** Node numbers depend on the order of arrival, so ids break a tie. */
  private int compare(long time, int customer, long otherTime, int other) {
    return time == otherTime
        ? ids.apply(customer).compareTo(ids.apply(other))
        : Long.compare(time, otherTime);
  }

  /** There is room for one more than the limit, since a view is added before another is dropped. */
  private void grow() {
    int used = times.length;
    int capacity = Math.min(most + 1, used + Math.max(4, used >> 2));
    times = Arrays.copyOf(times, capacity);
    prices = Arrays.copyOf(prices, capacity);
    incentives = incentives == null ? null : Arrays.copyOf(incentives, capacity);
    nexts = Arrays.copyOf(nexts, capacity);
    for (int view = capacity - 1; view >= used; view--) {
      nexts[view] = firstFree;
      firstFree = view;
    }
  }
}
