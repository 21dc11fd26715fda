package dev.ripple.pricing.uncertain.plan;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Explanation;
import dev.ripple.pricing.Explanation.Basis;
import dev.ripple.pricing.Explanation.Loss;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.market.Actions;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.offer.Quotes;
import dev.ripple.pricing.uncertain.model.Logistic;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads offers off a plan. An offer that is out stands until its price or its chance has moved. */
public final class PlanQuotes implements Quotes {
  private static final double CHANCE_WOBBLE = 0.025;
  private static final double VALUE_WOBBLE_OF_SCALE = 0.5;

  private final LivePlan plan;
  private final Market market;
  private final SocialGraph graph;
  private final Campaign terms;
  private final IntFunction<@Nullable Offer> published;

  public PlanQuotes(LivePlan plan, IntFunction<@Nullable Offer> published) {
    this.plan = plan;
    this.market = plan.market;
    this.graph = market.graph();
    this.terms = market.terms();
    this.published = published;
  }

  @Override
  public Market market() {
    return market;
  }

  @Override
  public @Nullable Offer offer(int customer) {
    if (!market.isOpen(customer)) {
      return null;
    }
    plan.chooser.focusOn(customer);
    long price = plan.board.price(customer);
    long incentive = plan.board.incentive(customer);
    long value =
        market.base(customer)
            + (plan.sequential ? 0 : Math.round(plan.exchange.expected(customer)));
    double chance = plan.chooser.chance((double) value, (double) price, incentive);
    Offer fresh =
        new Offer(
            terms.productId(),
            graph.id(customer),
            Actions.toAction(action(customer)),
            price,
            incentive,
            terms.currency(),
            terms.listPriceMicros(),
            market.valuation(customer),
            value - market.valuation(customer),
            market.isPersonalised(customer, action(customer)),
            toSixPlaces(chance));
    Offer out = published.apply(customer);
    return out != null && stillHolds(out, fresh, chance) ? out : fresh;
  }

  @Override
  public long[] sharedPrices() {
    return plan.posted.apply() ? plan.posted.all() : new long[0];
  }

  /** The offer to someone who has no friends. It is the one that a plan would give them. */
  public static Offer alone(Campaign terms, String customerId, long valuation, double nudge) {
    PriceGrid grid = new PriceGrid(terms);
    double scale = Logistic.scaleOf((double) terms.valuationSpreadMicros());
    long price =
        grid.nearest(
            Logistic.bestPrice((double) valuation, (double) terms.costMicros(), scale) + nudge);
    return new Offer(
        terms.productId(),
        customerId,
        price == grid.highest() ? Offer.Action.NONE : Offer.Action.BUY,
        price,
        0,
        terms.currency(),
        terms.listPriceMicros(),
        valuation,
        0,
        grid.lowest() < grid.highest(),
        toSixPlaces(Logistic.chance((double) (valuation - price) / scale)));
  }

  @Override
  public byte action(int node) {
    return plan.board.action(node);
  }

  @Override
  public Explanation.Reason reason(int customer, Offer offer, long effectOnOthers) {
    long price = plan.board.price(customer);
    Basis shared = market.sharedBasis(customer);
    Basis basis =
        shared != null
            ? shared
            : price == plan.grid.highest()
                ? Basis.LIST_PRICE
                : price == plan.grid.lowest() ? Basis.FLOOR_PRICE : Basis.EXPECTED_PROFIT;
    Loss loss = Loss.NONE;
    if (Offer.marginMicros(price, offer.incentiveMicros(), terms.costMicros()) < 0) {
      loss =
          offer.incentiveMicros() == 0 && (shared != null || basis == Basis.LIST_PRICE)
              ? Loss.PRICE_IS_CAPPED
              : Loss.FOR_FRIENDS;
    }
    return new Explanation.Reason(
        basis, true, loss, shared == null ? discount(customer, price) : null);
  }

  @Override
  public long tieValue(int from, int to, int arc) {
    return market.ownerTieValue(from, to, arc)
        + Math.round(whole(to, arc) * plan.exchange.sway(from));
  }

  @Override
  public long quotedTieValue(int from, int to, int arc) {
    return plan.sequential ? market.ownerTieValue(from, to, arc) : tieValue(from, to, arc);
  }

  @Override
  public long quotedGroupValue(int group) {
    return market.completeGroupValue(group)
        + (plan.sequential ? 0 : Math.round(plan.groups.value(group)));
  }

  /** Each friend counts by the chance that they come and buy. An open customer is taken to buy. */
  @Override
  public long effectThroughTies(int customer) {
    double factor = factorAsOwner(customer);
    double effect = 0;
    int[] row = graph.links().row(customer);
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(customer); at += 2) {
      effect +=
          graph.strength(row[at + 1]) == 0
              ? 0
              : whole(row[at], row[at + 1]) * factor * buyingChance(row[at]);
    }
    return Math.round(effect);
  }

  @Override
  public long effectThroughGroups(int customer) {
    double effect = 0;
    int[] row = graph.memberships().row(customer);
    for (int at = 0; at < graph.memberships().end(customer); at += 2) {
      effect +=
          plan.groups.decidedBy(row[at], customer)
              * factorAsOwner(customer)
              * buyingChance(graph.group(row[at]).target());
    }
    return Math.round(effect);
  }

  private static double toSixPlaces(double chance) {
    return Math.rint(chance * Micros.ONE) / Micros.ONE;
  }

  private boolean stillHolds(Offer out, Offer fresh, double chance) {
    Double oldChance = out.chance();
    double valueMoved =
        (double)
            Math.max(
                Math.abs(out.ownValueMicros() - fresh.ownValueMicros()),
                Math.abs(out.networkValueMicros() - fresh.networkValueMicros()));
    return oldChance != null
        && Math.abs(oldChance - chance) <= CHANCE_WOBBLE
        && valueMoved <= VALUE_WOBBLE_OF_SCALE * plan.chooser.scale()
        && Objects.equals(out.priceMicros(), fresh.priceMicros())
        && out.incentiveMicros() == fresh.incentiveMicros()
        && out.action() == fresh.action()
        && out.currency().equals(fresh.currency())
        && Objects.equals(out.listPriceMicros(), fresh.listPriceMicros())
        && out.personalised() == fresh.personalised();
  }

  private Explanation.Discount discount(int customer, long price) {
    Sale sale = new Sale();
    double value = plan.quotedValue(customer);
    plan.chooser.focusOn(customer);
    plan.chooser.quote(sale, value, 0, 0);
    long alone = (long) sale.price;
    plan.chooser.quote(sale, value, plan.worth(customer), plan.board.incentive(customer));
    long withFriends = (long) sale.price;
    plan.chooser.nudge(sale, plan.nudge(customer));
    long forFriends = alone - withFriends;
    long forLearning = withFriends - (long) sale.price;
    Long list = terms.listPriceMicros();
    return new Explanation.Discount(
        list == null ? null : list - price - forFriends - forLearning, forFriends, forLearning);
  }

  private double factorAsOwner(int customer) {
    if (market.isPromised(customer) || plan.board.incentive(customer) > 0) {
      return plan.expectations.paidFactor();
    }
    return market.isOpen(customer)
        ? plan.expectations.unpaidFactor()
        : (double) market.factor(customer) / Micros.ONE;
  }

  private double buyingChance(int customer) {
    if (!market.isOpen(customer)) {
      return 0;
    }
    plan.chooser.focusOn(customer);
    return plan.expectations.visitChance()
        * plan.chooser.chance(
            plan.quotedValue(customer),
            (double) plan.board.price(customer),
            plan.board.incentive(customer));
  }

  private double whole(int to, int arc) {
    return (double) graph.strength(arc) * plan.exchange.perStrength() * market.tieShare(to);
  }
}
