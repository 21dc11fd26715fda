package dev.ripple.pricing.offer;

import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.OfferChange.Cause;
import dev.ripple.pricing.facts.Customers;
import dev.ripple.pricing.work.Deadline;
import dev.ripple.pricing.work.NodeQueue;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the offers of a campaign that does not learn, and so holds every customer's offer. It goes
 * by node, and keeps withheld offers too.
 */
public final class Outbox implements OfferTracker {
  private final NodeQueue dirty = new NodeQueue();

  /** Customers who may have lost their offer: that need not wait for a repair. */
  private final NodeQueue leaving = new NodeQueue();

  /** Offers from before a restart, not yet matched to customers. */
  private final ArrayDeque<Offer> assumed = new ArrayDeque<>();

  private final PublishedOffers published = new PublishedOffers();

  /**
   * Customers with a cause in {@code reachedBy}. Only a repair shows whether it has moved their
   * offer.
   */
  private final NodeQueue reached = new NodeQueue();

  private final BitSet withheld = new BitSet();
  private final Customers customers;
  private final OfferSource source;
  private byte[] reachedBy = {};
  private boolean unmatched;

  public Outbox(Customers customers, OfferSource source) {
    this.customers = customers;
    this.source = source;
  }

  @Override
  public @Nullable Offer withheld(String customerId) {
    int customer = customers.node(customerId);
    return customer >= 0 && withheld.get(customer) ? published.get(customer) : null;
  }

  @Override
  public List<Offer> withheld(@Nullable String afterCustomerId, int limit) {
    TreeMap<String, Integer> first = new TreeMap<>(Offer.ID_ORDER);
    for (int at = withheld.nextSetBit(0); at >= 0 && limit > 0; at = withheld.nextSetBit(at + 1)) {
      String id = published.customerId(at);
      if ((afterCustomerId == null || Offer.ID_ORDER.compare(id, afterCustomerId) > 0)
          && (first.size() < limit || Offer.ID_ORDER.compare(id, first.lastKey()) < 0)) {
        first.put(id, at);
        if (first.size() > limit) {
          first.pollLastEntry();
        }
      }
    }
    return first.values().stream().map(at -> Objects.requireNonNull(published.get(at))).toList();
  }

  public @Nullable Offer published(int customer) {
    return published.get(customer);
  }

  /** One of {@link dev.ripple.pricing.market.Choices}; none for a customer with no offer. */
  public byte publishedChoice(int customer) {
    return published.choice(customer);
  }

  /** What the customer's offer pays for; null if nothing. They must have an offer. */
  public @Nullable String publishedAction(int customer) {
    return published.influenceAction(customer);
  }

  @Override
  public Stream<Offer> published() {
    return Stream.concat(
        assumed.stream(),
        IntStream.range(0, published.capacity())
            .filter(at -> !withheld.get(at))
            .mapToObj(published::get)
            .flatMap(Stream::ofNullable));
  }

  @Override
  public Supplier<Stream<Offer>> snapshot() {
    match();
    PublishedOffers copy = published.copy();
    return () ->
        IntStream.range(0, copy.capacity()).mapToObj(copy::get).flatMap(Stream::ofNullable);
  }

  @Override
  public void assumePublished(Offer offer, @Nullable Cause mark) {
    int customer = customers.node(offer.customerId());
    if (customer < 0) {
      assumed.add(offer);
      unmatched = true;
    } else {
      assume(customer, offer);
      published.mark(customer, mark);
    }
  }

  private void assume(int customer, Offer offer) {
    published.put(customer, customers.sharedId(offer.customerId()), offer);
    withheld.clear(customer);
    dirty.add(customer);
    leaving.add(customer);
  }

  @Override
  public @Nullable Offer published(String customerId) {
    int customer = customers.node(customerId);
    return customer >= 0 && isOut(customer) ? published.get(customer) : null;
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // It is never stored.
  public void mark(int customer, Cause cause) {
    if (customer >= reachedBy.length) {
      reachedBy = Arrays.copyOf(reachedBy, customer + (customer >> 3) + 16);
    }
    reachedBy[customer] = (byte) cause.ordinal();
    reached.add(customer);
  }

  @Override
  public void markAll(Cause cause) {
    for (int customer = 0; customer < published.capacity(); customer++) {
      if (published.has(customer)) {
        published.mark(customer, cause);
        // A look clears the mark, so that it explains no later change.
        dirty.add(customer);
      }
    }
  }

  /** Matches assumed offers to customers. Those of unknown customers are left to be withdrawn. */
  public void match() {
    int waiting = unmatched ? assumed.size() : 0;
    unmatched = false;
    for (int left = waiting; left > 0; left--) {
      Offer offer = assumed.remove();
      int customer = customers.node(offer.customerId());
      if (customer < 0) {
        assumed.add(offer);
      } else {
        assume(customer, offer);
      }
    }
  }

  @Override
  public void mayChange(String customerId) {
    int customer = customers.node(customerId);
    if (customer >= 0) {
      mayChange(customer);
      mayLeave(customer);
    }
  }

  public void mayChange(int customer) {
    dirty.add(customer);
  }

  @Override
  public void mayLeave(int customer) {
    if (published.has(customer)) {
      leaving.add(customer);
    }
  }

  @Override
  public void allMayLeave() {
    for (int customer = 0; customer < published.capacity(); customer++) {
      mayLeave(customer);
    }
  }

  @Override
  public void allMayChange() {
    customers.forEachNode(dirty::add);
  }

  @Override
  public boolean hasWithdrawals() {
    return !leaving.isEmpty() || !assumed.isEmpty();
  }

  @Override
  public boolean hasOffers() {
    return !dirty.isEmpty() || !reached.isEmpty();
  }

  @Override
  public int drainWithdrawals(int limit, Deadline deadline, ChangeListener listener) {
    match();
    int reported = 0;
    for (; reported < limit && !assumed.isEmpty(); reported++) {
      Offer stray = assumed.remove();
      listener.offerWithdrawn(
          stray.productId(), stray.customerId(), source.withdrawn(stray.customerId()));
    }
    while (reported < limit && !leaving.isEmpty()) {
      int customer = leaving.poll();
      if (!source.isOpen(customer)) {
        reported += publish(customer, null, listener);
      }
    }
    return reported;
  }

  @Override
  public int drainOffers(int limit, Deadline deadline, ChangeListener listener) {
    while (!reached.isEmpty()) {
      int customer = reached.poll();
      if (dirty.contains(customer) && published.has(customer)) {
        published.mark(customer, PublishedOffers.CAUSES[reachedBy[customer]]);
      }
    }
    int reported = 0;
    while (reported < limit && !dirty.isEmpty()) {
      int customer = dirty.poll();
      reported += publish(customer, source.offer(customer), listener);
    }
    return reported;
  }

  private int publish(int customer, @Nullable Offer offer, ChangeListener listener) {
    boolean wasOut = isOut(customer);
    boolean goesOut = offer != null && source.publishes(offer);
    boolean reported =
        published.report(wasOut ? customer : -1, goesOut ? offer : null, source, listener);
    if (wasOut && !reported) {
      return 0;
    }
    if (offer != null) {
      published.put(customer, offer.customerId(), offer);
    } else if (published.has(customer)) {
      published.remove(customer);
    }
    withheld.set(customer, offer != null && !goesOut);
    return reported ? 1 : 0;
  }

  private boolean isOut(int customer) {
    return published.has(customer) && !withheld.get(customer);
  }
}
