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
import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.plan.LivePlan;
import dev.ripple.pricing.uncertain.plan.PlanQuotes;
import dev.ripple.pricing.uncertain.plan.PlanSearch;
import dev.ripple.pricing.uncertain.plan.PublishedPrices;
import dev.ripple.pricing.work.Deadline;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Prices valuations that are only estimates. A slow solve surveys the history and finds a plan. Its
 * answer starts a new market and plan, which events then repair locally until the next slow solve.
 */
public final class UncertainSolver implements Solver {
  private static final String OWN_METHOD =
      "the paper's methods need known valuations, so this uncertain campaign was priced by auto";

  /**
   * What the solver has to price with.
   *
   * <pre>{@code
   * Building --filled--> Waiting --a slow solve's answer--> Building --filled--> Pricing
   *                                                            ^                    |
   *                                                            +--the next answer---+
   * }</pre>
   */
  private sealed interface Stage {}

  private record Building(Filling filling, Stage next) implements Stage {}

  private record Waiting() implements Stage {}

  /**
   * @param delicate whether a small event could make a quite different plan the best one
   */
  private record Pricing(Survey survey, LivePlan plan, PlanQuotes quotes, boolean delicate)
      implements Stage {}

  /**
   * What came of the last slow solve. While it is current, events may still add up to another.
   *
   * <pre>{@code
   * OUTDATED --adopted in full--> CURRENT --another starts, or reopen--> OUTDATED
   * OUTDATED --its estimates overflow--> TOO_LARGE --the same, or new evidence--> OUTDATED
   * }</pre>
   */
  private enum LastSolve {
    OUTDATED,
    CURRENT,
    TOO_LARGE
  }

  private final FactBook book;
  private final ProductFacts facts;
  private final Campaign terms;
  private final Audience audience;
  private final Outbox outbox;
  private final Churn churn;

  private Market market;
  private Stage stage;
  private LastSolve lastSolve = LastSolve.OUTDATED;
  private Allowance allowance = Allowance.UNLIMITED;
  private long now = Long.MIN_VALUE;

  /** Since the last snapshot. */
  private long viewChanges;

  private long orderChanges;
  private long reviewChanges;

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
    this.stage =
        new Building(
            new Filling(market, customer -> market.setStanding(customer, standing(customer))),
            new Waiting());
  }

  @Override
  public State state() {
    if (stage instanceof Pricing pricing) {
      return pricing.plan().isRepaired() ? State.REPAIRED : State.STALE;
    }
    return stage instanceof Building ? State.BUILDING : State.WAITING;
  }

  @Override
  public boolean isSettled() {
    if (lastSolve != LastSolve.CURRENT || !(stage instanceof Pricing pricing)) {
      return lastSolve == LastSolve.TOO_LARGE;
    }
    return pricing.plan().isRepaired()
        && !pricing.plan().isDisturbed()
        && pricing.survey().validity.holds(now, viewChanges, orderChanges, reviewChanges)
        && !churn.exceeds(pricing.plan().profit(), pricing.delicate());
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
    if (lastSolve == LastSolve.TOO_LARGE) {
      reopen();
    }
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
    Pricing pricing = pricing();
    return pricing == null ? now : Math.max(now, pricing.survey().validity.until());
  }

  @Override
  public void setAllowance(Allowance allowance) {
    this.allowance = allowance;
    Pricing pricing = pricing();
    if (pricing != null) {
      pricing.plan().setAllowance(allowance);
    }
  }

  @Override
  public boolean repair(Deadline deadline) {
    if (stage instanceof Building building) {
      if (!building.filling().advance(deadline)) {
        return false;
      }
      stage = building.next();
      churn.follow(market);
    }
    return !(stage instanceof Pricing pricing) || pricing.plan().repair(deadline);
  }

  @Override
  public SlowWork slowWork(Method method) {
    Market snapshot = market.snapshot();
    History history =
        new History(book, facts, Objects.requireNonNull(facts.terms()), now, terms.learn());
    Allowance allowed = allowance;
    Pricing pricing = pricing();
    PublishedPrices published =
        new PublishedPrices(
            market, allowance, pricing == null ? null : pricing.plan(), outbox::published);
    note = method == Method.AUTO ? null : OWN_METHOD;
    lastSolve = LastSolve.OUTDATED;
    viewChanges = 0;
    orderChanges = 0;
    reviewChanges = 0;
    churn.reset();
    return new SlowWork() {
      private @Nullable Survey survey;
      private PlanSearch.@Nullable Result found;

      @Override
      public void run(Deadline deadline) {
        survey = new Survey(snapshot, history);
        found =
            PlanSearch.run(
                survey.restate(snapshot, history),
                survey.expectations,
                allowed,
                published,
                deadline);
      }

      @Override
      public void adopt(boolean complete) {
        lastSolve = complete && allowed.equals(allowance) ? LastSolve.CURRENT : LastSolve.OUTDATED;
        start(Objects.requireNonNull(survey), Objects.requireNonNull(found));
      }
    };
  }

  @Override
  public void reopen() {
    lastSolve = LastSolve.OUTDATED;
  }

  @Override
  public Quotes quotes() {
    return Objects.requireNonNull(pricing()).quotes();
  }

  @Override
  public @Nullable Offer offerToStranger(String customerId) {
    Pricing pricing = pricing();
    return pricing == null ? null : pricing.survey().offerToStranger(customerId);
  }

  @Override
  public CampaignStatus status() {

    Pricing pricing = pricing();
    CampaignStatus status =
        pricing == null
            ? CampaignStatus.unsolved(terms, lastSolve == LastSolve.TOO_LARGE, note)
            : pricing.plan().status(isSettled(), note);
    String unused = terms.learn() ? book.traits().note() : null;
    return unused == null ? status : status.noting(unused);
  }

  @Override
  public void check() {
    Objects.requireNonNull(pricing()).plan().check();
  }

  /** What it prices with, or will once its market is filled; null before the first answer. */
  private @Nullable Pricing pricing() {
    Stage filled = stage instanceof Building building ? building.next() : stage;
    return filled instanceof Pricing pricing ? pricing : null;
  }

  private void start(Survey survey, PlanSearch.Result found) {
    Market next = new Market(book.graph(), survey.terms, facts.totalValuation());
    if (next.headroom() == Headroom.NONE) {
      lastSolve = LastSolve.TOO_LARGE;
      note = TOO_LARGE;
      return;
    }
    LivePlan plan =
        new LivePlan(
            next,
            survey.expectations,
            allowance,
            found.solution(),
            customer -> survey.nudge(book.graph().id(customer)),
            outbox::mayChange);
    next.observe(plan);
    market = next;
    Filling filling =
        new Filling(
            next,
            customer -> {
              next.setStanding(customer, standing(customer));
              plan.start(customer, found.solution(), outbox.published(customer));
            });
    stage =
        new Building(
            filling,
            new Pricing(survey, plan, new PlanQuotes(plan, outbox::published), found.delicate()));
  }

  private Standing standing(int customer) {
    Standing stated = audience.standing(customer);
    Pricing pricing = pricing();
    return pricing == null
        ? stated
        : pricing.survey().estimate(customer, stated, node -> History.profile(node, book, facts));
  }
}
