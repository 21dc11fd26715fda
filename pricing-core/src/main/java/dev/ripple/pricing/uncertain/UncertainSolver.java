package dev.ripple.pricing.uncertain;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.ProductFacts;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Headroom;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Standing;
import dev.ripple.pricing.offer.Outbox;
import dev.ripple.pricing.offer.Quotes;
import dev.ripple.pricing.solver.Audience;
import dev.ripple.pricing.solver.Filling;
import dev.ripple.pricing.solver.Solver;
import dev.ripple.pricing.uncertain.demand.PlanQuotes;
import dev.ripple.pricing.uncertain.demand.PricePlan;
import dev.ripple.pricing.uncertain.demand.PublishedPrices;
import dev.ripple.pricing.uncertain.learning.Estimates;
import dev.ripple.pricing.uncertain.learning.History;
import dev.ripple.pricing.work.Deadline;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Prices valuations that are only estimates. A slow solve surveys the history and finds a plan. Its
 * answer starts a new market and plan, which events then repair locally until the next slow solve.
 */
public final class UncertainSolver implements Solver {
  private static final String OWN_METHOD =
      "the paper's methods need known valuations, so this uncertain campaign was priced by auto";

  private final FactBook book;
  private final ProductFacts facts;
  private final Campaign terms;
  private final Audience audience;
  private final Outbox outbox;
  private final Churn churn;

  private Market market;
  private @Nullable Filling filling;
  private @Nullable Survey survey;
  private @Nullable PricePlan plan;
  private @Nullable PlanQuotes quotes;
  private Allowance allowance = Allowance.UNLIMITED;
  private long now = Long.MIN_VALUE;

  /** Since the last snapshot. */
  private long viewChanges;

  private long orderChanges;
  private long reviewChanges;
  private boolean surveyDue;
  private boolean tooLarge;
  private @Nullable String note;

  public UncertainSolver(
      Market market, FactBook book, ProductFacts facts, Audience audience, Outbox outbox) {
    this.book = book;
    this.facts = facts;
    this.terms = market.terms();
    this.audience = audience;
    this.outbox = outbox;
    this.market = market;
    this.churn = new Churn(market);
    this.filling =
        new Filling(market, customer -> market.setStanding(customer, standing(customer)));
  }

  @Override
  public State state() {
    if (filling != null) {
      return State.BUILDING;
    }
    return plan == null ? State.WAITING : plan.isRepaired() ? State.REPAIRED : State.STALE;
  }

  @Override
  public boolean isSettled() {
    if (tooLarge || survey == null || plan == null || state() != State.REPAIRED) {
      return tooLarge;
    }
    long orders = reviewChanges + (survey.watchesOrders() ? orderChanges : 0);
    return !surveyDue
        && !plan.isDisturbed()
        && now < survey.validUntil()
        && viewChanges <= survey.viewsTolerated()
        && orders <= survey.ordersTolerated()
        && !churn.exceeds(plan.profit(), survey.delicate());
  }

  @Override
  public Market market() {
    return market;
  }

  @Override
  public void refresh(int customer) {
    Standing old = market.standing(customer);
    long version = market.version();
    market.setStanding(customer, standing(customer));
    if (version != market.version()) {
      churn.standingChanged(customer, old, market.standing(customer));
    }
  }

  @Override
  public void historyChanged(Evidence kind) {
    tooLarge = false;
    switch (kind) {
      case VIEW -> viewChanges++;
      case REVIEW -> reviewChanges++;
      case TRAITS -> orderChanges += terms.learn() ? 1 : 0;
      case VALUATION_OR_ORDER -> orderChanges++;
    }
  }

  @Override
  public void advanceClock(long time) {
    now = time;
  }

  /**
   * With no survey yet, it asks for the time at once: the first one should not go by an old clock.
   */
  @Override
  public long validUntil() {
    return survey == null ? now : Math.max(now, survey.validUntil());
  }

  @Override
  public void setAllowance(Allowance allowance) {
    this.allowance = allowance;
    if (plan != null) {
      plan.setAllowance(allowance);
    }
  }

  @Override
  public boolean repair(Deadline deadline) {
    if (filling != null) {
      if (!filling.advance(deadline)) {
        return false;
      }
      filling = null;
      churn.follow(market);
    }
    return plan == null || plan.repair(deadline);
  }

  @Override
  public SlowWork slowWork(Method method) {
    Market snapshot = market.snapshot();
    History history =
        new History(book, facts, Objects.requireNonNull(facts.terms()), now, terms.learn());
    Allowance allowed = allowance;
    PublishedPrices published = new PublishedPrices(postedPrices(), limitedIncentives());
    note = method == Method.AUTO ? null : OWN_METHOD;
    surveyDue = true;
    viewChanges = 0;
    orderChanges = 0;
    reviewChanges = 0;
    churn.reset();
    return new SlowWork() {
      private Survey.@Nullable Found found;

      @Override
      public void run(Deadline deadline) {
        found = Survey.of(snapshot, history, allowed, published, deadline);
      }

      @Override
      public void adopt(boolean complete) {
        start(Objects.requireNonNull(found));
        surveyDue = !complete || !allowed.equals(allowance);
      }
    };
  }

  @Override
  public void reopen() {
    surveyDue = true;
    tooLarge = false;
  }

  @Override
  public Quotes quotes() {
    return Objects.requireNonNull(quotes);
  }

  @Override
  public @Nullable Offer offerToStranger(String customerId) {
    Estimates estimates = survey == null ? null : survey.estimates();
    return estimates == null
        ? null
        : PlanQuotes.alone(
            estimates.terms(),
            customerId,
            estimates.valuationOfStranger(),
            estimates.nudge(customerId));
  }

  @Override
  public CampaignStatus status() {
    String unused = terms.learn() ? book.traits().note() : null;
    return unused == null ? planStatus() : planStatus().noting(unused);
  }

  private CampaignStatus planStatus() {
    if (plan == null) {
      return CampaignStatus.unsolved(terms, tooLarge, note);
    }
    return new CampaignStatus(
        terms.productId(),
        terms.currency(),
        CampaignStatus.Status.FEASIBLE,
        Math.round(plan.profit()),
        null,
        market.openCustomers(),
        plan.buyers(),
        plan.influencers(),
        market.owners(),
        plan.spend(),
        isSettled(),
        note);
  }

  @Override
  public void check() {
    Objects.requireNonNull(plan).check();
  }

  private void start(Survey.Found found) {
    Estimates estimates = found.survey().estimates();
    Market next =
        new Market(
            book.graph(), estimates == null ? terms : estimates.terms(), facts.totalValuation());
    if (next.headroom() == Headroom.NONE) {
      tooLarge = true;
      note = TOO_LARGE;
      return;
    }
    IntToDoubleFunction nudges =
        customer -> estimates == null ? 0 : estimates.nudge(book.graph().id(customer));
    PricePlan started =
        new PricePlan(
            next,
            found.survey().outlook(),
            allowance,
            found.solution(),
            new PricePlan.Quoting(nudges, outbox::mayChange));
    next.observe(started);
    survey = found.survey();
    market = next;
    plan = started;
    quotes = new PlanQuotes(started, outbox::published);
    filling =
        new Filling(
            next,
            customer -> {
              next.setStanding(customer, standing(customer));
              started.start(customer, found.solution(), outbox.published(customer));
            });
  }

  private Standing standing(int customer) {
    Standing standing = audience.standing(customer);
    Estimates estimates = survey == null ? null : survey.estimates();
    return estimates != null && standing.isOpen()
        ? standing.withValuation(estimates.valuation(customer, book, facts))
        : standing;
  }

  /** The shared prices that are out, by segment. */
  private Map<String, Long> postedPrices() {
    Map<String, Long> prices = new HashMap<>();
    for (int node = 0;
        terms.strategy() != Campaign.Strategy.PERSONALISED && node < book.graph().nodes();
        node++) {
      if (market.isOpen(node) && !market.paysOpenPrice(node)) {
        int customer = node;
        prices.computeIfAbsent(
            market.segmentName(market.segment(node)),
            segment -> {
              Offer out = outbox.published(customer);
              return out == null ? null : out.priceMicros();
            });
      }
    }
    return prices;
  }

  /** The plan's incentives are the latest. Before there is one, those from before a restart. */
  private long[] limitedIncentives() {
    long[] amounts = new long[allowance.isLimited() ? book.graph().nodes() : 0];
    for (int node = 0; node < amounts.length; node++) {
      if (plan != null) {
        amounts[node] = plan.incentive(node);
      } else {
        Offer out = outbox.published(node);
        amounts[node] = out == null ? 0 : out.incentiveMicros();
      }
    }
    return amounts;
  }
}
