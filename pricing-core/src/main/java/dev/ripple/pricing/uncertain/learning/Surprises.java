package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.Micros;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.uncertain.history.Visits;
import dev.ripple.pricing.uncertain.model.Logistic;
import dev.ripple.pricing.uncertain.model.Priors;

/**
 * What earlier visits say about tastes that no trait shows. Friends tend to share those, so a
 * customer whose friends bought is likelier to buy even if nobody sways anybody. But friends who
 * declined say as much about shared taste and sway nobody, which tells the two apart.
 *
 * <p>Friends' surprises enter twice: as a cautious mean, and as a sum weighted like the influence
 * of owners. With that sum held fixed, the influence is measured only from which friends happened
 * to come and were expected to buy, never from how they chose.
 */
final class Surprises {

  private final SocialGraph graph;
  private final double[] friendsSum;
  private final double[] friendsVariance;
  private final double[] weighted;
  private final double[] ownSum;
  private final double[] ownVariance;

  Surprises(SocialGraph graph) {
    this.graph = graph;
    this.friendsSum = new double[graph.nodes()];
    this.friendsVariance = new double[graph.nodes()];
    this.weighted = new double[graph.nodes()];
    this.ownSum = new double[graph.nodes()];
    this.ownVariance = new double[graph.nodes()];
  }

  /** Takes in a visit whose outcome is known to friends, with the log-odds of every visit. */
  void tell(Visits visits, int visit, double[] logOdds) {
    double weight = visits.weight[visit];
    if (weight > 0) {
      int customer = visits.customer[visit];
      double chance = Logistic.chance(logOdds[visit]);
      double surprise = (visits.sold[visit] ? 1 : 0) - chance;
      ownSum[customer] += surprise;
      ownVariance[customer] += chance * (1 - chance);
      tellFriends(customer, weight * surprise, weight * chance * (1 - chance));
    }
  }

  private void tellFriends(int customer, double surprise, double variance) {
    int[] row = graph.links().row(customer);
    for (int at = SocialGraph.FIRST_NEIGHBOUR, end = graph.links().end(customer);
        at < end;
        at += 2) {
      long strength = graph.strength(row[at + 1]);
      if (strength != 0) {
        friendsSum[row[at]] += strength > 0 ? surprise : -surprise;
        friendsVariance[row[at]] += variance;
        weighted[row[at]] += surprise * (double) strength / Micros.ONE;
      }
    }
  }

  double ofFriends(int customer) {
    return friendsSum[customer] / (Priors.DOUBT_OF_FRIENDS + friendsVariance[customer]);
  }

  double sum(int customer) {
    return weighted[customer];
  }

  double own(int customer) {
    return ownSum[customer] / (Priors.DOUBT_OF_SELF + ownVariance[customer]);
  }
}
