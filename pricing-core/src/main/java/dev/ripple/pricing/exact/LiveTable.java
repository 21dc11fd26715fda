package dev.ripple.pricing.exact;

import dev.ripple.pricing.exact.relaxation.LiveTuner;
import dev.ripple.pricing.exact.relaxation.Multipliers;
import dev.ripple.pricing.exact.relaxation.Relaxation;
import dev.ripple.pricing.exact.table.ChoiceTable;
import dev.ripple.pricing.exact.table.LocalSearch;
import dev.ripple.pricing.exact.table.OffersOut;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Choices;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Rules;
import dev.ripple.pricing.offer.Outbox;
import dev.ripple.pricing.work.Deadline;
import dev.ripple.pricing.work.NodeQueue;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Keeps a good table, and a true bound, while a market changes. The terms are those of {@link
 * dev.ripple.pricing.exact.relaxation}.
 *
 * <pre>{@code
 * ONE TABLE --the cut's answer is not tight--> PARTED <--> PARTED, WITH EQUAL CHOICES
 * }</pre>
 *
 * <p>At first the cut's answer is the table that is published. The first time that answer is not
 * tight, the two become separate tables, and stay so. The published one is then mended and improved
 * around what each event touched. Whenever the cut's answer is tight again, its choices are copied.
 */
final class LiveTable {
  private final Market market;
  private final Relaxation relaxation;
  private final LiveTuner tuner;
  private final ChoiceTable table;
  private final LocalSearch search;
  private final Outbox outbox;
  private final OffersOut offersOut;
  final TableQuotes quotes;
  final OfferWatch watch;

  /** Holds every customer whose choice differs between the two tables. */
  private final NodeQueue apart = new NodeQueue();

  private final NodeQueue toTune = new NodeQueue();

  /** Customers whose choice in the cut changed during this repair. */
  private final NodeQueue switched = new NodeQueue();

  /** Under a limit on incentives, those whom this repair has touched. */
  private final NodeQueue moved = new NodeQueue();

  /** The cut's answer: {@code table} itself until they part. */
  private ChoiceTable relaxed;

  /** Whether the repair under way has stepped the multipliers. */
  private boolean tuned;

  LiveTable(Market market, Outbox outbox) {
    this.market = market;
    this.outbox = outbox;
    this.relaxation = new Relaxation(Rules.widest(market), new Multipliers());
    this.table = new ChoiceTable(Rules.widest(market));
    this.search = new LocalSearch(table, Allowance.UNLIMITED);
    this.offersOut = new OffersOut(table, this::publishedChoice);
    this.quotes = new TableQuotes(table);
    this.watch = new OfferWatch(table, quotes, outbox);
    this.relaxed = table;
    this.tuner = new LiveTuner(relaxation);
    market.observe(relaxation);
    market.observe(table);
  }

  ChoiceTable table() {
    return table;
  }

  Allowance allowance() {
    return search.moves().allowance();
  }

  void setAllowance(Allowance allowance) {
    if (!allowance.equals(allowance())) {
      search.moves().setAllowance(allowance);
      market.noteChange();
    }
  }

  Multipliers multipliers() {
    return relaxation.multipliers();
  }

  void setMultipliers(Multipliers multipliers) {
    part();
    tuner.forgetStep();
    relaxation.setMultipliers(multipliers);
    search.moves().setTolls(multipliers.spendToll(), multipliers.influencerToll());
  }

  long bound() {
    return relaxation.bound(allowance());
  }

  /** Whether the cut's answer is the best table, and the largest such. */
  boolean isTight() {
    return relaxation.isTight(relaxed, allowance()) && !Rules.choosesSharedPrices(market.terms());
  }

  /** Repairs the cut alone; returns false if the deadline came first. */
  boolean repairBound(Deadline deadline) {
    return relaxation.lead(relaxed, switched::add, deadline);
  }

  /**
   * Repairs the cut and the table; returns false if the deadline came first. It always ends,
   * however many slices it takes: the multipliers take one step, and a move is tried only near a
   * change.
   */
  boolean repair(Deadline deadline) {
    if (!repairBound(deadline)) {
      return false;
    }
    if (!isTight() && !tuned) {
      part();
      noteTouched();
      tuner.step(toTune, relaxed, bound());
      tuned = true;
      if (!repairBound(deadline)) {
        return false;
      }
    }
    if (tuner.undoIfHarmful(bound()) && !repairBound(deadline)) {
      return false;
    }
    if (isTight()) {
      rejoin();
    } else if (!repairTable(deadline)) {
      passOnTouched(false);
      return false;
    }
    tuned = false;
    reportChanges();
    return true;
  }

  private boolean repairTable(Deadline deadline) {
    noteTouched();
    toTune.clear();
    if (!search.shed(deadline)) {
      return false;
    }
    search.makeFeasible();
    if (!switched.isEmpty()) {
      search.attempt(this::followSwitches, 0, true);
    }
    if (!search.improve(deadline)) {
      return false;
    }
    // Shedding and tolls can drop an influencer for nothing; other moves only ever gain.
    passOnTouched(false);
    offersOut.keep(IntStream.generate(moved::poll).limit(moved.size()).toArray(), allowance());
    return true;
  }

  /** That of the customer's published offer, as far as the terms still have it. */
  byte publishedChoice(int customer) {
    byte choice = outbox.publishedChoice(customer);
    return choice < Choices.INFLUENCE
        ? choice
        : market.actionOrder().choiceOf(outbox.publishedAction(customer));
  }

  /** Goes back to the offers that are out, wherever they earn as much as the table's. */
  void keepOffersOut() {
    part();
    offersOut.keep(market.open(), allowance());
  }

  /**
   * Takes the choices, mended where the market has moved on, if they earn more than the table's or
   * are binding.
   */
  void consider(Rules rules, byte[] choices, boolean binding) {
    part();
    Rules before = table.rules();
    long toBeat = !binding && search.moves().isFeasible() ? table.profit() : Long.MIN_VALUE;
    boolean samePrices = Arrays.equals(rules.lows(), before.lows());
    int trial = table.beginTrial();
    if (!samePrices) {
      table.setRules(rules);
    }
    table.setAll(choices);
    if (search.makeFeasible() && table.profit() > toBeat) {
      table.keep();
      if (!samePrices) {
        watch.allChanged();
      }
    } else {
      table.undo(trial);
      if (!samePrices) {
        table.setRules(before);
      }
    }
  }

  /** Puts the table under shared prices; the next repair mends it. */
  void sharePrices(long[] prices) {
    part();
    table.setRules(Rules.at(market, prices));
    watch.allChanged();
  }

  /** Accepts the table as it stands, with no local search around what changed. */
  void reportChanges() {
    search.forgetDue();
    switched.clear();
    passOnTouched(false);
    moved.clear();
  }

  private void passOnTouched(boolean searchAround) {
    for (NodeQueue touched = table.touched(); !touched.isEmpty(); ) {
      int customer = touched.poll();
      watch.touched(customer);
      if (allowance().isLimited()) {
        moved.add(customer);
      }
      if (hasParted()) {
        apart.add(customer);
      }
      if (searchAround) {
        search.lookAt(customer);
      }
    }
  }

  /** Throws unless the cut proves itself and the table is what its choices give from scratch. */
  void check() {
    relaxation.check();
    Relaxation fresh = new Relaxation(Rules.widest(market), multipliers());
    fresh.repair(Deadline.never());
    require(fresh.bound(allowance()) == bound(), "the bound");
    ChoiceTable rebuilt = ChoiceTable.of(table.rules(), table.choices());
    require(rebuilt.profit() == table.profit(), "the profit");
    require(rebuilt.roundedSpend() == table.roundedSpend(), "the spend");
    require(rebuilt.brokenCount() == table.brokenCount(), "the count of broken rules");
    for (int customer : market.open()) {
      String id = market.graph().id(customer);
      require(rebuilt.value(customer) == table.value(customer), "the value of " + id);
      require(fresh.choice(customer) == relaxed.choice(customer), "the cut's choice for " + id);
    }
  }

  /** The cut sees when a whole circle of friends should switch, which no single move does. */
  private void followSwitches() {
    while (!switched.isEmpty()) {
      int customer = switched.poll();
      if (market.isOpen(customer)) {
        table.set(customer, relaxed.choice(customer));
      }
    }
  }

  private boolean hasParted() {
    return !relaxed.equals(table);
  }

  private void part() {
    if (!hasParted()) {
      relaxed = ChoiceTable.of(Rules.widest(market), table.choices());
      market.observe(relaxed);
    }
  }

  private void rejoin() {
    if (hasParted()) {
      noteTouched();
      toTune.clear();
      while (!apart.isEmpty()) {
        int customer = apart.poll();
        table.set(customer, relaxed.choice(customer));
      }
    }
  }

  private void noteTouched() {
    for (NodeQueue touched = relaxed.touched(); !touched.isEmpty(); ) {
      int customer = touched.poll();
      apart.add(customer);
      toTune.add(customer);
      search.lookAt(customer);
    }
    passOnTouched(true);
  }

  private static void require(boolean holds, String what) {
    if (!holds) {
      throw new IllegalStateException(what + " differs from a solve from scratch");
    }
  }
}
