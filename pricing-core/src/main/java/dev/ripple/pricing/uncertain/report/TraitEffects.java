package dev.ripple.pricing.uncertain.report;

import dev.ripple.pricing.Report;
import dev.ripple.pricing.uncertain.learning.Fit;
import dev.ripple.pricing.uncertain.learning.Posterior;
import dev.ripple.pricing.uncertain.model.Regressors;
import dev.ripple.pricing.uncertain.model.TraitColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;

/** What each trait adds to a valuation, in money. */
final class TraitEffects {
  private TraitEffects() {}

  static List<Report.TraitEffect> of(Fit fit) {
    Posterior posterior = fit.likeliest.posterior();
    List<TraitColumn> columns = fit.regressors.traits();
    double price = posterior.mean()[Regressors.PRICE];
    List<Report.TraitEffect> effects = new ArrayList<>();
    for (int at = 0; at < columns.size(); at++) {
      TraitColumn column = columns.get(at);
      RealVector contrast = contrast(columns, at, posterior.mean().length);
      double effect = contrast.dotProduct(new ArrayRealVector(posterior.mean(), false)) / price;
      // Money is a ratio of two coefficients, so the doubt about the price's counts too.
      contrast.addToEntry(Regressors.PRICE, -effect);
      double deviation =
          Math.sqrt(contrast.dotProduct(posterior.covariance().operate(contrast))) / price;
      effects.add(
          new Report.TraitEffect(
              column.trait(),
              column.level(),
              column.level() == null ? column.unit() : null,
              Intervals.around(
                  effect * fit.regressors.scale(), deviation * fit.regressors.scale())));
    }
    effects.sort(Comparator.comparingLong(one -> -Math.abs(one.effect().micros())));
    return List.copyOf(effects);
  }

  /** Only the differences between a text's levels are known, so each is set against their mean. */
  private static RealVector contrast(List<TraitColumn> columns, int at, int size) {
    RealVector contrast = new ArrayRealVector(size);
    String trait = columns.get(at).trait();
    int[] levels =
        IntStream.range(0, columns.size())
            .filter(
                one -> columns.get(one).trait().equals(trait) && columns.get(one).level() != null)
            .toArray();
    if (columns.get(at).level() != null && levels.length > 1) {
      Arrays.stream(levels)
          .forEach(
              level -> contrast.setEntry(Regressors.FIRST_TRAIT + level, -1.0 / levels.length));
    }
    contrast.addToEntry(Regressors.FIRST_TRAIT + at, 1);
    return contrast;
  }
}
