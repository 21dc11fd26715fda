package dev.ripple.benchmarks.engine;

import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.exact.table.ActionTable;
import dev.ripple.pricing.market.Actions;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Rules;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/** The engine's answer for one campaign. */
record EngineAnswer(CampaignStatus status, Map<String, Offer.Action> actions) {
  /**
   * Throws unless the actions, valued from scratch, are an equilibrium that earns what the status
   * says, and agree with the baseline.
   *
   * @return how far they could be compared
   */
  String checkAgainst(MaxFlowBaseline baseline) {
    Market market = baseline.table().market();
    ActionTable table = new ActionTable(Rules.widest(market));
    require(actions.size() == market.openCustomers(), "the number of offers");
    for (int customer : market.open()) {
      Offer.Action action = actions.get(market.graph().id(customer));
      table.set(customer, Actions.of(Objects.requireNonNull(action)));
    }
    require(table.brokenCount() == 0, "the equilibrium");
    require(table.profit() == status.profitMicros(), "the profit");
    require(table.profit() <= baseline.optimum(), "the profit's bound");
    if (!baseline.isTheAnswer()) {
      return "an equilibrium within MaxFlow's bound, whose own answer breaks a price range";
    }
    require(Arrays.equals(table.actions(), baseline.table().actions()), "an action");
    return "every action and the profit equal MaxFlow's";
  }

  private static void require(boolean holds, String what) {
    if (!holds) {
      throw new IllegalStateException(what + " fails the check against the baseline");
    }
  }
}
