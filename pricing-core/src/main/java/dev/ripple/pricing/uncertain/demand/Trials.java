package dev.ripple.pricing.uncertain.demand;

import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.work.Deadline;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/** A plan on a snapshot, which a search moves about. Customers are always taken in order of id. */
final class Trials {
  final PricePlan plan;
  final int[] open;

  private final Deadline deadline;

  Trials(Market market, Expectations outlook, Allowance allowance, Deadline deadline) {
    this.plan = new PricePlan(market, outlook, allowance);
    this.deadline = deadline;
    int[] byId = market.graph().sortedById(IntStream.range(0, market.graph().nodes()).toArray());
    int[] ranks = new int[byId.length];
    for (int rank = 0; rank < byId.length; rank++) {
      ranks[byId[rank]] = rank;
      plan.valueChanged(byId[rank]);
    }
    plan.keepOrder(ranks);
    Arrays.stream(byId).filter(market::isGroup).forEach(plan::groupChanged);
    this.open = Arrays.stream(byId).filter(market::isOpen).toArray();
  }

  /** Whether further trials would overrun the time limit. One trial always runs to its end. */
  boolean isLate() {
    return deadline.passed();
  }

  /** Takes these customers to be sure buyers, or sure not to be. */
  void startFrom(int[] customers, boolean everyoneBuys) {
    double factor =
        Math.max(
            plan.outlook.unpaidFactor(),
            plan.market.terms().incentives() ? plan.outlook.paidFactor() : 0);
    for (int customer : customers) {
      plan.place(customer, everyoneBuys ? plan.swayOf(factor) : 0, everyoneBuys ? 1 : 0);
    }
    while (!plan.exchange.dueGroups().isEmpty()) {
      plan.groups.update(plan.exchange.dueGroups().poll());
    }
  }

  void grant(int customer, long incentive) {
    if (plan.board.incentive(customer) != incentive) {
      plan.board.set(customer, QuotedOffers.NO_PRICE, incentive);
      plan.valueChanged(customer);
    }
  }

  /** Whether a repair would leave the customer their grant, at the present worths. */
  boolean keepsGrant(int customer) {
    plan.chooser.focusOn(customer);
    return plan.board.isWorthPaying(plan.worth(customer), true);
  }

  /** Posts these prices, by segment. */
  void post(long[] prices) {
    boolean[] changed = new boolean[prices.length];
    for (int segment = 0; segment < prices.length; segment++) {
      changed[segment] = plan.posted.set(segment, prices[segment]);
    }
    Arrays.stream(open)
        .filter(customer -> changed[plan.market.segment(customer)])
        .forEach(plan::valueChanged);
  }

  /** Lets the plan come to rest, and returns where. */
  Solution rest() {
    plan.repair(Deadline.never());
    return plan.save();
  }

  void returnTo(Solution saved) {
    if (plan.posted.apply()) {
      post(pricesOf(saved.postedPrices));
    }
    for (int customer : open) {
      if ((float) plan.exchange.sway(customer) != saved.sways[customer]
          || (float) plan.exchange.slope(customer) != saved.slopes[customer]) {
        plan.place(customer, saved.sways[customer], saved.slopes[customer]);
      }
      grant(customer, saved.incentive(customer));
    }
  }

  long[] pricesOf(Map<String, Long> byName) {
    return new PostedPrices(plan.market, plan.grid, byName).all();
  }
}
