package dev.ripple.pricing.uncertain.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ripple.pricing.uncertain.model.Regressors;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RegressionTest {
  private static final double STEP = 1e-5;

  private final Fit fit = new Fit(MadeUpHistory.of(300));
  private final Regression regression = new Regression(fit.design, fit.visits.weight, fit.priors);
  private final int size = fit.regressors.count();

  @Test
  void theGradientIsHowTheLogProbabilityChanges() {
    for (int seed = 0; seed < 3; seed++) {
      double[] point = point(seed);
      regression.measure(point, false);
      double[] gradient = regression.gradient.clone();
      for (int column = 0; column < size; column++) {
        double rise =
            regression.measure(moved(point, column, STEP), false)
                - regression.measure(moved(point, column, -STEP), false);
        assertThat(gradient[column])
            .as("column %d", column)
            .isCloseTo(rise / (2 * STEP), within(1e-5));
      }
    }
  }

  @Test
  void theCurvatureIsHowTheGradientChanges() {
    double[] point = point(0);
    // Away from its mean, the curvature of the price's log-normal prior is only approximated.
    point[Regressors.PRICE] = fit.priors.get(Regressors.PRICE).mean();
    regression.measure(point, true);
    for (int row = 0; row < size; row++) {
      regression.measure(moved(point, row, -STEP), false);
      double[] below = regression.gradient.clone();
      regression.measure(moved(point, row, STEP), false);
      for (int column = row; column < size; column++) {
        double fall = below[column] - regression.gradient[column];
        assertThat(regression.curvature[row][column])
            .as("row %d, column %d", row, column)
            .isCloseTo(fall / (2 * STEP), within(1e-5));
      }
    }
  }

  @Test
  void theVisitsBearOnEveryColumnThatThoseTestsCheck() {
    double[] sums = new double[size];
    fit.visits.decidedVisits().forEach(visit -> fit.design.addRegressors(visit, 1, sums));
    assertThat(sums).doesNotContain(0.0);
  }

  private double[] point(int seed) {
    double[] point = new Random(seed).doubles(size, -0.5, 0.5).toArray();
    point[Regressors.PRICE] += 1;
    return point;
  }

  private static double[] moved(double[] point, int column, double by) {
    double[] moved = point.clone();
    moved[column] += by;
    return moved;
  }
}
