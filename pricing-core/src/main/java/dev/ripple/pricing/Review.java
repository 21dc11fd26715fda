package dev.ripple.pricing;

import org.jspecify.annotations.Nullable;

/**
 * A rating of one to five stars, in millionths. A removal needs no rating: it is held as 0.
 *
 * @param editedAt when it was last changed, if that is known. This only decides between statements
 *     of the same {@code time}, so an edit never makes a review late.
 */
public record Review(
    long time,
    String productId,
    String customerId,
    long ratingMicros,
    boolean removed,
    @Nullable Long editedAt)
    implements Event {

  public Review {
    Limits.requireTime(time);
    Limits.requireId("productId", productId);
    Limits.requireId("customerId", customerId);
    if (editedAt != null) {
      Limits.requireTime("editedAt", editedAt);
    }
    if (removed) {
      ratingMicros = 0;
    } else {
      Limits.requireBetween("rating", ratingMicros, Micros.ONE, 5 * Micros.ONE);
    }
  }
}
