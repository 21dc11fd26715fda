package dev.ripple.pricing.uncertain.demand;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.MarketObserver;
import dev.ripple.pricing.work.Deadline;
import dev.ripple.pricing.work.NodeQueue;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a plan while its market changes. A customer who is looked at takes their best offer, given
 * their friends. The change is passed on only if it is large enough to move a price.
 */
public final class PricePlan implements MarketObserver {
  /** The share of the scale by which a customer's value or worth may be out of date. */
  private static final double SLACK = 0.004;

  /** A slow solve works this much more finely than a repair. */
  private static final double SEARCH_FINENESS = 0.25;

  /** Best replies can loop. After this many rounds incentives stay put, and steps shrink. */
  static final int FREE_ROUNDS = 40;

  private static final int MOST_ROUNDS = 400;
  private static final double DAMPING = 0.95;
  private static final int SHEDDING_SAMPLE = 256;

  final Market market;
  final Expectations outlook;
  final PriceGrid grid;
  final PostedPrices posted;
  final SaleChooser chooser;
  final Exchange exchange;
  final GroupEffects groups;
  final QuotedOffers board;
  final boolean sequential;

  /** Null in a slow solve, whose offers nobody sees. */
  private final @Nullable Quoting quoting;

  private final Forecaster forecaster;
  private final double fineness;
  private double leastChange;
  private int capacity;
  private int round;
  private int leftInRound;
  private int lastRounds;

  /** In a slow solve, each node's place in the order of ids. */
  private int @Nullable [] ranks;

  private boolean granting;
  private boolean disturbed;

  /**
   * How a plan's offers go out.
   *
   * @param nudges what to add to each customer's best price
   * @param onChange hears each customer whose offer may have changed
   */
  public record Quoting(IntToDoubleFunction nudges, IntConsumer onChange) {}

  /** A plan that publishes. Have the market observe it, and {@link #start} each customer. */
  public PricePlan(
      Market market, Expectations outlook, Allowance allowance, Solution start, Quoting quoting) {
    this(market, outlook, allowance, start.postedPrices, quoting, 1);
    // A plan that rested only under damping would loop again, so it is first taken as it is.
    this.round = start.rounds > FREE_ROUNDS ? MOST_ROUNDS : 0;
  }

  PricePlan(Market market, Expectations outlook, Allowance allowance) {
    this(market, outlook, allowance, Map.of(), null, SEARCH_FINENESS);
  }

  private PricePlan(
      Market market,
      Expectations outlook,
      Allowance allowance,
      Map<String, Long> postedPrices,
      @Nullable Quoting quoting,
      double fineness) {
    this.market = market;
    this.outlook = outlook;
    this.quoting = quoting;
    this.sequential = market.terms().timing() == Campaign.Timing.SEQUENTIAL;
    this.grid = new PriceGrid(market.terms());
    this.posted = new PostedPrices(market, grid, postedPrices);
    this.chooser = new SaleChooser(market, outlook, grid, posted);
    this.exchange = new Exchange(market);
    this.groups = new GroupEffects(market, exchange);
    this.board = new QuotedOffers(market, chooser, grid, allowance);
    this.forecaster = new Forecaster(chooser);

    this.fineness = fineness;
    this.granting = quoting == null && !allowance.isLimited();
    grow();
  }

  /** The expected profit if each open customer comes once more. */
  public double profit() {
    return exchange.profit();
  }

  public int buyers() {
    return board.buyers();
  }

  public int influencers() {
    return board.influencers();
  }

  public long incentive(int customer) {
    return board.incentive(customer);
  }

  public long spend() {
    return board.spend();
  }

  /** Whether something has happened that local work cannot be trusted to get right. */
  public boolean isDisturbed() {
    return disturbed;
  }

  public boolean isRepaired() {
    return exchange.due().isEmpty() && exchange.dueGroups().isEmpty() && !board.isOverdrawn();
  }

  /** Starts a customer where the solution has them, holding the offer that is out, if any. */
  public void start(int customer, Solution start, @Nullable Offer published) {
    if (customer < start.sways.length) {
      place(customer, start.sways[customer], start.slopes[customer]);
    }
    Long price = published == null ? null : published.priceMicros();
    long out = published == null ? 0 : published.incentiveMicros();
    long planned = start.incentive(customer);
    if (planned == 0 && market.held(customer) > 0 && market.mayBePaid(customer)) {
      // The solution may be older than the hold.
      planned = out;
    }
    // Under a limit, or where friends' prices count on it, the solution says who is paid.
    boolean binding =
        board.allowance().isLimited()
            || (!sequential
                && !board.isWobble(out, planned, SaleChooser.scaleOf(market, customer)));
    if (market.isOpen(customer)) {
      long incentive = market.terms().incentives() ? (binding ? planned : out) : 0;
      board.set(
          customer, price == null || incentive != out ? QuotedOffers.NO_PRICE : price, incentive);
    }
  }

  public void setAllowance(Allowance allowance) {
    Allowance old = board.allowance();
    disturbed |= allowance.budget() > old.budget() || allowance.influencers() > old.influencers();
    board.setAllowance(allowance);
  }

  /** Returns false if the deadline came first. */
  public boolean repair(Deadline deadline) {
    leastChange = fineness * leastChange(market, exchange.perStrength());
    NodeQueue due = exchange.due();
    while (!isRepaired()) {
      if (leftInRound > 0) {
        leftInRound--;
        look(due.poll());
      } else if (!exchange.dueGroups().isEmpty()) {
        // Before each round, or customers would go by groups that lag behind their members.
        groups.update(exchange.dueGroups().poll());
      } else {
        if (due.isEmpty()) {
          shed();
        }
        leftInRound = due.size();
        round++;
        sortDue();
      }
      if (deadline.passedAfterStep() && !isRepaired()) {
        return false;
      }
    }
    lastRounds = round;
    round = 0;
    leftInRound = 0;
    // The first repair keeps the solution's grants, so that the order of nodes cannot change them.
    granting |= quoting != null;
    return true;
  }

  /** Throws unless the sums equal those that the sways and slopes give from scratch. */
  public void check() {
    PricePlan fresh = new PricePlan(market, outlook, board.allowance());
    int nodes = market.graph().nodes();
    for (int node = 0; node < nodes; node++) {
      fresh.place(node, exchange.sway(node), exchange.slope(node));
    }
    IntStream.range(0, nodes).filter(market::isGroup).forEach(fresh.groups::update);
    for (int customer : market.open()) {
      double allowed = 1 + 1e-5 * exchange.perStrength() * market.graph().totalStrength();
      if (Math.abs(fresh.exchange.expected(customer) - exchange.expected(customer)) > allowed
          || Math.abs(fresh.exchange.worth(customer) - exchange.worth(customer)) > allowed
          || !Double.isFinite(profit())) {
        throw new IllegalStateException(
            "the plan for " + market.graph().id(customer) + " differs from one from scratch");
      }
    }
  }

  /** The value that the customer's price goes by. */
  double quotedValue(int customer) {
    return (double) market.base(customer) + (sequential ? 0 : exchange.expected(customer));
  }

  /** What the customer's influence is worth, counting only friends who still come. */
  double worth(int customer) {
    return exchange.worth(customer) * outlook.visitChance();
  }

  double nudge(int customer) {
    return quoting == null ? 0 : quoting.nudges().applyAsDouble(customer);
  }

  /** The sway of a customer who is sure to buy with this factor. */
  double swayOf(double factor) {
    return sequential ? factor * outlook.visitChance() / 2 : factor;
  }

  void place(int customer, double sway, double slope) {
    exchange.passSway(customer, sway);
    exchange.passSlope(customer, slope);
    exchange.due().add(customer);
  }

  /** Makes each round go by these ranks, so that the order of events cannot change the result. */
  void keepOrder(int[] nodeRanks) {
    ranks = nodeRanks;
  }

  Solution save() {
    int nodes = market.graph().nodes();
    float[] sways = new float[nodes];
    float[] slopes = new float[nodes];
    long[] incentives = new long[market.terms().incentives() ? nodes : 0];
    for (int node = 0; node < nodes; node++) {
      sways[node] = (float) exchange.sway(node);
      slopes[node] = (float) exchange.slope(node);
    }
    Arrays.setAll(incentives, board::incentive);
    return new Solution(sways, slopes, incentives, posted.byName(), profit(), lastRounds);
  }

  @Override
  public void grow() {
    if (capacity < market.graph().nodeCapacity()) {
      capacity = market.graph().nodeCapacity();
      exchange.grow(capacity);
      board.grow(capacity);
    }
  }

  @Override
  public void opennessChanged(int customer) {}

  @Override
  public void valueChanged(int customer) {
    exchange.due().add(customer);
  }

  @Override
  public void tieChanged(int from, int to, int arc, long oldStrength) {
    exchange.tieChanged(from, to, arc, oldStrength);
  }

  @Override
  public void groupChanged(int group) {
    exchange.dueGroups().add(group);
  }

  @Override
  public void groupLeft(int group) {
    groups.update(group);
  }

  private void sortDue() {
    int[] order = ranks;
    if (order != null) {
      NodeQueue due = exchange.due();
      long[] ranked = new long[due.size()];
      for (int at = 0; at < ranked.length; at++) {
        int node = due.poll();
        ranked[at] = ((long) order[node] << 32) | node;
      }
      LongArrays.radixSort(ranked);
      Arrays.stream(ranked).forEach(one -> due.add((int) one));
    }
  }

  private void look(int customer) {
    if (!market.isOpen(customer)) {
      board.set(customer, QuotedOffers.NO_PRICE, 0);
      exchange.passSway(customer, market.isPromised(customer) ? outlook.paidFactor() : 0);
      exchange.passSlope(customer, 0);
      exchange.settle(customer, 0, Double.POSITIVE_INFINITY);
      return;
    }
    chooser.focusOn(customer);
    requote(customer);
    double value = (double) market.base(customer) + exchange.expected(customer);
    if (!sequential) {
      forecaster.simultaneous(value, worth(customer), board.incentive(customer));
    } else if (board.allowance().isLimited()) {
      forecaster.sequential(
          value, exchange.swing(customer), worth(customer), board.incentive(customer));
    } else {
      forecaster.sequential(value, exchange.swing(customer), worth(customer));
    }
    double sway = swayOf(forecaster.factor);
    if (round < MOST_ROUNDS) {
      passOn(customer, sway, forecaster.slope);
    }
    // Counting what is not passed on yet keeps the profit's error to the second order.
    double unpassed = exchange.worth(customer) * (sway - exchange.sway(customer));
    exchange.settle(customer, forecaster.gain + unpassed, SLACK * fineness * chooser.scale());
  }

  private void requote(int customer) {
    boolean limited = board.allowance().isLimited();
    // A slow solve needs quotes only where the plan follows their incentives.
    if (quoting == null && (!market.terms().incentives() || sequential)) {
      return;
    }
    long before = board.incentive(customer);
    boolean mayGrant = (sequential && !limited) || (granting && round <= FREE_ROUNDS);
    board.requote(customer, quotedValue(customer), worth(customer), nudge(customer), mayGrant);
    disturbed |= limited && granting && board.incentive(customer) != before;
    if (quoting != null) {
      quoting.onChange().accept(customer);
    }
  }

  private void passOn(int customer, double sway, double slope) {
    boolean damped = round > FREE_ROUNDS;
    double swayStep = (sway - exchange.sway(customer)) * (damped ? 0.5 : 1);
    double slopeStep =
        (slope - exchange.slope(customer))
            * (damped ? 0.5 * Math.pow(DAMPING, round - FREE_ROUNDS) : 1);
    boolean swayMoves = Math.abs(swayStep) > leastChange;
    boolean slopeMoves = Math.abs(slopeStep) > 2 * leastChange;
    if (swayMoves) {
      exchange.passSway(customer, exchange.sway(customer) + swayStep);
    }
    if (slopeMoves) {
      exchange.passSlope(customer, exchange.slope(customer) + slopeStep);
    }
    if (damped && (swayMoves || slopeMoves)) {
      exchange.due().add(customer);
      disturbed |= granting;
    }
  }

  /** Takes back the grant that earns least for what it uses, among a sample. */
  private void shed() {
    boolean overBudget = board.isOverBudget();
    int weakest = -1;
    double least = Double.POSITIVE_INFINITY;
    IntIterator granted = board.granted().iterator();
    for (int left = SHEDDING_SAMPLE; left > 0 && granted.hasNext(); ) {
      int customer = granted.nextInt();
      if (!overBudget && !market.needsPlace(customer)) {
        continue;
      }
      left--;
      long amount = board.incentive(customer);
      chooser.focusOn(customer);
      double payback =
          board.benefit(quotedValue(customer), worth(customer), amount)
              / (overBudget ? (double) market.draw(customer, amount) : 1);
      if (payback < least) {
        least = payback;
        weakest = customer;
      }
    }
    board.set(weakest, QuotedOffers.NO_PRICE, 0);
    exchange.due().add(weakest);
    disturbed = true;
  }

  /**
   * A sway's error is multiplied by all the ties to a friend, so strong ties need a finer limit.
   */
  private static double leastChange(Market market, double perStrength) {
    SocialGraph graph = market.graph();
    double pull =
        perStrength * graph.totalStrength() / Math.max(1, market.openCustomers() + market.owners());
    double scale = Logistic.scaleOf((double) market.terms().valuationSpreadMicros());
    return Math.max(1e-5, Math.min(0.01 * scale / Math.max(1, pull), 1.5e-3));
  }
}
