package dev.ripple.pricing.facts;

import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.Review;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** One customer's reviews of one product. Replaced ones show when the customer acted. */
final class Reviews {
  /** Removals included. The latest statement stands. */
  private Timeline<Review> statements = new Timeline<>();

  Reviews copy() {
    Reviews copy = new Reviews();
    copy.statements = statements.copy();
    return copy;
  }

  boolean isEmpty() {
    return statements.isEmpty();
  }

  /** Null if it is removed. */
  @Nullable Review standing() {
    return statements.last().removed() ? null : statements.last();
  }

  List<Review> oldestFirst() {
    return List.copyOf(statements.oldestFirst());
  }

  /** When a review was posted where none stood. An edit is not a new review. */
  List<Long> postings() {
    List<Long> times = new ArrayList<>(1);
    boolean stands = false;
    for (Review review : statements.oldestFirst()) {
      if (!stands && !review.removed()) {
        times.add(review.time());
      }
      stands = !review.removed();
    }
    return times;
  }

  boolean state(Review stated, FactJournal journal) {
    return statements.state(stated, keysOf(stated), journal);
  }

  void erase(LongPredicate covered, FactJournal journal) {
    statements.erase(covered, keysOf(statements.last()), journal);
  }

  private static Timeline.Keys keysOf(Review review) {
    return new Timeline.Keys(
        FactKey.Kind.REVIEW, FactKey.Kind.REPLACED_REVIEW, review.productId(), review.customerId());
  }
}
