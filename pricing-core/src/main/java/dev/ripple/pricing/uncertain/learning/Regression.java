package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.uncertain.history.Visits;
import dev.ripple.pricing.uncertain.model.Priors;
import dev.ripple.pricing.uncertain.model.Regressors;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Bayesian logistic regression by Newton's method, with steps halved until they improve the fit.
 */
final class Regression {
  private static final int MOST_STEPS = 60;
  private static final int MOST_HALVINGS = 40;

  /** A step that promises less log-probability than this is not taken. */
  private static final double CONVERGED = 1e-6;

  /** The curvature costs most. It is kept while a step promises less than this for each visit. */
  private static final double SAME_CURVATURE = 5e-4;

  private final Design design;
  private final Visits visits;
  private final float[] weights;
  private final List<Priors.Normal> priors;
  private final int size;
  final double[] gradient;

  /** Only the upper triangle is filled. */
  final double[][] curvature;

  Regression(Design design, float[] weights, List<Priors.Normal> priors) {
    this.design = design;
    this.visits = design.visits;
    this.weights = weights;
    this.priors = priors;
    this.size = priors.size();
    this.gradient = new double[size];
    this.curvature = new double[size][size];
  }

  /** The priors make every matrix here positive definite, however collinear the traits. */
  static CholeskyDecomposition factor(RealMatrix matrix) {
    return new CholeskyDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5), 1, 0);
  }

  Posterior fit(double[] start) {
    double[] point = start.clone();
    double height = measure(point, true);
    CholeskyDecomposition factored = factorCurvature();
    for (int step = 0; step < MOST_STEPS; step++) {
      RealVector direction = factored.getSolver().solve(new ArrayRealVector(gradient));
      double promise = direction.dotProduct(new ArrayRealVector(gradient, false)) / 2;
      if (promise < CONVERGED * Math.max(1, visits.count / 1000.0)) {
        break;
      }
      boolean curve = promise > SAME_CURVATURE * visits.count || visits.count < 20_000;
      double[] next = point;
      double reached = Double.NEGATIVE_INFINITY;
      for (int halvings = 0; halvings < MOST_HALVINGS && !(reached >= height); halvings++) {
        next =
            direction
                .mapMultiply(Math.scalb(1.0, -halvings))
                .add(new ArrayRealVector(point, false))
                .toArray();
        reached = next[Regressors.PRICE] > 0 ? measure(next, curve) : Double.NEGATIVE_INFINITY;
      }
      if (!(reached >= height)) {
        break;
      }
      point = next;
      height = reached;
      factored = curve ? factorCurvature() : factored;
    }
    double logVolume = 0;
    for (int column = 0; column < size; column++) {
      logVolume += Math.log(factored.getL().getEntry(column, column) * priorWidth(column, point));
    }
    return new Posterior(point, factored.getSolver().getInverse(), height - logVolume);
  }

  private CholeskyDecomposition factorCurvature() {
    RealMatrix full = MatrixUtils.createRealMatrix(size, size);
    for (int row = 0; row < size; row++) {
      for (int column = row; column < size; column++) {
        // Rounding must not outweigh the prior, where columns are collinear and the visits many.
        double entry = curvature[row][column] * (row == column ? 1 + 1e-10 : 1);
        full.setEntry(row, column, entry);
        full.setEntry(column, row, entry);
      }
    }
    return factor(full);
  }

  /** Returns the log-probability, and leaves its gradient, and its curvature if asked. */
  double measure(double[] point, boolean curve) {
    Arrays.fill(gradient, 0);
    for (int row = 0; row < size && curve; row++) {
      Arrays.fill(curvature[row], 0);
    }
    double height = 0;
    double[] cross = new double[Regressors.OF_VISIT];
    for (int visitor = 0; visitor < visits.visitors.length; visitor++) {
      height += addVisitor(visitor, point, curve, cross);
    }
    for (int column = 0; column < size; column++) {
      double width = priorWidth(column, point);
      Priors.Normal prior = priors.get(column);
      double off =
          column == Regressors.PRICE
              ? Math.log(point[column] / prior.mean())
              : point[column] - prior.mean();
      double distance = off / prior.deviation();
      height -= distance * distance / 2;
      gradient[column] -= distance / width;
      curvature[column][column] += curve ? 1 / (width * width) : 0;
    }
    return height;
  }

  private double priorWidth(int column, double[] point) {
    return priors.get(column).deviation() * (column == Regressors.PRICE ? point[column] : 1);
  }

  /** The visitor's own columns are multiplied out once, however many visits they made. */
  private double addVisitor(int visitor, double[] point, boolean curve, double[] cross) {
    float[] ofVisit = design.ofVisit;
    double own = design.ofVisitor(visitor, point);
    double height = 0;
    double errors = 0;
    double variances = 0;
    Arrays.fill(cross, 0);
    for (int visit = visits.first[visitor]; visit < visits.first[visitor + 1]; visit++) {
      int base = visit * Regressors.OF_VISIT;
      double logOdds = own;
      for (int column = 0; column < Regressors.OF_VISIT; column++) {
        logOdds += point[column] * ofVisit[base + column];
      }
      double odds = Math.exp(-Math.abs(logOdds));
      double chance = (logOdds >= 0 ? 1 : odds) / (1 + odds);
      boolean sold = visits.sold[visit];
      height -= weights[visit] * (Math.log(1 + odds) + Math.max(0, sold ? -logOdds : logOdds));
      double error = weights[visit] * ((sold ? 1 : 0) - chance);
      double variance = weights[visit] * chance * (1 - chance);
      errors += error;
      variances += variance;
      for (int row = 0; row < Regressors.OF_VISIT; row++) {
        gradient[row] += error * ofVisit[base + row];
        double weighted = variance * ofVisit[base + row];
        cross[row] += weighted;
        for (int column = row; column < Regressors.OF_VISIT && curve; column++) {
          curvature[row][column] += weighted * ofVisit[base + column];
        }
      }
    }
    short[] columns = design.rowColumns;
    float[] values = design.rowValues;
    for (int at = design.rowStart[visitor], end = design.rowStart[visitor + 1]; at < end; at++) {
      gradient[columns[at]] += errors * values[at];
      if (curve) {
        for (int row = 0; row < Regressors.OF_VISIT; row++) {
          curvature[row][columns[at]] += cross[row] * values[at];
        }
        double[] line = curvature[columns[at]];
        double weighted = variances * values[at];
        for (int other = at; other < end; other++) {
          line[columns[other]] += weighted * values[other];
        }
      }
    }
    return height;
  }
}
