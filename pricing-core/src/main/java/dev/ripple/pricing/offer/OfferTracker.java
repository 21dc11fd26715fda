package dev.ripple.pricing.offer;

import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.OfferChange.Cause;
import dev.ripple.pricing.work.Deadline;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One product's offers that are out, and the customers whose offers may differ from them. An offer
 * that the terms do not publish is <b>withheld</b>: it can be looked up, and is not reported.
 */
public sealed interface OfferTracker permits Outbox, SparseOutbox {
  /** After a restart: this offer is already out. */
  void assumePublished(Offer offer, @Nullable Cause mark);

  /** Those that are out. */
  Stream<Offer> published();

  @Nullable Offer published(String customerId);

  /** Notes why the customer's offer may differ when it is next looked at. */
  void mark(int customer, Cause cause);

  void markAll(Cause cause);

  /** The offers as they are now, out or withheld. Later changes do not reach the supplier. */
  Supplier<Stream<Offer>> snapshot();

  @Nullable Offer withheld(String customerId);

  /** The first withheld offers after a customer, in {@link Offer#ID_ORDER}. */
  List<Offer> withheld(@Nullable String afterCustomerId, int limit);

  /** The customer's offer may have changed, or whether it is published. */
  void mayChange(String customerId);

  /** The customer may have lost their offer: that need not wait for a repair. */
  void mayLeave(int customer);

  void allMayLeave();

  void allMayChange();

  boolean hasWithdrawals();

  boolean hasOffers();

  /** Whether all that is left of those is a sweep: a look at everyone, after a change of model. */
  default boolean hasOnlySweep() {
    return false;
  }

  /** Reports at most so many withdrawals, and returns how many. */
  int drainWithdrawals(int limit, Deadline deadline, ChangeListener listener);

  /** Reports at most so many changed offers, and returns how many. */
  int drainOffers(int limit, Deadline deadline, ChangeListener listener);
}
