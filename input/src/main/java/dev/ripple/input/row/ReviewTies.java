package dev.ripple.input.row;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.Review;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Finds reviews that have two ratings, with nothing to say which is the edit. */
public final class ReviewTies {
  private record Version(String productId, String customerId, long time, long editedAt) {}

  private ReviewTies() {}

  /** Says so if the lower rating wins among some of these events. */
  public static void note(List<Event> events, Consumer<String> notes) {
    Map<Version, Long> ratings = new HashMap<>();
    Set<Version> tied = new LinkedHashSet<>();
    for (Event event : events) {
      if (event instanceof Review review && !review.removed()) {
        Version version =
            new Version(
                review.productId(),
                review.customerId(),
                review.time(),
                Objects.requireNonNullElse(review.editedAt(), review.time()));
        Long other = ratings.putIfAbsent(version, review.ratingMicros());
        if (other != null && other != review.ratingMicros()) {
          tied.add(version);
        }
      }
    }
    if (!tied.isEmpty()) {
      Version first = tied.iterator().next();
      notes.accept(
          ("%d review(s) have two ratings at one time, such as that of \"%s\" by \"%s\"; the lower"
                  + " rating counts, unless editedAt says which is the later")
              .formatted(tied.size(), first.productId, first.customerId));
    }
  }
}
