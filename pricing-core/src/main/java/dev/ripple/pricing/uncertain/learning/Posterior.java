package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.uncertain.model.Regressors;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;

/**
 * A normal approximation of what the visits say about the coefficients (Laplace's method).
 *
 * @param logEvidence compares fits of the same visits: the likelier one has the larger value
 */
@SuppressWarnings("ArrayRecordComponent") // Passed on, never compared or changed.
public record Posterior(double[] mean, RealMatrix covariance, double logEvidence) {

  public double deviation(int column) {
    return Math.sqrt(covariance.getEntry(column, column));
  }

  /** Sets the friends' coefficient of a point, and moves the others as they vary with it. */
  public double[] withPull(double[] point, double value) {
    int column = Regressors.FRIENDS;
    double shift = (value - point[column]) / covariance.getEntry(column, column);
    double[] moved =
        covariance
            .getColumnVector(column)
            .mapMultiply(shift)
            .add(new ArrayRealVector(point, false))
            .toArray();
    moved[column] = value;
    // The normal approximation must not turn the price's coefficient round.
    moved[Regressors.PRICE] = Math.max(moved[Regressors.PRICE], mean[Regressors.PRICE] / 10);
    return moved;
  }

  /** Draws coefficients. */
  public Supplier<double[]> sampler(Random random) {
    RealMatrix root = Regression.factor(covariance).getL();
    return () -> {
      double[] draw =
          root.operate(DoubleStream.generate(random::nextGaussian).limit(mean.length).toArray());
      Arrays.setAll(draw, column -> draw[column] + mean[column]);
      return draw;
    };
  }
}
