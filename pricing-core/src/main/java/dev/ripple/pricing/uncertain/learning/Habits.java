package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.facts.Views;
import dev.ripple.pricing.uncertain.demand.Expectations;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.IntPredicate;

/** How often customers come and how often they review, as far as the events show. */
public final class Habits {
  /**
   * How far ahead a campaign with no end plans. Until views say more, everyone comes once in it.
   */
  private static final double USUAL_HORIZON = (double) Duration.ofDays(30).toMillis();

  private static final long DAY = Duration.ofDays(1).toMillis();

  /** The first guesses, and how many customers each of them weighs as. */
  private static final double PRIOR_VISITORS = 10;

  private static final double PRIOR_BUYERS = 5;
  private static final double PRIOR_UNPAID_SHARE = 0.1;
  private static final double PRIOR_PAID_SHARE = 0.75;

  /** An outlook is worked out again when it may be off by this share. */
  private static final double TOLERANCE = 1e-3;

  private static final long SHORTEST_VALIDITY = Duration.ofSeconds(5).toMillis();

  private final History history;
  private final double visitChance;
  private final double unpaidShare;
  private final double paidShare;
  private final double reviewFactor;
  private final long[] reviewDelays;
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
        reviewers.stream().mapToLong(one -> one.reviewedAt() - one.boughtAt()).sorted().toArray();
    this.reviewFactor =
        (PRIOR_BUYERS + reviewers.stream().mapToDouble(Buyer::reviewFactor).sum())
            / (PRIOR_BUYERS + reviewers.size());
    this.unpaidShare = reviewShare(false, PRIOR_UNPAID_SHARE);
    this.paidShare = reviewShare(true, PRIOR_PAID_SHARE);
  }

  public Expectations outlook() {
    // Without incentives an owner sways friends whole, until a review says otherwise.
    double unpaid =
        history.terms.incentives()
            ? unpaidShare * reviewFactor
            : 1 + unpaidShare * (reviewFactor - 1);
    return new Expectations(visitChance, unpaid, paidShare * reviewFactor);
  }

  /** When time alone will have changed the outlook enough to matter. */
  public long validUntil() {
    return validUntil;
  }

  /** How many more views may come before they could have. */
  public long viewsTolerated() {
    return (long) (TOLERANCE * visitors);
  }

  /** The same for orders and reviews. */
  public long ordersTolerated() {
    return (long) (TOLERANCE * history.buyers.size());
  }

  /** Whether an order can change the outlook. */
  public boolean dependsOnOrders() {
    return history.terms.incentives() || reviewFactor != 1;
  }

  double unpaidShare() {
    return unpaidShare;
  }

  double reviewFactor() {
    return reviewFactor;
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
    return (PRIOR_VISITORS * guess + visitors * seen) / (PRIOR_VISITORS + visitors);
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
    double reviews = PRIOR_BUYERS * guess;
    double chances = PRIOR_BUYERS;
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
    int low = 0;
    for (int high = reviewDelays.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if ((double) reviewDelays[middle] <= delay) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private void expireWithin(double millis) {
    validUntil = Math.min(validUntil, history.now + Math.max(SHORTEST_VALIDITY, (long) millis));
  }
}
