package dev.ripple.pricing.exact.mip;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolver.ResultStatus;
import com.google.ortools.linearsolver.MPVariable;
import dev.ripple.pricing.exact.table.ActionTable;
import dev.ripple.pricing.exact.table.Answer;
import dev.ripple.pricing.exact.table.SharedPrices;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Rules;
import dev.ripple.pricing.work.Deadline;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Solves the {@link Formulation} with its variables relaxed, in GLOP. */
public final class Lp {
  private static final double TOLERANCE = 1e-6;
  private static final int DUAL_BITS = 48;

  private final Market market;
  private final Allowance allowance;
  private final Formulation formulation;
  private final LinearModel model;
  private final MPSolver solver;
  private final MPVariable[] variables;
  private final List<MPConstraint> constraints = new ArrayList<>();

  private Lp(Market market, Allowance allowance, MPSolver solver) {
    this.market = market;
    this.allowance = allowance;
    this.solver = solver;
    boolean choosePrices = Rules.choosesSharedPrices(market.terms());
    ActionTable empty = new ActionTable(Rules.widest(market));
    this.formulation = new Formulation(empty, market.open(), allowance, choosePrices);
    this.model = formulation.model;
    this.variables = new MPVariable[model.size()];
    Arrays.setAll(
        variables,
        at ->
            solver.makeNumVar(
                (double) model.lowers.getLong(at), (double) model.uppers.getLong(at), ""));
    for (Sum row : model.rows) {
      MPConstraint constraint = solver.makeConstraint(-MPSolver.infinity(), (double) -row.constant);
      merged(row).forEach((at, value) -> constraint.setCoefficient(variables[at], (double) value));
      constraints.add(constraint);
    }
  }

  public static Answer solve(Market market, Allowance allowance, Deadline deadline) {
    OrTools.require(deadline);
    MPSolver solver = MPSolver.createSolver("GLOP");
    try {
      return new Lp(market, allowance, solver).solve(deadline);
    } finally {
      solver.delete();
    }
  }

  private Answer solve(Deadline deadline) {
    ResultStatus status = maximise(model.objective, 1, deadline);
    if (status != ResultStatus.OPTIMAL) {
      return Answer.refused(
          Answer.NO_BOUND,
          status == ResultStatus.INFEASIBLE
              ? "the LP solver found no solution; the method auto or mip can prove that"
              : "the LP was not solved within the time limit");
    }
    long bound = dualBound();
    ActionTable table = wholeSolution();
    if (table == null || (double) (bound - table.profit()) > (double) formulation.unit / 100) {
      return Answer.refused(
          bound, "the LP's answer is fractional: it gives a bound, but no table of offers");
    }
    // Once more with a bonus for each head, all worth less than one unit, for the largest set.
    if (maximise(formulation.headcount, 0.5 / (formulation.headcount.size() + 1), deadline)
        == ResultStatus.OPTIMAL) {
      ActionTable larger = wholeSolution();
      table = larger != null && larger.profit() == table.profit() ? larger : table;
    }
    if (Rules.choosesSharedPrices(market.terms())) {
      SharedPrices.tidy(table, allowance);
    }
    return Answer.optimal(table);
  }

  /** Adds to the objective, and solves. */
  private ResultStatus maximise(Sum addition, double factor, Deadline deadline) {
    MPObjective objective = solver.objective();
    merged(addition)
        .forEach(
            (at, value) ->
                objective.setCoefficient(
                    variables[at],
                    objective.getCoefficient(variables[at]) + factor * (double) value));
    objective.setMaximization();
    solver.setTimeLimit(Math.max(1, (long) (deadline.secondsLeft() * 1000)));
    return solver.solve();
  }

  private @Nullable ActionTable wholeSolution() {
    double[] solution = Arrays.stream(variables).mapToDouble(MPVariable::solutionValue).toArray();
    if (formulation
        .decisions()
        .intStream()
        .anyMatch(at -> Math.abs(solution[at] - Math.rint(solution[at])) > TOLERANCE)) {
      return null;
    }
    ActionTable table = new ActionTable(Rules.widest(market));
    formulation.read(Arrays.stream(solution).mapToLong(Math::round).toArray(), table);
    return table.isFeasible(allowance) ? table : null;
  }

  /** Any duals of 0 or more give a bound; worked out exactly, it owes nothing to tolerances. */
  private long dualBound() {
    BigInteger[] reduced = new BigInteger[model.size()];
    Arrays.fill(reduced, BigInteger.ZERO);
    BigInteger total = addTo(reduced, model.objective, BigInteger.ONE.shiftLeft(DUAL_BITS));
    for (int row = 0; row < constraints.size(); row++) {
      double dual = constraints.get(row).dualValue();
      if (dual > 0) {
        BigInteger scaled = BigDecimal.valueOf(Math.scalb(dual, DUAL_BITS)).toBigInteger();
        total = total.add(addTo(reduced, model.rows.get(row), scaled.negate()));
      }
    }
    for (int at = 0; at < reduced.length; at++) {
      long end = (reduced[at].signum() > 0 ? model.uppers : model.lowers).getLong(at);
      total = total.add(reduced[at].multiply(BigInteger.valueOf(end)));
    }
    BigInteger micros = total.multiply(BigInteger.valueOf(formulation.unit)).shiftRight(DUAL_BITS);
    return formulation.fixedProfit + micros.longValueExact();
  }

  /** Adds the multiple's coefficients to the array, and returns its constant. */
  private static BigInteger addTo(BigInteger[] coefficients, Sum sum, BigInteger factor) {
    for (int term = 0; term < sum.size(); term++) {
      int at = sum.variables.getInt(term);
      coefficients[at] =
          coefficients[at].add(factor.multiply(BigInteger.valueOf(sum.coefficients.getLong(term))));
    }
    return factor.multiply(BigInteger.valueOf(sum.constant));
  }

  private static Map<Integer, Long> merged(Sum sum) {
    Map<Integer, Long> merged = new LinkedHashMap<>();
    for (int term = 0; term < sum.size(); term++) {
      merged.merge(sum.variables.getInt(term), sum.coefficients.getLong(term), Long::sum);
    }
    return merged;
  }
}
