package dev.ripple.pricing.exact.search;

import dev.ripple.pricing.exact.relaxation.Multipliers;
import dev.ripple.pricing.exact.relaxation.Relaxation;
import dev.ripple.pricing.exact.relaxation.Tuner;
import dev.ripple.pricing.exact.table.ActionTable;
import dev.ripple.pricing.exact.table.Answer;
import dev.ripple.pricing.exact.table.LocalSearch;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Rules;
import dev.ripple.pricing.work.Deadline;

/** Lowers a relaxation's bound by subgradient steps, and remembers the best multipliers. */
final class Descent {
  private final Allowance allowance;
  private final Relaxation relaxation;
  private final ActionTable relaxed;
  private final Tuner tuner;
  private Multipliers best;
  private long bound = Answer.NO_BOUND;

  Descent(Rules rules, Allowance allowance, Multipliers start) {
    this.allowance = allowance;
    this.relaxation = new Relaxation(rules, start);
    this.relaxed = new ActionTable(rules);
    this.tuner = new Tuner(relaxation, relaxed);
    this.best = start.copy();
  }

  Relaxation relaxation() {
    return relaxation;
  }

  /** The cut's answer, which may break rules. */
  ActionTable relaxed() {
    return relaxed;
  }

  Multipliers bestMultipliers() {
    return best;
  }

  /** The lowest bound since the rules were set. */
  long bound() {
    return bound;
  }

  void setRules(Rules rules) {
    relaxation.setRules(rules);
    relaxed.setRules(rules);
    bound = Answer.NO_BOUND;
  }

  /** Repairs the cut; returns false if the deadline came first. */
  boolean solve(Deadline deadline) {
    if (!relaxation.lead(relaxed, customer -> {}, deadline)) {
      return false;
    }
    if (relaxation.bound(allowance) < bound) {
      bound = relaxation.bound(allowance);
      best = relaxation.multipliers().copy();
    }
    return true;
  }

  void step(double rate) {
    tuner.stepAll(allowance, rate);
  }

  /** Whether the cut's answer is the best table, and the largest such. */
  boolean isTight() {
    return relaxed.isFeasible(allowance) && relaxed.profit() == relaxation.bound(allowance);
  }

  /** Goes back to the best multipliers; returns false if the deadline came first. */
  boolean returnToBest(Deadline deadline) {
    relaxation.setMultipliers(best.copy());
    return solve(deadline);
  }

  /** A table under these rules, near the cut's answer, that no single move improves. */
  ActionTable rounded(Rules rules, Deadline deadline) {
    LocalSearch search = new LocalSearch(ActionTable.of(rules, relaxed.actions()), allowance);
    search.moves().setTolls(best.spendToll(), best.influencerToll());
    search.makeFeasible();
    search.lookAtAll();
    search.improve(deadline);
    return search.table();
  }
}
