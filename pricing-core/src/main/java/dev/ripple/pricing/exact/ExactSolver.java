package dev.ripple.pricing.exact;

import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.CampaignStatus.Status;
import dev.ripple.pricing.CampaignStatusBuilder;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.exact.relaxation.Multipliers;
import dev.ripple.pricing.exact.search.Search;
import dev.ripple.pricing.exact.table.Answer;
import dev.ripple.pricing.exact.table.ChoiceTable;
import dev.ripple.pricing.exact.table.SharedPrices;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.PriceOrder;
import dev.ripple.pricing.market.Rules;
import dev.ripple.pricing.offer.Outbox;
import dev.ripple.pricing.offer.Quotes;
import dev.ripple.pricing.solver.Audience;
import dev.ripple.pricing.solver.Filling;
import dev.ripple.pricing.solver.MarketSolver;
import dev.ripple.pricing.work.Deadline;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Prices known valuations: by a minimum cut, and by search where a cut cannot hold the rules. */
public final class ExactSolver implements MarketSolver {
  /** Up to this many open customers, every change gets a search, which often proves the best. */
  private static final int SMALL_MARKET = 1000;

  /** A larger market is searched again once its gap is this much wider than its last search's. */
  private static final double TOLERATED_DRIFT = 0.002;

  /** A gap may drift half of the way to this, so that it is searched before it gets there. */
  private static final double WIDEST_SETTLED_GAP = 0.01;

  private final Market market;
  private final Audience audience;
  private final Outbox outbox;
  private final LiveTable live;
  private final TableQuotes quotes;

  private final Filling filling;

  private boolean started;
  private long repairedVersion = -1;
  private boolean boundStale;

  /** The widest gap that needs no search; negative before the first one. */
  private double settledGap = -1;

  /** What the last slow solve proved; it holds until the market changes. */
  private @Nullable Proof proof;

  private record Proof(long version, long bound, boolean noTable, @Nullable String note) {}

  public ExactSolver(Market market, Audience audience, Outbox outbox) {
    this.market = market;
    this.audience = audience;
    this.outbox = outbox;
    this.filling = new Filling(market, this::refresh);
    this.live = new LiveTable(market, outbox);
    this.quotes = live.quotes;
  }

  @Override
  public Market market() {
    return market;
  }

  @Override
  public void refresh(int customer) {
    long before = market.version();
    market.setStanding(customer, audience.standing(customer));
    if (market.version() != before) {
      live.watch.standingChanged(customer);
    }
  }

  @Override
  public void setAllowance(Allowance allowance) {
    live.setAllowance(allowance);
  }

  @Override
  public State state() {
    if (!started) {
      return State.BUILDING;
    }
    return repairedVersion == market.version() && !boundStale ? State.REPAIRED : State.STALE;
  }

  @Override
  public boolean isSettled() {
    return state() == State.REPAIRED
        && (currentProof() != null || live.isTight() || isCloseEnough());
  }

  @Override
  public boolean repair(Deadline deadline) {
    if (!started && !start(deadline)) {
      return false;
    }
    if (repairedVersion != market.version()) {
      if (!live.repair(deadline)) {
        return false;
      }
      repairedVersion = market.version();
    } else if (boundStale && !live.repairBound(deadline)) {
      return false;
    }
    boundStale = false;
    updateFeasible();
    return true;
  }

  @Override
  public SlowWork slowWork(Method method) {
    Search search = new Search(live.table(), live.allowance(), live.multipliers());
    long version = market.version();
    return new SlowWork() {
      private @Nullable Answer answer;

      @Override
      public void run(Deadline deadline) {
        answer = search.run(method, deadline);
      }

      @Override
      public void adopt(boolean complete) {
        take(search, method, Objects.requireNonNull(answer), version, complete);
      }
    };
  }

  @Override
  public void reopen() {
    proof = null;
    settledGap = -1;
    repairedVersion = -1;
  }

  /**
   * @param version the market's when the search was made
   * @param complete whether the search ran to its end, so that another would do no better
   */
  private void take(Search search, Method method, Answer answer, long version, boolean complete) {
    boolean current = version == market.version();
    Multipliers tuned = search.tunedMultipliers();
    if (tuned != null && !(state() == State.REPAIRED && live.isTight())) {
      live.setMultipliers(tuned);
      boundStale = true;
    }
    // A feasible table that beats the bound shows a fault in a solver.
    boolean refuted = quotes.isFeasible() && live.table().profit() > answer.bound();
    if (current && refuted) {
      proof = new Proof(version, Answer.NO_BOUND, false, "the solver's proof failed its check");
      return;
    }
    ChoiceTable found = answer.table();
    if (found != null && complete && answer.bound() != Answer.NO_BOUND) {
      settledGap = settledGapAfter(CampaignStatus.gap(found.profit(), answer.bound()));
    }
    if (found != null) {
      live.consider(found.rules().on(market), found.choices(), current && answer.binding());
      if (method == Method.AUTO || answer.isProved()) {
        live.keepOffersOut();
      }
    }
    if (current && complete) {
      boolean noTable = found == null && answer.binding();
      proof = new Proof(version, answer.bound(), noTable, answer.note());
      live.reportChanges();
      updateFeasible();
    } else {
      repairedVersion = -1;
    }
  }

  @Override
  public Quotes quotes() {
    return quotes;
  }

  @Override
  public void check() {
    live.check();
  }

  @Override
  public CampaignStatus status() {
    ChoiceTable table = live.table();
    Proof proved = currentProof();
    long bound = Math.min(live.bound(), proved == null ? Answer.NO_BOUND : proved.bound());
    CampaignStatusBuilder status =
        CampaignStatus.unsolved(market.terms(), isSettled(), proved == null ? null : proved.note())
            .with()
            .upperBoundMicros(bound == Answer.INFEASIBLE ? null : bound)
            .openCustomers(market.openCustomers())
            .owners(market.owners());
    if (!quotes.isFeasible()) {
      return status
          .status(bound == Answer.INFEASIBLE ? Status.INFEASIBLE : Status.UNSOLVED)
          .build();
    }
    return status
        .status(table.profit() == bound ? Status.OPTIMAL : Status.FEASIBLE)
        .profitMicros(table.profit())
        .buyers(table.buyers())
        .influencers(table.influencers())
        .incentiveSpendMicros(table.roundedSpend())
        .build();
  }

  private boolean start(Deadline deadline) {
    if (!filling.advance(deadline) || !live.repairBound(deadline)) {
      return false;
    }
    if (Rules.choosesSharedPrices(market.terms()) && !live.table().rules().isPoint()) {
      live.sharePrices(SharedPrices.ignoringNetwork(market));
    }
    if (!live.repair(deadline)) {
      return false;
    }
    if (!live.isTight()) {
      resumePublished();
      live.keepOffersOut();
    }
    live.reportChanges();
    repairedVersion = market.version();
    started = true;
    return true;
  }

  /** Starts from the published offers. After a restart those usually came from a slow solve. */
  private void resumePublished() {
    ChoiceTable table = live.table();
    byte[] choices = table.choices();
    long[] prices = table.rules().lows();
    boolean[] priced = new boolean[prices.length];
    boolean any = false;
    for (int customer : market.open()) {
      Offer offer = outbox.published(customer);
      if (offer != null) {
        any = true;
        choices[customer] = live.publishedChoice(customer);
        if (offer.priceMicros() != null && !market.paysOpenPrice(customer)) {
          prices[market.segment(customer)] = offer.priceMicros();
          priced[market.segment(customer)] = true;
        }
      }
    }
    for (int segment = 1; segment <= market.lastOrderedSegment(); segment++) {
      prices[segment] =
          priced[segment] ? prices[segment] : PriceOrder.least(market, prices, segment);
    }
    if (any && !Rules.choosesSharedPrices(market.terms())) {
      live.consider(table.rules(), choices, false);
    } else if (any && PriceOrder.areAllowed(market, prices)) {
      live.consider(Rules.at(market, prices), choices, false);
    }
  }

  private static double settledGapAfter(double searchedGap) {
    double halfway = (searchedGap + WIDEST_SETTLED_GAP) / 2;
    return Math.min(searchedGap + TOLERATED_DRIFT, Math.min(halfway, WIDEST_SETTLED_GAP));
  }

  private boolean isCloseEnough() {
    return market.openCustomers() > SMALL_MARKET
        && quotes.isFeasible()
        && CampaignStatus.gap(live.table().profit(), live.bound()) <= settledGap;
  }

  private void updateFeasible() {
    Proof proved = currentProof();
    boolean now =
        live.table().isFeasible(live.allowance()) && (proved == null || !proved.noTable());
    if (now != quotes.isFeasible()) {
      quotes.setFeasible(now);
      live.watch.allChanged();
    }
  }

  private @Nullable Proof currentProof() {
    return proof != null && proof.version() == market.version() ? proof : null;
  }
}
