package dev.ripple.pricing.exact.mip;

import static dev.ripple.pricing.market.Actions.NONE;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import dev.ripple.pricing.exact.table.ActionTable;
import dev.ripple.pricing.exact.table.Answer;
import dev.ripple.pricing.exact.table.SharedPrices;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Rules;
import dev.ripple.pricing.work.Deadline;
import java.util.Arrays;
import java.util.List;

/** Solves the {@link Formulation} in CP-SAT, which computes in whole numbers. */
public final class Mip {
  private final CpModel program = new CpModel();
  private final Deadline deadline;
  private final IntVar[] variables;
  private long[] values = {};
  private long bound;

  private Mip(LinearModel model, Deadline deadline) {
    this.deadline = deadline;
    this.variables = new IntVar[model.size()];
    Arrays.setAll(
        variables, at -> program.newIntVar(model.lowers.getLong(at), model.uppers.getLong(at), ""));
    model.rows.forEach(row -> program.addLessOrEqual(expression(row), 0));
  }

  /** Solves a whole market, shared prices included. */
  public static Answer solve(Market market, Allowance allowance, Deadline deadline) {
    boolean choosePrices = Rules.choosesSharedPrices(market.terms());
    ActionTable table = new ActionTable(Rules.widest(market));
    OrTools.require(deadline);
    Formulation formulation = new Formulation(table, market.open(), allowance, choosePrices);
    Mip mip = new Mip(formulation.model, deadline);
    long bound = mip.solve(formulation, true);
    if (bound == Answer.INFEASIBLE) {
      return Answer.infeasible();
    }
    if (mip.values.length < formulation.model.size()) {
      return Answer.refused(bound, "the MIP found no table within the time limit");
    }
    formulation.read(mip.values, table);
    if (!table.isFeasible(allowance) || table.profit() > bound) {
      return Answer.refused(Answer.NO_BOUND, "the MIP's answer failed its check");
    }
    if (choosePrices) {
      SharedPrices.tidy(table, allowance);
    }
    return new Answer(table, bound, true, null);
  }

  /**
   * Chooses anew for some customers, while the rest keep their actions. The caller must check the
   * table: if nothing was found, they are all at none.
   *
   * @param breakTies whether to look for the largest of the best tables
   * @return the most that the whole table can then earn, or a constant of {@link Answer}
   */
  public static long improve(
      ActionTable table,
      int[] customers,
      Allowance allowance,
      boolean breakTies,
      Deadline deadline) {
    Arrays.stream(customers).forEach(customer -> table.set(customer, NONE));
    OrTools.require(deadline);
    Formulation formulation = new Formulation(table, customers, allowance, false);
    Mip mip = new Mip(formulation.model, deadline);
    long bound = mip.solve(formulation, breakTies);
    if (mip.values.length == formulation.model.size()) {
      formulation.read(mip.values, table);
    }
    return bound;
  }

  private long solve(Formulation formulation, boolean breakTies) {
    CpSolverStatus status = maximise(formulation.model.objective);
    if (status == CpSolverStatus.INFEASIBLE) {
      return Answer.INFEASIBLE;
    }
    if (status != CpSolverStatus.OPTIMAL && status != CpSolverStatus.FEASIBLE) {
      return Answer.NO_BOUND;
    }
    long profitBound = formulation.fixedProfit + bound * formulation.unit;
    // One objective after the other, since weighing them into one would need large coefficients.
    Sum reached = formulation.model.objective;
    for (Sum next : List.of(formulation.headcount, new Sum().minus(formulation.priceTotal))) {
      if (breakTies && status == CpSolverStatus.OPTIMAL && next.size() > 0) {
        program.addGreaterOrEqual(expression(reached), reached.valueAt(values));
        program.clearHints();
        for (int at = 0; at < variables.length; at++) {
          program.addHint(variables[at], values[at]);
        }
        status = maximise(next);
        reached = next;
      }
    }
    return profitBound;
  }

  private CpSolverStatus maximise(Sum objective) {
    program.maximize(expression(objective));
    CpSolver solver = new CpSolver();
    // One worker, so that the same model always gives the same answer.
    solver
        .getParameters()
        .setNumWorkers(1)
        .setLinearizationLevel(2)
        .setAbsoluteGapLimit(0)
        .setCatchSigintSignal(false)
        .setMaxTimeInSeconds(deadline.secondsLeft());
    deadline.onCancel(solver::stopSearch);
    CpSolverStatus status;
    try {
      status = solver.solve(program);
    } finally {
      deadline.onCancel(null);
    }
    if (status == CpSolverStatus.MODEL_INVALID) {
      throw new SolverUnavailableException("the amounts are too large for the MIP");
    }
    if (status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE) {
      values = Arrays.stream(variables).mapToLong(solver::value).toArray();
      bound =
          status == CpSolverStatus.OPTIMAL
              ? objective.valueAt(values)
              : (long) Math.floor(Math.nextUp(solver.bestObjectiveBound()));
    }
    return status;
  }

  private LinearExpr expression(Sum sum) {
    LinearExprBuilder builder = LinearExpr.newBuilder().add(sum.constant);
    for (int term = 0; term < sum.size(); term++) {
      builder.addTerm(variables[sum.variables.getInt(term)], sum.coefficients.getLong(term));
    }
    return builder.build();
  }
}
