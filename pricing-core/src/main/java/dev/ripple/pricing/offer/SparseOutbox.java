package dev.ripple.pricing.offer;

import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.OfferChange.Cause;
import dev.ripple.pricing.facts.Customers;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.work.Deadline;
import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenCustomHashMap;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the offers of a learning campaign, which are worked out on demand. It goes by ids, and
 * holds only the offers that are published, so it costs nothing for anyone else.
 */
public final class SparseOutbox implements OfferTracker {
  private static final int NONE = -1;

  /**
   * A sweep gives ids in the order of the viewers' hash table. Filling a growing table of the same
   * hash in that order takes quadratic time.
   */
  private static final class OwnHash implements Hash.Strategy<String> {
    @Override
    public int hashCode(@Nullable String id) {
      return HashCommon.murmurHash3(Objects.hashCode(id));
    }

    @Override
    public boolean equals(@Nullable String one, @Nullable String other) {
      return Objects.equals(one, other);
    }
  }

  private final Customers customers;
  private final SocialGraph graph;
  private final OfferSource source;

  /** By seat. */
  private final PublishedOffers published = new PublishedOffers();

  private final Object2IntMap<String> seats = new Object2IntOpenCustomHashMap<>(0, new OwnHash());
  private final IntArrayList freeSeats = new IntArrayList();
  private final ObjectLinkedOpenHashSet<String> dirty = new ObjectLinkedOpenHashSet<>(0);
  private final ObjectLinkedOpenHashSet<String> leaving = new ObjectLinkedOpenHashSet<>(0);

  /** The seats below this one have yet to be checked for whether they keep an offer. */
  private int uncheckedSeats;

  /** Whether everyone is to be looked at, once the sweep that is under way has ended. */
  private boolean sweepDue = true;

  private Iterator<String> sweep = Collections.emptyIterator();

  public SparseOutbox(FactBook book, OfferSource source) {
    this.customers = book.customers();
    this.graph = book.graph();
    this.source = source;
    seats.defaultReturnValue(NONE);
  }

  @Override
  public @Nullable Offer published(String customerId) {
    int seat = seats.getInt(customerId);
    return seat == NONE ? null : published.get(seat);
  }

  @Override
  public void allMayChange() {
    sweepDue = true;
  }

  @Override
  public void assumePublished(Offer offer, @Nullable Cause mark) {
    put(offer);
    published.mark(seats.getInt(offer.customerId()), mark);
    allMayLeave();
    allMayChange();
  }

  /** Only if the solver has said that the offer may change. */
  @Override
  public void mark(int customer, Cause cause) {
    String id = graph.id(customer);
    if (!dirty.isEmpty() && dirty.contains(id) && seats.containsKey(id)) {
      published.mark(seats.getInt(id), cause);
    }
  }

  @Override
  public void markAll(Cause cause) {
    seats.values().forEach((int seat) -> published.mark(seat, cause));
  }

  @Override
  public Stream<Offer> published() {
    return seats.values().intStream().mapToObj(seat -> Objects.requireNonNull(published.get(seat)));
  }

  @Override
  public Supplier<Stream<Offer>> snapshot() {
    return Stream.concat(
                published(), source.audience().flatMap(id -> Stream.ofNullable(withheld(id))))
            .toList()
        ::stream;
  }

  @Override
  public @Nullable Offer withheld(String customerId) {
    return seats.containsKey(customerId) ? null : source.offer(customerId);
  }

  @Override
  public List<Offer> withheld(@Nullable String afterCustomerId, int limit) {
    return source.audienceAfter(afterCustomerId, limit, id -> !seats.containsKey(id)).stream()
        .flatMap(id -> Stream.ofNullable(source.offer(id)))
        .toList();
  }

  @Override
  public void mayChange(String customerId) {
    if (seats.containsKey(customerId)) {
      leaving.add(customerId);
    }
    mayMove(customerId);
  }

  /** The same, where the customer cannot have lost their offer. */
  public void mayMove(String customerId) {
    // Once offers are out, a sweep may be long in coming.
    if ((!sweepDue || !seats.isEmpty()) && source.isWatched(customerId)) {
      dirty.add(customerId);
    }
  }

  @Override
  public void mayLeave(int customer) {
    if (seats.containsKey(graph.id(customer))) {
      leaving.add(graph.id(customer));
    }
  }

  @Override
  public void allMayLeave() {
    uncheckedSeats = seats.size() + freeSeats.size();
  }

  @Override
  public boolean hasWithdrawals() {
    return !leaving.isEmpty() || uncheckedSeats > 0;
  }

  @Override
  public boolean hasOffers() {
    return !dirty.isEmpty() || isSweeping();
  }

  public boolean isSweeping() {
    return sweepDue || sweep.hasNext();
  }

  @Override
  public boolean hasOnlySweep() {
    return dirty.isEmpty();
  }

  @Override
  public int drainWithdrawals(int limit, Deadline deadline, ChangeListener listener) {
    int reported = 0;
    while (reported < limit && hasWithdrawals() && !deadline.passedAfterStep()) {
      int seat = leaving.isEmpty() ? --uncheckedSeats : seats.getInt(leaving.removeFirst());
      String id = seat != NONE && published.has(seat) ? published.customerId(seat) : null;
      if (id != null && !(source.isWatched(id) && source.isOpen(id))) {
        reported += publish(id, null, listener);
      }
    }
    return reported;
  }

  @Override
  public int drainOffers(int limit, Deadline deadline, ChangeListener listener) {
    int reported = 0;
    // Other campaigns' single changes go before this one's sweep.
    boolean sweeps = hasOnlySweep();
    while (reported < limit
        && (sweeps ? hasOffers() : !dirty.isEmpty())
        && !deadline.passedAfterStep()) {
      if (dirty.isEmpty() && !sweep.hasNext()) {
        sweepDue = false;
        sweep = source.watched().iterator();
      } else {
        String id = dirty.isEmpty() ? sweep.next() : dirty.removeFirst();
        Offer offer = source.isWatched(id) ? source.offer(id) : null;
        reported += publish(id, offer != null && source.publishes(offer) ? offer : null, listener);
      }
    }
    if (!sweep.hasNext()) {
      // It holds a list of ids, some perhaps erased since.
      sweep = Collections.emptyIterator();
    }
    return reported;
  }

  private int publish(String customerId, @Nullable Offer offer, ChangeListener listener) {
    int seat = seats.getInt(customerId);
    if (!published.report(seat, offer, source, listener)) {
      return 0;
    }
    if (offer != null) {
      put(offer);
    } else {
      published.remove(seat);
      freeSeats.add(seats.removeInt(customerId));
    }
    return 1;
  }

  private void put(Offer offer) {
    int seat = seats.getInt(offer.customerId());
    String id = seat == NONE ? customers.sharedId(offer.customerId()) : published.customerId(seat);
    if (seat == NONE) {
      seat = freeSeats.isEmpty() ? seats.size() : freeSeats.popInt();
      seats.put(id, seat);
    }
    published.put(seat, id, offer);
  }
}
