package dev.ripple.pricing.engine;

import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.work.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reports what differs from the offers and claims that are out. */
public final class Publication {
  private final Catalogue catalogue;

  /** Who goes first next time, so that a large campaign cannot starve the others. */
  private int drainTurn;

  Publication(Catalogue catalogue) {
    this.catalogue = catalogue;
  }

  /** After a restart: this offer is already out, so report it only if it no longer holds. */
  public void assumePublished(Offer offer) {
    catalogue.product(offer.productId()).outbox().assumePublished(offer, null);
  }

  /** The same, keeping its hold and why it may have to change. The facts must be back already. */
  public void assumePublished(Offer offer, long publishedAt, @Nullable Long heldUntil) {
    Product product = catalogue.product(offer.productId());
    product
        .outbox()
        .assumePublished(offer, product.reasons.markSince(offer.customerId(), publishedAt));
    if (heldUntil != null) {
      product.held.restore(offer, publishedAt, heldUntil);
    }
  }

  /**
   * Ends the hold on a customer's offer, or with null on all of the product's, if it was published
   * up to this time. Call {@code reprice} next. This is not logged: say it again after a restart.
   */
  public void releaseHolds(String productId, @Nullable String customerId, long publishedUpTo) {
    HeldOffers held = catalogue.product(productId).held;
    held.release(customerId, publishedUpTo);
    held.tellSolver();
  }

  /** After a restart: this claim is already out, so report it only if it no longer holds. */
  public void assumePublished(Claim claim) {
    catalogue.product(claim.productId()).commitments().claims().assumePublished(claim);
  }

  /**
   * The most offers that learning campaigns may keep, other than under {@code publish: viewed}. A
   * campaign that does not fit publishes none. By default there is no limit.
   */
  public void limitOffers(long most) {
    catalogue.room().limitTo(most);
  }

  /** The customer's coupons run out at this time; the least long if they have none. */
  public void setCouponExpiry(String productId, String customerId, long time) {
    catalogue.setCouponExpiry(productId, customerId, time);
  }

  /** Reports at most so many changes, and returns how many. */
  public int drain(int limit, ChangeListener listener) {
    return drain(limit, Deadline.never(), /* sweeps= */ true, listener);
  }

  /**
   * The same for about this long. Looking at offers that turn out to be the same takes time too.
   */
  public int drain(int limit, Duration slice, ChangeListener listener) {
    return drain(limit, Deadline.after(slice), /* sweeps= */ true, listener);
  }

  /** The same without the sweeps, in which a new model has every offer looked at. */
  public int drainUrgent(int limit, Duration slice, ChangeListener listener) {
    return drain(limit, Deadline.after(slice), /* sweeps= */ false, listener);
  }

  /** Whether {@link #drain} has reported all that it can for now. */
  public boolean isDrained() {
    return isDrained(/* sweeps= */ true);
  }

  /** Whether {@link #drainUrgent} has. */
  public boolean isUrgentDrained() {
    return isDrained(/* sweeps= */ false);
  }

  private boolean isDrained(boolean sweeps) {
    return catalogue.all().stream()
        .noneMatch(
            product ->
                product.outbox().hasWithdrawals()
                    || hasOffersReady(product, sweeps)
                    || product.commitments().claims().hasChanges());
  }

  private int drain(int limit, Deadline deadline, boolean sweeps, ChangeListener listener) {
    List<Product> products = catalogue.all();
    int reported = 0;
    // Withdrawals and claims go first, and need no repair.
    for (int at = 0; at < products.size(); at++) {
      Product product = products.get(at);
      if (product.outbox().hasWithdrawals()) {
        reported += product.outbox().drainWithdrawals(limit - reported, deadline, listener);
      }
      reported += product.commitments().claims().drain(limit - reported, listener);
    }
    // However short the time, one campaign gets its turn.
    boolean inTime = true;
    for (int waiting = countReady(sweeps);
        waiting > 0 && reported < limit && inTime;
        waiting = countReady(sweeps)) {
      int share = Math.max(1, (limit - reported) / waiting);
      for (int left = products.size(); left > 0 && reported < limit && inTime; left--) {
        drainTurn = (drainTurn + 1) % products.size();
        Product product = products.get(drainTurn);
        if (hasOffersReady(product, sweeps)) {
          int most = Math.min(share, limit - reported);
          reported += product.outbox().drainOffers(most, deadline, listener);
          if (!product.outbox().hasOffers()) {
            product.reasons.allAreOut();
          }
          inTime = !deadline.passed();
        }
      }
    }
    return reported;
  }

  /** Whether the product may have changes that {@link #drain} has not reported. */
  public boolean hasChanges(String productId) {
    Product product = catalogue.find(productId).orElse(null);
    return product != null
        && (!product.isPriced()
            || product.commitments().claims().hasChanges()
            || product.outbox().hasWithdrawals()
            || hasOffersReady(product, /* sweeps= */ true));
  }

  /** The customer's offer, if it is not published. */
  public Optional<Offer> withheldOffer(String productId, String customerId) {
    return catalogue.find(productId).map(product -> product.outbox().withheld(customerId));
  }

  /** Up to {@code limit} such offers, starting after a customer, in {@link Offer#ID_ORDER}. */
  public List<Offer> withheldOffers(String productId, @Nullable String afterCustomerId, int limit) {
    return catalogue
        .find(productId)
        .map(product -> product.outbox().withheld(afterCustomerId, limit))
        .orElse(List.of());
  }

  private int countReady(boolean sweeps) {
    int ready = 0;
    for (Product product : catalogue.all()) {
      ready += hasOffersReady(product, sweeps) ? 1 : 0;
    }
    return ready;
  }

  private static boolean hasOffersReady(Product product, boolean sweeps) {
    return product.outbox().hasOffers()
        && (sweeps || !product.outbox().hasOnlySweep())
        && !product.hasFailed()
        && product.isPriced();
  }
}
