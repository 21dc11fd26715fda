package dev.ripple.pricing.facts;

import dev.ripple.pricing.CouponRuling;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** One customer's orders and reviews of one product. */
public final class Holding {
  private @Nullable Orders orders;
  private @Nullable Reviews reviews;

  /** Null if there is none, or it is removed. */
  public @Nullable Review review() {
    return reviews == null ? null : reviews.standing();
  }

  /** Every statement of the review, removals included, oldest first. */
  public List<Review> reviews() {
    return reviews == null ? List.of() : reviews.oldestFirst();
  }

  /** Null unless a review stands. */
  public @Nullable Long firstReviewedAt() {
    List<Long> postings = reviewPostings();
    return postings.isEmpty() ? null : postings.get(0);
  }

  /** When each review was posted, not counting edits. Empty unless a review stands. */
  public List<Long> reviewPostings() {
    return reviews == null || reviews.standing() == null ? List.of() : reviews.postings();
  }

  /** The {@link #orders}, each with the incentive that its coupon allows. */
  List<AllowedOrder> allowedOrders() {
    return orders == null ? List.of() : orders.allowed();
  }

  /** Oldest first. Each has the time of its first purchase and the amounts of its latest. */
  public List<Purchase> orders() {
    return orders == null ? List.of() : orders.oldestFirst();
  }

  public boolean owns() {
    return orders != null && orders.anyUnrefunded();
  }

  /** Whether an order, refunded or not, claimed an incentive, itself or by its coupon. */
  public boolean hasClaimed() {
    return orders != null && orders.anyWithIncentive();
  }

  /** The order's last purchase, if that has undone a refund. */
  @Nullable Purchase undoingPurchase(String orderId) {
    return orders == null ? null : orders.undoingPurchase(orderId);
  }

  Holding copy() {
    Holding copy = new Holding();
    copy.orders = orders == null ? null : orders.copy();
    copy.reviews = reviews == null ? null : reviews.copy();
    return copy;
  }

  boolean rule(CouponRuling ruling) {
    return orders != null && orders.rule(ruling);
  }

  boolean state(Purchase stated, FactJournal journal) {
    orders = orders == null ? new Orders() : orders;
    return orders.state(stated, journal);
  }

  boolean state(Review stated, FactJournal journal) {
    reviews = reviews == null ? new Reviews() : reviews;
    return reviews.state(stated, journal);
  }

  /** Drops the statements whose times are covered, and returns whether anything is left. */
  boolean erase(LongPredicate covered, FactJournal journal, Consumer<Purchase> erased) {
    if (orders != null) {
      orders.erase(covered, journal, erased);
      orders = orders.isEmpty() ? null : orders;
    }
    if (reviews != null) {
      reviews.erase(covered, journal);
      reviews = reviews.isEmpty() ? null : reviews;
    }
    return orders != null || reviews != null;
  }
}
