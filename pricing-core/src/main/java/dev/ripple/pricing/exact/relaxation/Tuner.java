package dev.ripple.pricing.exact.relaxation;

import static dev.ripple.pricing.market.Actions.NONE;

import dev.ripple.pricing.exact.table.ActionTable;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Headroom;
import dev.ripple.pricing.market.Market;

/** Steps a relaxation's multipliers toward a lower bound, by where its answer breaks the rules. */
public final class Tuner {
  private static final int STEEPEST_SLOPE = 16;

  private final Relaxation relaxation;
  private final ActionTable relaxed;
  private final Market market;
  private final Toll spendToll = new Toll();
  private final Toll influencerToll = new Toll();

  /**
   * @param relaxed a table that the relaxation leads
   */
  public Tuner(Relaxation relaxation, ActionTable relaxed) {
    this.relaxation = relaxation;
    this.relaxed = relaxed;
    this.market = relaxed.market();
  }

  /** Steps one customer's slope; returns whether it changed. */
  boolean stepSlope(int customer, double rate) {
    byte action = relaxed.action(customer);
    if (action == NONE) {
      return false;
    }
    long subgradient = relaxation.gains().subgradient(customer, action, relaxed.value(customer));
    int most = market.headroom() == Headroom.AMPLE ? STEEPEST_SLOPE : 1;
    // In units, so that its square fits a float.
    boolean changed =
        relaxation.multipliers().slopes.step(customer, (double) subgradient / 1e6, rate, most);
    if (changed) {
      relaxation.markAllStale(customer);
    }
    return changed;
  }

  /** Steps every multiplier. The rate is about how far each may move. */
  public void stepAll(Allowance allowance, double rate) {
    SocialGraph graph = market.graph();
    for (int node = 0; node < graph.nodes(); node++) {
      if (market.isGroup(node)) {
        relaxation.tuneGroup(node, relaxed, rate);
      } else if (market.isOpen(node)) {
        stepSlope(node, rate);
        if (market.hasNegativeInfluence()) {
          int[] row = graph.links().row(node);
          for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(node); at += 2) {
            relaxation.tuneNegativeBond(node, row[at], row[at + 1], relaxed, rate);
          }
        }
      }
    }
    if (allowance.isLimited()) {
      stepTolls(allowance, rate);
    }
  }

  private void stepTolls(Allowance allowance, double rate) {
    Multipliers multipliers = relaxation.multipliers();
    double perSpend =
        spendToll.next(
            multipliers.spendToll,
            (double) relaxed.spend() - (double) allowance.budget(),
            Multiplier.ONE / 4.0,
            rate);
    double perInfluencer =
        influencerToll.next(
            (double) multipliers.influencerToll,
            (double) relaxed.places() - allowance.influencers(),
            0.25 * Math.abs((double) relaxed.profit()) / Math.max(1, relaxed.influencers()) + 1,
            rate);
    int newSpendToll = (int) Math.min(Math.round(perSpend), 1 << 30);
    long newInfluencerToll = Math.min(Math.round(perInfluencer), Multiplier.CEILING);
    if (newSpendToll != multipliers.spendToll || newInfluencerToll != multipliers.influencerToll) {
      multipliers.spendToll = newSpendToll;
      multipliers.influencerToll = newInfluencerToll;
      relaxation.markWeightsStale();
    }
  }
}
