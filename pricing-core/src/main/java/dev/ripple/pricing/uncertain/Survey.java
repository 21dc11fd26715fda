package dev.ripple.pricing.uncertain;

import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Standing;
import dev.ripple.pricing.uncertain.demand.Expectations;
import dev.ripple.pricing.uncertain.demand.PlanSearch;
import dev.ripple.pricing.uncertain.demand.PublishedPrices;
import dev.ripple.pricing.uncertain.demand.Solution;
import dev.ripple.pricing.uncertain.learning.Estimates;
import dev.ripple.pricing.uncertain.learning.Fit;
import dev.ripple.pricing.uncertain.learning.Habits;
import dev.ripple.pricing.uncertain.learning.History;
import dev.ripple.pricing.work.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * What one slow solve of an uncertain campaign found, and how long that holds.
 *
 * @param estimates null unless the campaign learns
 * @param delicate whether a small event could make a quite different plan the best one
 * @param validUntil when the clock alone outdates it
 * @param viewsTolerated how many views may change before it is out of date
 * @param ordersTolerated the same for valuations, orders, reviews and traits
 * @param watchesOrders whether anything but a review counts towards that
 */
record Survey(
    Expectations outlook,
    @Nullable Estimates estimates,
    boolean delicate,
    long validUntil,
    long viewsTolerated,
    long ordersTolerated,
    boolean watchesOrders) {
  /** A survey, with the plan to start from. */
  record Found(Survey survey, Solution solution) {}

  static Found of(
      Market snapshot,
      History history,
      Allowance allowance,
      PublishedPrices published,
      Deadline deadline) {
    Habits habits = new Habits(history, node -> snapshot.isOpen(node) || snapshot.isOwner(node));
    Fit fit = snapshot.terms().learn() ? new Fit(history) : null;
    Estimates estimates = fit == null ? null : fit.estimates();
    Market market =
        estimates == null
            ? snapshot
            : snapshot.restated(
                estimates.terms(),
                node -> {
                  Standing standing = snapshot.standing(node);
                  return standing.isOpen()
                      ? standing.withValuation(estimates.valuation(node, history))
                      : standing;
                });
    PlanSearch.Result result =
        PlanSearch.run(market, habits.outlook(), allowance, published, deadline);
    Survey survey =
        fit == null
            ? new Survey(
                habits.outlook(),
                null,
                result.delicate(),
                habits.validUntil(),
                habits.viewsTolerated(),
                habits.ordersTolerated(),
                habits.dependsOnOrders())
            : new Survey(
                habits.outlook(),
                estimates,
                result.delicate(),
                Math.min(habits.validUntil(), fit.validUntil()),
                fit.changesTolerated(),
                fit.changesTolerated(),
                true);
    return new Found(survey, result.solution());
  }
}
