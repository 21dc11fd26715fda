package dev.ripple.pricing.engine;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.SlowSolve;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.Holding;
import dev.ripple.pricing.facts.ProductFacts;
import dev.ripple.pricing.incentive.Commitments;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Headroom;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Rules;
import dev.ripple.pricing.offer.Outbox;
import dev.ripple.pricing.offer.Quotes;
import dev.ripple.pricing.solver.Audience;
import dev.ripple.pricing.solver.Solver;
import dev.ripple.pricing.uncertain.learning.History;
import dev.ripple.pricing.work.Deadline;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one product's solver in step with its facts while it is on sale.
 *
 * <pre>{@code
 * OFF_SALE --terms--> NO_SOLVER --repair--> SOLVING --new terms, or much larger amounts--> NO_SOLVER
 *                      ^     |
 *            any event |     | repair: the amounts would overflow
 *                      |     v
 *                     TOO_LARGE                          any stage --the campaign ends--> OFF_SALE
 *
 * NO_SOLVER or SOLVING --anything throws--> HALTED --new terms, or a retry--> NO_SOLVER
 * }</pre>
 *
 * While it is solving, {@link Solver.State} says how far the offers have caught up.
 *
 * <p>A fault stops here, so that it harms no other product. The offers stay withdrawn until a new
 * solver has settled or come through a slow solve: else each retry would publish them for a moment.
 */
public final class Product {
  /** For a first slow solve that a repair with no deadline runs itself. */
  private static final Duration FIRST_SOLVE_LIMIT = Duration.ofSeconds(10);

  private enum Stage {
    OFF_SALE,
    NO_SOLVER,
    SOLVING,
    TOO_LARGE,
    HALTED
  }

  private final FactBook book;
  private final ProductFacts facts;
  private final Workshop workshop;
  private final Breakdown breakdown = new Breakdown();
  private final FaultWall wall = new FaultWall(this::fail);
  private final Commitments commitments;
  private final Outbox outbox;
  private @Nullable Audience audience;
  private @Nullable Solver solver;
  private @Nullable SnapshotSolve slowSolve;
  private Stage stage = Stage.OFF_SALE;

  /** The last status that a repair left. */
  private @Nullable CampaignStatus lastStatus;

  private @Nullable Campaign pricedTerms;

  Product(FactBook book, ProductFacts facts, Workshop workshop) {
    this.workshop = workshop;
    this.book = book;
    this.facts = facts;
    this.outbox = new Outbox(book.customers());
    this.commitments = new Commitments(book, facts);
  }

  public ProductFacts facts() {
    return facts;
  }

  Commitments commitments() {
    return commitments;
  }

  /** The market that the solver works on. There must be a repaired one. */
  public Market market() {
    return Objects.requireNonNull(solver).market();
  }

  /** Whether it has a campaign that has not ended. */
  boolean isLive() {
    return stage != Stage.OFF_SALE;
  }

  Outbox outbox() {
    return outbox;
  }

  /** Whether a fault keeps its offers withdrawn. */
  boolean hasFailed() {
    return breakdown.note() != null;
  }

  /** Whether it has failed, and no new try is under way. */
  boolean isHalted() {
    return stage == Stage.HALTED;
  }

  /** Takes in new terms, or that the campaign's end has come. */
  void termsChanged() {
    breakdown.forget();
    wall.guard(this::takeTerms);
  }

  void retryIfDue() {
    if (isHalted() && breakdown.nextTry() <= workshop.today) {
      retry();
    }
  }

  private void retry() {
    breakdown.tryBegins();
    wall.guard(this::takeTerms);
  }

  private void takeTerms() {
    Campaign terms = Objects.requireNonNull(facts.terms());
    boolean over = isOver();
    Campaign priced =
        terms.toBuilder()
            .time(0)
            .couponValidity(terms.learn() ? terms.couponValidity() : Duration.ofDays(1))
            .floorPriceMicros(Rules.wholeFloor(terms))
            .ended(over)
            .build();
    if (!priced.equals(pricedTerms)) {
      pricedTerms = priced;
      outbox.setPublish(priced.publish());
      audience = over ? null : new Audience(priced, facts, book, commitments);
      lastStatus = null;
      dropSolver(over ? Stage.OFF_SALE : Stage.NO_SOLVER);
    }
    commitments.followTerms(this::customerChanged);
  }

  /** When the live campaign ends; the end of time if it does not. */
  long endsAt() {
    Campaign terms = facts.terms();
    return terms == null || !isLive()
        ? Long.MAX_VALUE
        : Objects.requireNonNullElse(terms.endsAt(), Long.MAX_VALUE);
  }

  private boolean isOver() {
    Campaign terms = facts.terms();
    return terms == null
        || terms.ended()
        || (terms.endsAt() != null && terms.endsAt() <= workshop.today);
  }

  /** The time from which the clock alone changes the offers, claims aside. */
  long validUntil() {
    long retry = isHalted() ? breakdown.nextTry() : Long.MAX_VALUE;
    return Math.min(endsAt(), solver == null ? retry : solver.validUntil());
  }

  void historyChanged(int customer, Solver.Evidence kind) {
    noteEvidence(kind);
    if (pricedTerms != null && pricedTerms.learn()) {
      customerChanged(customer);
    }
  }

  /** Copies what a report needs. The product must have had a campaign. */
  public History history(long time) {
    return new History(book, facts, Objects.requireNonNull(facts.terms()), time, true);
  }

  void holdingChanged(int customer) {
    Holding holding = facts.holding(customer);
    noteEvidence(
        holding != null && holding.review() != null
            ? Solver.Evidence.REVIEW
            : Solver.Evidence.VALUATION_OR_ORDER);
    wall.guard(() -> commitments.update(customer));
    updateAllowance();
    customerChanged(customer);
  }

  private void noteEvidence(Solver.Evidence kind) {
    breakdown.factsChanged();
    Solver live = solver;
    if (live != null) {
      wall.guard(() -> live.historyChanged(kind));
    }
  }

  void updateAllowance() {
    Campaign terms = pricedTerms;
    if (terms != null && Allowance.applies(terms)) {
      tell(live -> live.setAllowance(Allowance.of(terms, commitments.budget())));
    }
  }

  void customerChanged(int customer) {
    tell(live -> live.refresh(customer));
    if (solver == null || !solver.market().isOpen(customer)) {
      outbox.mayLeave(customer);
    }
  }

  void advanceClock(long time) {
    commitments.setNow(time);
    Solver live = solver;
    if (live != null) {
      wall.guard(() -> live.advanceClock(time));
    }
    wall.guard(() -> commitments.markOverdue(this::holdingChanged));
  }

  /** Passes a change on to the solver, unless the amounts have outgrown it. */
  void tell(Consumer<Solver> change) {
    breakdown.factsChanged();
    pass(change);
  }

  private void pass(Consumer<Solver> change) {
    Solver live = solver;
    if (live == null) {
      stage = stage == Stage.TOO_LARGE ? Stage.NO_SOLVER : stage;
      return;
    }
    try {
      if (live.market().keepsHeadroom(facts.totalValuation())) {
        change.accept(live);
      } else {
        dropSolver(Stage.NO_SOLVER);
      }
    } catch (ArithmeticException overflow) {
      dropSolver(Stage.NO_SOLVER);
    } catch (RuntimeException | Error fault) {
      wall.stop(fault);
    }
  }

  boolean isRepaired() {
    return stage == Stage.OFF_SALE
        || stage == Stage.TOO_LARGE
        || isHalted()
        || repairedSolver() != null
        || isWaiting();
  }

  /** Returns false if the deadline came first. With none, there are offers afterwards. */
  boolean repair(Deadline deadline) {
    boolean done = repairLocally(deadline);
    if (!deadline.isLimited() && needsFirstSolve()) {
      solveHere(Method.AUTO, FIRST_SOLVE_LIMIT);
    }
    return done;
  }

  boolean isPriced() {
    return isRepaired() && !needsFirstSolve();
  }

  boolean needsFirstSolve() {
    return (isWaiting() || hasFailed()) && solver != null && !solver.isSettled();
  }

  private boolean repairLocally(Deadline deadline) {
    return wall.attempt(
        () -> {
          boolean done = repairSolver(deadline);
          if (hasFailed() && !isHalted() && done && (solver == null || solver.isSettled())) {
            breakdown.mended();
          }
          return done;
        },
        true);
  }

  private boolean repairSolver(Deadline deadline) {
    if (isRepaired() || audience == null || pricedTerms == null) {
      return true;
    }
    outbox.match();
    if (solver == null) {
      breakdown.tryBegins();
      Market market = new Market(book.graph(), pricedTerms, facts.totalValuation());
      if (market.headroom() == Headroom.NONE) {
        dropSolver(Stage.TOO_LARGE);
        return true;
      }
      solver = workshop.solverFor(market, book, facts, audience, outbox);
      solver.advanceClock(commitments.now());
      stage = Stage.SOLVING;
      solver.setAllowance(Allowance.of(pricedTerms, commitments.budget()));
    }
    try {
      return solver.repair(deadline);
    } catch (ArithmeticException overflow) {
      dropSolver(Stage.TOO_LARGE);
      return true;
    }
  }

  /** Null unless a slow solve is due and none is out. */
  @Nullable SlowSolve takeSlowSolve(Duration timeLimit) {
    Solver repaired = isWaiting() ? solver : repairedSolver();
    if (slowSolve != null || repaired == null || repaired.isSettled()) {
      return null;
    }
    wall.guard(() -> slowSolve = new SnapshotSolve(repaired, Method.AUTO, timeLimit));
    return slowSolve;
  }

  void adopt(SlowSolve solve) {
    SnapshotSolve done = slowSolve;
    if (done != null && done.equals(solve)) {
      slowSolve = null;
      takeAnswer(done);
    }
  }

  private void takeAnswer(SnapshotSolve done) {
    if (!done.isFor(solver)) {
      return;
    }
    Throwable fault = done.fault();
    if (fault != null) {
      fail(fault);
      return;
    }
    pass(live -> done.deliver());
    if (!isHalted()) {
      breakdown.mended();
    }
  }

  void solve(Method method, Duration timeLimit) {
    Deadline deadline = Deadline.after(timeLimit);
    if (isHalted()) {
      retry();
    } else if (solver != null) {
      wall.guard(solver::reopen);
    }
    repairLocally(Deadline.never());
    if (solver != null && (method != Method.AUTO || !solver.isSettled())) {
      solveHere(method, Duration.ofNanos((long) (deadline.secondsLeft() * 1e9)));
    }
  }

  private void solveHere(Method method, Duration timeLimit) {
    wall.guard(
        () -> {
          SnapshotSolve here = new SnapshotSolve(Objects.requireNonNull(solver), method, timeLimit);
          here.run();
          takeAnswer(here);
        });
    repairLocally(Deadline.never());
  }

  /** The product must be live. While a repair is due, the figures are the last that were read. */
  public CampaignStatus status() {
    if (!hasFailed()) {
      try {
        return IncentiveAccounts.notingExcess(solverStatus(), commitments.budget());
      } catch (RuntimeException | Error fault) {
        wall.stop(fault);
      }
    }
    return CampaignStatus.unsolved(Objects.requireNonNull(facts.terms()), false, breakdown.note());
  }

  private CampaignStatus solverStatus() {
    Campaign terms = Objects.requireNonNull(pricedTerms);
    Solver repaired = repairedSolver();
    if (repaired != null) {
      lastStatus = repaired.status();
      return lastStatus;
    }
    if (solver != null && isWaiting()) {
      return solver.status();
    }
    CampaignStatus last = lastStatus;
    boolean tooLarge = stage == Stage.TOO_LARGE;
    if (last == null || tooLarge) {
      return CampaignStatus.unsolved(terms, tooLarge, tooLarge ? Solver.TOO_LARGE : null);
    }
    return last.withSettled(false);
  }

  /** Null if the customer has none, or a repair is due. */
  @Nullable Offer offer(int customer) {
    Quotes quotes = quotes();
    try {
      return quotes == null ? null : quotes.offer(customer);
    } catch (RuntimeException | Error fault) {
      wall.stop(fault);
      return null;
    }
  }

  /** Null while there is none, or a fault keeps its offers withdrawn. */
  @Nullable Solver solver() {
    return hasFailed() ? null : solver;
  }

  @Nullable Audience audience() {
    return audience;
  }

  /** The terms as they are priced. The product must be live. */
  Campaign terms() {
    return Objects.requireNonNull(pricedTerms == null ? facts.terms() : pricedTerms);
  }

  @Nullable Quotes quotes() {
    Solver repaired = repairedSolver();
    return repaired == null || hasFailed() ? null : repaired.quotes();
  }

  /** Throws unless a repaired solver equals one built from scratch. */
  void check() {
    Optional.ofNullable(repairedSolver()).ifPresent(Solver::check);
  }

  /** Whether the customer should keep an offer. This needs no repair. */
  boolean isOpen(int customer) {
    Audience known = audience;
    return known != null
        && stage != Stage.TOO_LARGE
        && !hasFailed()
        && wall.attempt(() -> known.standing(customer).isOpen(), false);
  }

  private boolean isWaiting() {
    return solver != null && solver.state() == Solver.State.WAITING;
  }

  private @Nullable Solver repairedSolver() {
    return solver != null && solver.state() == Solver.State.REPAIRED ? solver : null;
  }

  /** Forgets all that was derived from the facts, since any of it may be half done. */
  private void fail(Throwable fault) {
    pricedTerms = null;
    audience = null;
    commitments.distrust();
    dropSolver(isOver() ? Stage.OFF_SALE : Stage.HALTED);
    if (isHalted()) {
      breakdown.record(fault, workshop.today);
    }
    workshop.faultListener.accept(facts.id(), fault);
  }

  private void dropSolver(Stage next) {
    solver = null;
    stage = next;
    outbox.allMayLeave();
    if (slowSolve != null) {
      slowSolve.cancel();
    }
  }
}
