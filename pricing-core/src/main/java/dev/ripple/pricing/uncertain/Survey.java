package dev.ripple.pricing.uncertain;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Standing;
import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.learning.Fit;
import dev.ripple.pricing.uncertain.learning.Habits;
import dev.ripple.pricing.uncertain.learning.Validity;
import dev.ripple.pricing.uncertain.model.DemandModel;
import dev.ripple.pricing.uncertain.model.Expectations;
import dev.ripple.pricing.uncertain.model.Neighbourhood;
import dev.ripple.pricing.uncertain.model.Profile;
import dev.ripple.pricing.uncertain.plan.PlanQuotes;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a history says about a campaign's customers: the first half of a slow solve. The second half
 * searches for a plan on the market that the survey {@link #restate restates}.
 */
final class Survey {
  final Expectations expectations;
  final Validity validity;

  /** The terms to price by. Where the campaign learns, they hold the model's estimates. */
  final Campaign terms;

  /** Null unless the campaign learns. */
  private final @Nullable DemandModel model;

  /** By node, what the model makes of each neighbourhood. It takes less room than they would. */
  private final float[] fromFriends;

  Survey(Market snapshot, History history) {
    Habits habits = new Habits(history, node -> snapshot.isOpen(node) || snapshot.isOwner(node));
    Fit fit = snapshot.terms().learn() ? new Fit(history) : null;
    this.expectations = habits.expectations();
    this.validity = fit == null ? habits.validity() : fit.validity(habits.validity().until());
    this.model = fit == null ? null : fit.model();
    this.terms = model == null ? snapshot.terms() : model.restate(history.terms);
    this.fromFriends = new float[fit == null ? 0 : history.graph.nodes()];
    for (int node = 0; fit != null && model != null && node < fromFriends.length; node++) {
      fromFriends[node] = (float) model.logOddsFrom(fit.neighbourhood(node));
    }
  }

  /** The snapshot, with the estimates in place of what the seller stated. */
  Market restate(Market snapshot, History history) {
    return model == null
        ? snapshot
        : snapshot.restated(
            terms, node -> estimate(node, snapshot.standing(node), history::profile));
  }

  /** The same for one customer, who may have come since the survey. */
  Standing estimate(int customer, Standing stated, IntFunction<Profile> profiles) {
    if (model == null || !stated.isOpen()) {
      return stated;
    }
    double friends =
        customer < fromFriends.length
            ? fromFriends[customer]
            : model.logOddsFrom(Neighbourhood.NONE);
    return stated.withValuation(model.valuation(profiles.apply(customer), friends));
  }

  double nudge(String customerId) {
    return model == null ? 0 : model.nudge(customerId);
  }

  @Nullable Offer offerToStranger(String customerId) {
    return model == null
        ? null
        : PlanQuotes.alone(
            terms, customerId, model.valuation(Profile.STRANGER, 0), nudge(customerId));
  }
}
