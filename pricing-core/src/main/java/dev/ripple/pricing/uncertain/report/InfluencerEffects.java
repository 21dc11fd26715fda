package dev.ripple.pricing.uncertain.report;

import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Report;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.uncertain.history.Buyer;
import dev.ripple.pricing.uncertain.learning.Fit;
import dev.ripple.pricing.uncertain.learning.Pull;
import dev.ripple.pricing.uncertain.model.Logistic;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * What each paid review did. A friend who bought after it is credited to it by the share of their
 * chance that it made up. Sales that those friends caused in turn are not counted.
 */
final class InfluencerEffects {
  private final Fit fit;
  private final Takings takings;
  private final double[] logOdds;

  /** The friends' coefficient: its median, and the ends of its interval. */
  private final double[] pulls;

  InfluencerEffects(Fit fit, Takings takings, double[] logOdds) {
    this.fit = fit;
    this.takings = takings;
    this.logOdds = logOdds;
    Pull pull = fit.likeliest.pull();
    this.pulls = new double[] {pull.orNone(0.5), pull.orNone(0.95), pull.exceededWith(0.05)};
  }

  /**
   * @param estimable whether there are enough visits to estimate any effect
   */
  List<Report.Influencer> all(boolean estimable) {
    return fit.history.buyers.values().stream()
        .filter(buyer -> buyer.incentive() > 0)
        .map(buyer -> of(buyer, estimable))
        .sorted(
            Comparator.comparingLong(Report.Influencer::paidMicros)
                .reversed()
                .thenComparing(Report.Influencer::customerId))
        .toList();
  }

  private Report.Influencer of(Buyer buyer, boolean estimable) {
    SocialGraph graph = fit.history.graph;

    double[] sales = new double[pulls.length];
    double[] profits = new double[pulls.length];
    double factor = buyer.reviewFactor() - fit.history.unreviewedFactor();
    int[] row = graph.links().row(buyer.customer());
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(buyer.customer()); at += 2) {
      int visit = takings.saleOf(row[at]);
      if (visit >= 0 && fit.visits.time[visit] > buyer.reviewedAt()) {
        double added =
            fit.likeliest
                .reach()
                .regressor(row[at], factor * (double) graph.strength(row[at + 1]) / Micros.ONE, 0);
        long earned =
            Objects.requireNonNullElse(takings.margin(fit.history.buyers.get(row[at]), 0), 0L);
        for (int which = 0; which < pulls.length; which++) {
          double without = Logistic.chance(logOdds[visit] - pulls[which] * added);
          double share =
              1 - Math.min(2, without / Math.max(1e-12, Logistic.chance(logOdds[visit])));
          sales[which] += share * Micros.ONE;
          profits[which] += share * (double) earned;
        }
      }
    }
    return new Report.Influencer(
        graph.id(buyer.customer()),
        buyer.incentive(),
        buyer.hasReviewed(),
        estimable ? Intervals.of(sales[0], sales[1], sales[2]) : null,
        estimable ? Intervals.of(profits[0], profits[1], profits[2]) : null);
  }
}
