package dev.ripple.pricing.exact.mip;

import static dev.ripple.pricing.exact.mip.LinearModel.ONE;
import static dev.ripple.pricing.exact.mip.LinearModel.ZERO;
import static dev.ripple.pricing.market.Actions.BUY;
import static dev.ripple.pricing.market.Actions.INFLUENCE;
import static dev.ripple.pricing.market.Actions.NONE;
import static org.hipparchus.util.ArithmeticUtils.gcd;

import dev.ripple.pricing.Micros;
import dev.ripple.pricing.exact.table.ActionTable;
import dev.ripple.pricing.graph.PairRows;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Rules;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.hipparchus.util.ArithmeticUtils;

/**
 * The paper's Z-MIP, or Zi-MIP with incentives, with the business rules added. Some customers are
 * free; the rest keep their actions in a given table. The objective is the whole table's profit,
 * less {@link #fixedProfit}, in {@link #unit}s.
 *
 * <p>Everything is built in the order of ids, so the model, and with it the choice among equal
 * optima, does not depend on the order in which events came.
 */
final class Formulation {
  final LinearModel model = new LinearModel();

  /** The number of buyers plus the number of influencers. */
  final Sum headcount = new Sum();

  final Sum priceTotal = new Sum();

  private final Market market;
  private final Rules rules;
  private final Allowance allowance;
  private final long minorUnit;
  private final int[] free;
  private final Map<Integer, Party> parties = new LinkedHashMap<>();
  private final Sum spend = new Sum();

  /** By segment; empty unless prices are chosen here. */
  private final int[] prices;

  /** The common factor of all amounts. Small coefficients keep the solvers quick and right. */
  final long unit;

  final long fixedProfit;

  /** A customer whose gain or rules depend on the free ones. */
  private static final class Party {
    int buys;
    int influences;

    /** In micros, then in units. */
    Sum value = new Sum();
  }

  /**
   * @param table has every free customer at none
   * @param choosePrices whether shared prices are variables; then all customers must be free
   */
  Formulation(ActionTable table, int[] customers, Allowance allowance, boolean choosePrices) {
    this.market = table.market();
    this.rules = choosePrices ? Rules.widest(market) : table.rules();
    this.allowance = allowance;
    this.minorUnit = Micros.minorUnit(market.terms().currency());
    this.free = market.graph().sortedById(customers);
    for (int customer : free) {
      addFreeParty(table, customer);
    }
    addTies(table);
    addGroups(table);
    this.unit = commonFactor(choosePrices);
    this.prices = choosePrices ? addPrices() : new int[0];
    long profit = table.profit();
    long spent = table.spend();
    for (Map.Entry<Integer, Party> party : parties.entrySet()) {
      profit -= table.gain(party.getKey());
      spent -= table.draw(party.getKey());
      addCustomer(party.getKey(), party.getValue());
    }
    this.fixedProfit = profit;
    addAllowance(allowance.budget() - spent, allowance.influencers() - table.places());
  }

  /** The variables that decide actions. */
  IntList decisions() {
    IntList decisions = new IntArrayList();
    for (int customer : free) {
      decisions.add(party(customer).buys);
      if (party(customer).influences != ZERO) {
        decisions.add(party(customer).influences);
      }
    }
    return decisions;
  }

  /** Writes a solution's prices and actions into the table. */
  void read(long[] values, ActionTable table) {
    if (prices.length > 0) {
      long[] chosen = Arrays.stream(prices).mapToLong(price -> values[price] * unit).toArray();
      table.setRules(Rules.at(market, chosen));
    }
    for (int customer : free) {
      Party party = party(customer);
      boolean influences = party.influences != ZERO && values[party.influences] == 1;
      table.set(customer, influences ? INFLUENCE : values[party.buys] == 1 ? BUY : NONE);
    }
  }

  private Party party(int customer) {
    return Objects.requireNonNull(parties.get(customer));
  }

  private void addFreeParty(ActionTable table, int customer) {
    Party party = partyFor(table, customer);
    party.buys = model.binary();
    headcount.plus(1, party.buys);
    if (market.mayBePaid(customer)) {
      party.influences = model.binary();
      headcount.plus(1, party.influences);
      model.atMostZero(new Sum().plus(1, party.influences).plus(-1, party.buys));
    }
  }

  private Party partyFor(ActionTable table, int customer) {
    return parties.computeIfAbsent(
        customer,
        unseen -> {
          Party party = new Party();
          party.buys = table.action(customer) == NONE ? ZERO : ONE;
          party.influences = table.action(customer) == INFLUENCE ? ONE : ZERO;
          party.value.plus(table.value(customer));
          return party;
        });
  }

  private int acts(int customer) {
    return rules.acting() == INFLUENCE ? party(customer).influences : party(customer).buys;
  }

  private void addTies(ActionTable table) {
    PairRows links = market.graph().links();
    for (int customer : free) {
      int[] row = links.row(customer);
      for (int at = SocialGraph.FIRST_NEIGHBOUR; at < links.end(customer); at += 2) {
        long weight = market.weight(row[at + 1]);
        if (weight != 0 && market.isOpen(row[at])) {
          partyFor(table, row[at]).value.plus(weight, acts(customer));
        }
      }
    }
  }

  private void addGroups(ActionTable table) {
    PairRows memberships = market.graph().memberships();
    Map<Integer, IntList> freeMembers = new HashMap<>();
    for (int customer : free) {
      int[] row = memberships.row(customer);
      for (int at = 0; at < memberships.end(customer); at += 2) {
        freeMembers.computeIfAbsent(row[at], group -> new IntArrayList()).add(acts(customer));
      }
    }
    for (int group :
        market.graph().sortedById(freeMembers.keySet().stream().mapToInt(node -> node).toArray())) {
      int target = market.graph().group(group).target();
      IntList members = Objects.requireNonNull(freeMembers.get(group));
      for (int count = 1; count <= members.size() && market.isOpen(target); count++) {
        int acting = table.actingMembers(group) + count;
        long step = market.groupValue(group, acting) - market.groupValue(group, acting - 1);
        if (step != 0) {
          partyFor(table, target).value.plus(step, model.atLeast(count, members));
        }
      }
    }
  }

  private long commonFactor(boolean choosePrices) {
    long factor = market.terms().costMicros();
    factor = choosePrices || allowance.limitsSpend() ? gcd(factor, minorUnit) : factor;
    for (Map.Entry<Integer, Party> party : parties.entrySet()) {
      int customer = party.getKey();
      Sum value = party.getValue().value;
      factor = gcd(gcd(factor, value.constant), rules.low(customer));
      factor = market.mayBePaid(customer) ? gcd(factor, market.influenceCost(customer)) : factor;
      factor = gcd(factor, market.held(customer));
      factor = rules.isSequential() ? gcd(factor, market.base(customer)) : factor;
      factor = rules.high(customer) < Rules.NO_LIMIT ? gcd(factor, rules.high(customer)) : factor;
      factor = value.coefficients.longStream().reduce(factor, ArithmeticUtils::gcd);
    }
    return Math.max(factor, 1);
  }

  private int[] addPrices() {
    long floor = market.terms().floorPriceMicros() / unit;
    long aboveAll = Arrays.stream(free).mapToLong(market::mostValue).max().orElse(0) / unit + 1;
    long top = Math.max(floor, Math.min(aboveAll, Rules.listPrice(market.terms()) / unit));
    int[] variables = new int[market.segments()];
    IntStream.range(0, variables.length)
        .boxed()
        .sorted(Comparator.comparing(market::segmentName))
        .forEach(segment -> variables[segment] = model.variable(floor, top));
    for (int segment = 0; segment < variables.length; segment++) {
      if (segment > 1 && segment <= market.lastOrderedSegment()) {
        model.atMostZero(new Sum().plus(1, variables[segment - 1]).plus(-1, variables[segment]));
      }
    }
    Arrays.stream(variables).sorted().forEach(variable -> priceTotal.plus(1, variable));
    return variables;
  }

  private void addCustomer(int customer, Party party) {
    Sum value = new Sum().plus(party.value.constant / unit);
    for (int term = 0; term < party.value.size(); term++) {
      value.plus(party.value.coefficients.getLong(term) / unit, party.value.variables.getInt(term));
    }
    Sum low = new Sum().plus(rules.low(customer) / unit);
    Sum high = new Sum().plus(rules.high(customer) / unit);
    if (prices.length > 0 && !market.paysOpenPrice(customer)) {
      low = new Sum().plus(1, prices[market.segment(customer)]);
      high = low;
    }
    Sum quoted = rules.isSequential() ? new Sum().plus(market.base(customer) / unit) : value;
    addGain(customer, party, value, high);
    Sum shortfall = new Sum().plus(low).minus(quoted);
    unless(
        shortfall,
        new Sum().plus(1).plus(-1, party.buys).plus(1, rules.topsUp() ? party.influences : ZERO));
    unless(new Sum().plus(quoted).minus(high).plus(1), new Sum().plus(1, party.buys));
    if (allowance.limitsSpend() && party.influences != ZERO) {
      addDraw(publishedIncentive(customer, party, shortfall), market.held(customer) / unit);
    }
  }

  /** At least the customer's incentive, in whole minor units; 0 will do unless they influence. */
  private Sum publishedIncentive(int customer, Party party, Sum shortfall) {
    long reviewCost = market.influenceCost(customer);
    Sum least = new Sum().plus(Micros.roundUp(reviewCost, minorUnit) / unit, party.influences);
    if (!rules.topsUp() || most(shortfall) <= 0) {
      return least;
    }
    long step = minorUnit / unit;
    Sum published = new Sum().plus(least).plus(step, model.variable(0, most(shortfall) / step + 1));
    Sum uncovered =
        new Sum().plus(shortfall).plus(reviewCost / unit, party.influences).minus(published);
    unless(uncovered, new Sum().plus(1).plus(-1, party.influences));
    return published;
  }

  private void addDraw(Sum incentive, long held) {
    if (held == 0) {
      spend.plus(incentive);
    } else if (most(incentive) > held) {
      int beyondHold = model.variable(0, most(incentive) - held);
      model.atMostZero(new Sum().plus(incentive).plus(-held).plus(-1, beyondHold));
      spend.plus(1, beyondHold);
    }
  }

  private void addGain(int customer, Party party, Sum value, Sum high) {
    if (party.buys == ZERO) {
      return;
    }
    Sum paid = new Sum().plus(value.constant, party.buys);
    for (int term = 0; term < value.size(); term++) {
      int both = model.product(value.variables.getInt(term), party.buys);
      paid.plus(value.coefficients.getLong(term), both);
    }
    if (most(new Sum().plus(value).minus(high)) > 0) {
      long top = Math.min(most(value), most(high));
      long bottom = -most(new Sum().minus(value));
      int revenue = model.variable(Math.min(0, bottom), Math.max(0, top));
      model.atMostZero(new Sum().plus(1, revenue).minus(paid));
      model.atMostZero(new Sum().plus(1, revenue).plus(-top, party.buys));
      model.atMostZero(new Sum().plus(1, revenue).minus(high));
      paid = new Sum().plus(1, revenue);
    }
    model.objective.plus(paid).plus(-market.terms().costMicros() / unit, party.buys);
    model.objective.plus(-market.influenceCost(customer) / unit, party.influences);
  }

  private void addAllowance(long budget, int influencers) {
    if (allowance.limitsSpend()) {
      model.atMostZero(spend.plus(-Math.floorDiv(budget, unit)));
    }
    if (allowance.limitsInfluencers()) {
      Sum count = new Sum().plus(-influencers);
      Arrays.stream(free)
          .filter(market::needsPlace)
          .forEach(customer -> count.plus(1, party(customer).influences));
      model.atMostZero(count);
    }
  }

  /** Requires {@code sum ≤ 0} whenever the excuse, which is 0 or 1, is 0. */
  private void unless(Sum sum, Sum excuse) {
    long most = most(sum);
    if (most > 0) {
      model.atMostZero(new Sum().plus(sum).plus(-most, excuse));
    }
  }

  private long most(Sum sum) {
    long most = sum.constant;
    for (int term = 0; term < sum.size(); term++) {
      long coefficient = sum.coefficients.getLong(term);
      LongArrayList ends = coefficient > 0 ? model.uppers : model.lowers;
      most += coefficient * ends.getLong(sum.variables.getInt(term));
    }
    return most;
  }
}
