package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.facts.Views;
import dev.ripple.pricing.uncertain.history.Buyer;
import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.model.Expectations;
import dev.ripple.pricing.uncertain.model.Priors;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.IntPredicate;

/** How often customers come and how often they review, as far as the events show. */
public final class Habits {
  private static final double USUAL_HORIZON = (double) Priors.HORIZON.toMillis();

  private static final long DAY = Duration.ofDays(1).toMillis();

  /** The expectations are worked out again when they may be off by this share. */
  private static final double TOLERANCE = 1e-3;

  private static final long SHORTEST_VALIDITY = Duration.ofSeconds(5).toMillis();

  /** The share of unpaid buyers who review, and the mean factor of a review. */
  public final double unpaidShare;

  public final double reviewFactor;

  private final History history;
  private final double visitChance;

  private final double paidShare;

  private final double[] reviewDelays;
  private int visitors;
  private long validUntil = Long.MAX_VALUE;

  /**
   * @param inAudience whether a customer is open or an owner
   */
  public Habits(History history, IntPredicate inAudience) {
    this.history = history;
    this.visitChance = visitChance(inAudience);
    List<Buyer> reviewers = history.buyers.values().stream().filter(Buyer::hasReviewed).toList();
    this.reviewDelays =
        reviewers.stream()
            .mapToDouble(one -> (double) (one.reviewedAt() - one.boughtAt()))
            .sorted()
            .toArray();
    this.reviewFactor =
        (Priors.GUESSED_BUYERS + reviewers.stream().mapToDouble(Buyer::reviewFactor).sum())
            / (Priors.GUESSED_BUYERS + reviewers.size());
    this.unpaidShare = reviewShare(false, Priors.UNPAID_REVIEW_SHARE);
    this.paidShare = reviewShare(true, Priors.PAID_REVIEW_SHARE);
  }

  public Expectations expectations() {
    double silent = history.unreviewedFactor();
    double unpaid = silent + unpaidShare * (reviewFactor - silent);
    return new Expectations(visitChance, unpaid, paidShare * reviewFactor);
  }

  public Validity validity() {
    return new Validity(
        validUntil,
        (long) (TOLERANCE * visitors),
        (long) (TOLERANCE * history.buyers.size()),
        dependsOnOrders());
  }

  private boolean dependsOnOrders() {
    return history.terms.incentives() || reviewFactor != 1;
  }

  /** It counts visitors, not views, so that a few who come all the time do not speak for all. */
  private double visitChance(IntPredicate inAudience) {
    double horizon = horizon();
    double guess = Math.min(1, horizon / USUAL_HORIZON);
    LongSummaryStatistics times = new LongSummaryStatistics();
    history.views.forEach(
        (customer, time, price, incentive) -> {
          if (history.hasCompany(customer)) {
            times.accept(time);
          }
        });
    if (times.getCount() == 0) {
      return guess;
    }
    // The views say when counting began and ended. The campaign and the clock may add a day each.
    long end = Math.max(times.getMax(), Math.min(history.now, times.getMax() + DAY));
    long first = Math.max(times.getMin() - DAY, Math.min(history.terms.time(), times.getMin()));
    long start = Math.max(first, end - (long) USUAL_HORIZON);
    double span = (double) Math.max(DAY, end - start);
    if (history.now < times.getMax() + DAY) {
      expireWithin(span * TOLERANCE);
    }
    int audience = 0;
    for (int node = 0; node < history.graph.nodes(); node++) {
      if (inAudience.test(node) && history.hasCompany(node) && history.boughtAt(node) >= start) {
        audience++;
        visitors += cameSince(node, start) ? 1 : 0;
      }
    }
    double stayAway = 1 - visitors / (audience + 0.5);
    double seen = 1 - Math.pow(stayAway, horizon / span);
    return (Priors.GUESSED_VISITORS * guess + visitors * seen)
        / (Priors.GUESSED_VISITORS + visitors);
  }

  private double horizon() {
    Long endsAt = history.terms.endsAt();
    if (endsAt == null) {
      return USUAL_HORIZON;
    }
    if (history.now == Long.MIN_VALUE) {
      validUntil = Long.MIN_VALUE;
      return USUAL_HORIZON;
    }
    double left = (double) Math.max(0, endsAt - history.now);
    expireWithin(left * TOLERANCE);
    return left;
  }

  private boolean cameSince(int customer, long start) {
    Views views = history.views;
    for (int view = views.first(customer); view != Views.NONE; view = views.next(view)) {
      if (views.time(view) >= start) {
        return true;
      }
    }
    return false;
  }

  /**
   * A buyer who has not reviewed yet counts by the share of reviews that would have come by now.
   */
  private double reviewShare(boolean paid, double guess) {
    double window = (double) history.terms.actionWindow().toMillis();
    double reviews = Priors.GUESSED_BUYERS * guess;
    double chances = Priors.GUESSED_BUYERS;
    for (Buyer buyer : history.buyers.values()) {
      if ((buyer.incentive() > 0) != paid) {
        continue;
      }
      double waited = Math.max(0, (double) history.now - (double) buyer.boughtAt());
      if (buyer.hasReviewed() || waited >= window) {
        reviews += buyer.hasReviewed() ? 1 : 0;
        chances++;
      } else {
        chances += (reviewsWithin(waited) + 2 * waited / window) / (reviewDelays.length + 2);
        if (dependsOnOrders()) {
          expireWithin(window * TOLERANCE);
        }
      }
    }
    return reviews / chances;
  }

  private int reviewsWithin(double delay) {
    // Delays are whole, so the search finds no match, and says where one would go.
    return -Arrays.binarySearch(reviewDelays, delay + 0.5) - 1;
  }

  private void expireWithin(double millis) {
    validUntil = Math.min(validUntil, history.now + Math.max(SHORTEST_VALIDITY, (long) millis));
  }
}
