package dev.ripple.pricing.uncertain.live;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Fact;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.ReportScope;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.ProductFacts;
import dev.ripple.pricing.solver.Solver;
import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.learning.Fit;
import dev.ripple.pricing.uncertain.learning.Footfall;
import dev.ripple.pricing.uncertain.learning.FriendsTastes;
import dev.ripple.pricing.uncertain.model.Buildup;
import dev.ripple.pricing.uncertain.model.Clientele;
import dev.ripple.pricing.uncertain.model.Demand;
import dev.ripple.pricing.uncertain.model.DemandModel;
import dev.ripple.pricing.uncertain.model.Lesson;
import dev.ripple.pricing.uncertain.model.ModelFormat;
import dev.ripple.pricing.uncertain.model.Priors;
import dev.ripple.pricing.uncertain.model.ProductBelief;
import dev.ripple.pricing.uncertain.model.ShopBelief;
import dev.ripple.pricing.uncertain.model.Weeks;
import dev.ripple.pricing.uncertain.report.Extent;
import dev.ripple.pricing.uncertain.report.Reporter;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one product's {@link DemandModel} up to date, and says when it needs another fit. It goes
 * on after the campaign has ended, since other products still learn from it.
 *
 * <pre>{@code
 * NO MODEL --fit--> FITTED --enough has changed, or the shop has moved--> DUE --fit--> FITTED
 * a restart --> STORED --recall--> FITTED
 * }</pre>
 *
 * A stored model prices at once. Recalling only adds what friends' visits say, which is not stored.
 */
public final class Learner {
  /** About so many customers can be copied in the time that one viewer's history takes. */
  private static final int NODES_COPIED_PER_VIEWER = 20;

  /** A fit is made again when this share of its visits, or of its sales, has changed. */
  private static final double TOLERANCE = 0.01;

  /** By {@link ProductBelief#distanceFromFit}. The likelihood's error goes with the square. */
  private static final double FAR = 0.1;

  /** By {@link Clientele#driftTo}. */
  private static final double MOST_DRIFT = 0.1;

  /** After so many fits that only follow the shop, each further one needs twice the reason. */
  private static final int PATIENT_ROUNDS = 8;

  /** The clock is not asked for more often than this, unless the shop is exacting. */
  private static final long CLOCK_STEP_MILLIS = 2000;

  private final Shop shop;
  private final FactBook book;
  private final ProductFacts facts;
  private final Runnable onChange;
  private @Nullable DemandModel model;
  private @Nullable Lesson lesson;
  private @Nullable FriendsTastes friends;
  private @Nullable Footfall footfall;
  private @Nullable Demand demand;

  /** What the demand was worked out from; null if it has to be again. */
  private @Nullable ShopBelief shopOfDemand;

  private double distance;
  private double drift;

  /** The share of the evidence that has changed since the last snapshot. */
  private double stake;

  /** The share that only a fit under way has, or one that failed. */
  private double stakeInFit;

  private int rounds;
  private boolean gaveUp;
  private long now = Long.MIN_VALUE;
  private long visitsHoldUntil = Long.MAX_VALUE;
  private long habitsHoldUntil = Long.MAX_VALUE;
  private long nextDecidedAt = Long.MAX_VALUE;

  /**
   * @param onChange hears that prices may have changed
   */
  public Learner(Shop shop, FactBook book, ProductFacts facts, Runnable onChange) {
    this.shop = shop;
    this.book = book;
    this.facts = facts;
    this.onChange = onChange;
  }

  public String productId() {
    return facts.id();
  }

  public boolean isLearning() {
    Campaign terms = facts.terms();
    return terms != null && terms.learn();
  }

  public void restore(Fact.Model stored) {
    model = ModelFormat.model(stored.bytes()).orElse(null);
    shop.restored();
  }

  /** Starts from what another has learnt, on a snapshot of its facts. */
  public void copyFrom(Learner other) {
    model = other.model;
    friends = other.friends;
    footfall = other.footfall;
  }

  public void termsChanged() {
    if (isLearning()) {
      shop.add(this);
    } else {
      shop.remove(this);
    }
    lesson = null;
    if (model != null && isLearning() && !suitsTerms(model)) {
      demand = null;
      shopOfDemand = null;
    }
    changed(1);
  }

  /** One visit may have changed. */
  public void visitChanged() {
    changed(1.0 / Math.max(1, model == null ? 0 : model.traffic().visits()));
  }

  /** One order, review or valuation has changed. */
  public void saleChanged() {
    DemandModel.Traffic traffic = model == null ? null : model.traffic();
    changed(
        1.0
            / Math.max(
                1,
                traffic == null
                    ? 0
                    : Math.min(traffic.sales(), traffic.visits() - traffic.sales())));
  }

  public void advanceClock(long time) {
    now = time;
  }

  /** After a fault: the same facts would only give it again. */
  public void giveUp() {
    gaveUp = true;
    shop.caughtUp(this);
  }

  /** Makes another try, after a fault. */
  public void retry() {
    gaveUp = false;
  }

  /** Whether a fit, or the recall after a restart, is due. It is until its result is adopted. */
  public boolean isDue() {
    DemandModel last = model;
    return isLearning()
        && !gaveUp
        && (last == null
            || friends == null
            || stake >= TOLERANCE
            || stakeInFit > 0
            || isBehindShop()
            || (now > last.clock() && now >= holdsUntil()));
  }

  /** Whether prices wait for that. */
  public boolean awaitsFirstFit() {
    return isDue() && (friends == null || demand() == null);
  }

  /** Whether nothing is due, and the demand has taken in what the shop knows. */
  boolean isSettled() {
    return !isDue() && shop.hasCaughtUp(this);
  }

  /**
   * The time from which the clock alone makes a fit due. A first fit should not go by an old one.
   */
  public long validUntil() {
    if (!isLearning() || gaveUp) {
      return Long.MAX_VALUE;
    }
    long until = model == null ? now : Math.max(now, holdsUntil());
    return shop.isExacting() || now == Long.MIN_VALUE || until == Long.MAX_VALUE
        ? until
        : Micros.roundUp(Math.max(until, now + 1), CLOCK_STEP_MILLIS);
  }

  /** Takes in what the shop now believes. That costs no look at any visit. */
  public void followShop() {
    shop.caughtUp(this);
    DemandModel last = model;
    if (last == null || !isLearning() || !suitsTerms(last)) {
      demand = null;
      shopOfDemand = null;
      return;
    }
    Clientele clientele = shop.clientele().without(last.regressors().leaks());
    drift = last.regressors().clientele().driftTo(clientele);
    boolean alone = Priors.learnsAlone(terms(), last.regressors().anyValuation());
    if (shopOfDemand == null || (!alone && !shopOfDemand.equals(shop.belief()))) {
      shopOfDemand = shop.belief();
      ProductBelief belief = new ProductBelief(last, terms(), shopOfDemand);
      distance = belief.distanceFromFit();
      demand = new Demand(belief, terms());
      onChange.run();
    }
  }

  /** Takes the snapshot for what {@link #isDue}. */
  public Solver.SlowWork work(Runnable giveWay) {
    History history = new History(book, facts, now, true, giveWay);
    boolean recalls = model != null && friends == null && suitsTerms(model);
    stakeInFit += recalls ? 0 : stake;
    stake = 0;
    return recalls ? recall(history, Objects.requireNonNull(model)) : fit(history, stakeInFit);
  }

  /** Takes the snapshot for a report. The product must have had a campaign, learning or not. */
  public Supplier<Reporter.Findings> prepareReport(long time, ReportScope scope) {
    Supplier<Reported> snapshot = snapshot(time, scope);
    Clientele clientele = shop.clientele();
    Supplier<Lesson> whole = shop.wholeLesson();
    Lesson own = lesson();
    DemandModel last = model;
    return () -> {
      Reported reported = snapshot.get();
      return Reporter.report(
          reported.history,
          reported.extent,
          clientele,
          own == null ? whole.get() : whole.get().plus(-1, own),
          last);
    };
  }

  private record Reported(History history, Extent extent) {
    Reported(FactBook book, ProductFacts facts, long time, ReportScope scope) {
      this(new History(book, facts, time, true), new Extent(scope, book, facts));
    }
  }

  /**
   * The shard waits meanwhile. So a product that many have seen only has the book's arrays copied,
   * and its viewers' ties are looked up later.
   */
  private Supplier<Reported> snapshot(long time, ReportScope scope) {
    if ((long) facts.views().viewers().size() * NODES_COPIED_PER_VIEWER < book.graph().nodes()) {
      Reported now = new Reported(book, facts, time, scope);
      return () -> now;
    }
    FactBook copy = book.snapshot(facts.id());
    ProductFacts product = copy.product(facts.id());
    return () -> new Reported(copy, product, time, scope);
  }

  /** What the product has told the shop; null if it has nothing to tell. */
  public @Nullable Lesson lesson() {
    if (lesson == null && model != null && isLearning()) {
      lesson = model.lesson(terms());
    }
    return lesson;
  }

  /** Null until there is a model. It may not have taken in the shop's last change yet. */
  @Nullable Demand demand() {
    if (demand == null && model != null) {
      followShop();
    }
    return demand;
  }

  /** Null until the first fit, or the recall after a restart. */
  @Nullable FriendsTastes friends() {
    return friends;
  }

  /** Null as long as {@link #friends} is. */
  @Nullable Footfall footfall() {
    return footfall;
  }

  void insist() {
    stake = stake > 0 ? Math.max(stake, TOLERANCE) : 0;
  }

  boolean isBehindShop() {
    double far = Math.scalb(FAR * shop.leeway(), Math.max(0, rounds - PATIENT_ROUNDS));
    return !gaveUp && (distance > far || drift > MOST_DRIFT * shop.leeway());
  }

  /** A model of another currency, or with a trait that is excluded now, sets no price. */
  private boolean suitsTerms(DemandModel fitted) {
    Campaign terms = terms();
    return fitted.currency().equals(terms.currency())
        && fitted.regressors().clientele().traits().stream()
            .noneMatch(column -> terms.excludes(column.name()));
  }

  private long holdsUntil() {
    // Visit rates matter only for the sake of friends, and the time that is left for exploring too.
    boolean goesByHabits = terms().endsAt() != null || (demand != null && demand.pull > 0);
    long until = goesByHabits ? Math.min(visitsHoldUntil, habitsHoldUntil) : visitsHoldUntil;
    return nextDecidedAt <= shop.insistedAt() ? Math.min(until, nextDecidedAt) : until;
  }

  private void changed(double share) {
    stake += share;
    gaveUp = false;
  }

  private Solver.SlowWork fit(History history, double atStake) {
    Clientele clientele = shop.clientele();
    ShopBelief belief = shop.belief();
    DemandModel before = model;
    Buildup buildup =
        demand == null ? Buildup.diluted(history.terms.dilutionMicros()) : demand.buildup;
    boolean follows = isBehindShop();
    return Solver.SlowWork.of(
        () -> new Fit(history, clientele, belief, before, buildup),
        fit -> {
          Fact.Model stored =
              new Fact.Model(Math.max(0, history.now), facts.id(), ModelFormat.toBytes(fit.model));
          book.keep(stored);
          model = fit.model;
          stakeInFit = 0;
          lesson = null;
          shopOfDemand = null;
          friends = fit.friends;
          footfall = fit.footfall;
          rounds = follows && atStake == 0 ? rounds + 1 : 0;
          visitsHoldUntil =
              Math.min(
                  Weeks.nextStart(history.now),
                  fit.visits.decidedAfter((int) (TOLERANCE * fit.visits.decided)));
          habitsHoldUntil = fit.habits.validity().until();
          nextDecidedAt = fit.visits.decidedAfter(0);
          shop.fitted(
              fit.visits.decided * (follows ? 1 : Math.max(TOLERANCE, Math.min(atStake, 1))));
          followShop();
        });
  }

  private Solver.SlowWork recall(History history, DemandModel stored) {
    return Solver.SlowWork.of(
        () -> Fit.recall(history, stored),
        recalled -> {
          friends = recalled.friends();
          footfall = recalled.footfall();
          stake += stored.traffic().shareChangedIn(recalled.traffic());
          visitsHoldUntil =
              Math.min(
                  Weeks.nextStart(stored.clock()),
                  recalled.visits().decidedAfter((int) (TOLERANCE * recalled.visits().decided)));
          habitsHoldUntil = recalled.habitsHoldUntil();
          nextDecidedAt = recalled.visits().decidedAfter(0);
          if (shop.isExacting()) {
            insist();
          }
          followShop();
          onChange.run();
        });
  }

  private Campaign terms() {
    return Objects.requireNonNull(facts.terms());
  }
}
