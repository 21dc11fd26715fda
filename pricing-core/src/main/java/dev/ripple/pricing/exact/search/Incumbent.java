package dev.ripple.pricing.exact.search;

import dev.ripple.pricing.exact.table.ActionTable;
import dev.ripple.pricing.exact.table.Answer;
import dev.ripple.pricing.market.Allowance;
import org.jspecify.annotations.Nullable;

/** The most profitable feasible table seen so far. */
final class Incumbent {
  private final Allowance allowance;
  private @Nullable ActionTable table;

  Incumbent(Allowance allowance) {
    this.allowance = allowance;
  }

  /** Takes the table over if it is better, and returns whether it is. */
  boolean offer(ActionTable candidate) {
    boolean better = candidate.isFeasible(allowance) && candidate.profit() > profit();
    if (better) {
      table = candidate;
    }
    return better;
  }

  @Nullable ActionTable table() {
    return table;
  }

  long profit() {
    return table == null ? Long.MIN_VALUE : table.profit();
  }

  boolean isWithin(double gap, long bound) {
    return table != null && (double) (bound - profit()) <= gap * Math.abs((double) bound);
  }

  /**
   * Joins an exact solver's answer to ours. A table that beats its bound shows a fault in the
   * solver, so then its proof is thrown away.
   */
  Answer with(Answer exact, long ownBound) {
    boolean trusted = exact.bound() >= profit();
    if (trusted && exact.isProved()) {
      return exact;
    }
    if (exact.table() != null) {
      offer(exact.table());
    }
    return answer(trusted ? Math.min(ownBound, exact.bound()) : ownBound);
  }

  Answer answer(long bound) {
    return new Answer(table, bound, false, null);
  }
}
