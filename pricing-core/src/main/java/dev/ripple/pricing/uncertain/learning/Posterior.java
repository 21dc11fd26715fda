package dev.ripple.pricing.uncertain.learning;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.RealMatrix;

/**
 * A normal approximation of what the visits say about the coefficients (Laplace's method).
 *
 * <p>{@link #logEvidence} compares fits of the same visits: the likelier one has the larger value.
 */
final class Posterior {
  final double[] mean;
  final RealMatrix covariance;
  final double logEvidence;

  Posterior(double[] mean, RealMatrix covariance, double logEvidence) {
    this.mean = mean;
    this.covariance = covariance;
    this.logEvidence = logEvidence;
  }

  double deviation(int column) {
    return Math.sqrt(covariance.getEntry(column, column));
  }

  /** Sets one coefficient of a point, and moves the others as they vary with it. */
  double[] given(double[] point, int column, double value) {
    double shift = (value - point[column]) / covariance.getEntry(column, column);
    double[] moved =
        IntStream.range(0, point.length)
            .mapToDouble(other -> point[other] + shift * covariance.getEntry(other, column))
            .toArray();
    moved[column] = value;
    // The normal approximation must not turn the price's coefficient round.
    moved[Regressors.PRICE] = Math.max(moved[Regressors.PRICE], mean[Regressors.PRICE] / 10);
    return moved;
  }

  /** Draws coefficients. */
  Supplier<double[]> sampler(Random random) {
    RealMatrix root = Regression.factor(covariance).getL();
    return () -> {
      double[] draw =
          root.operate(DoubleStream.generate(random::nextGaussian).limit(mean.length).toArray());
      Arrays.setAll(draw, column -> draw[column] + mean[column]);
      return draw;
    };
  }
}
