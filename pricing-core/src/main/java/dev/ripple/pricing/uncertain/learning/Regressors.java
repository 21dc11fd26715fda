package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Traits;
import dev.ripple.pricing.uncertain.demand.Logistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The regressors of a visit, and what is believed of their coefficients before any view. Money is
 * measured from the usual price, in units of the first guess of the scale.
 *
 * <p>That guess, where the seller states nothing, is that the usual price is about the best one.
 */
final class Regressors {
  /** The columns that differ from visit to visit come first. */
  static final int PRICE = 0;

  static final int FRIENDS = 1;
  static final int FRIENDS_SURPRISE = 2;
  static final int OWN_SURPRISE = 3;
  static final int PAID = 4;

  /** Friends' surprises, weighted exactly as what owners add is. See {@link Surprises}. */
  static final int SURPRISE_SUM = 5;

  static final int OF_VISIT = 6;
  static final int CONSTANT = OF_VISIT;

  /** Someone of whom nothing is known. A bot that makes up ids moves this coefficient alone. */
  static final int STRANGER = CONSTANT + 1;

  /** Well connected customers may simply value it more, which would look like influence. */
  static final int TIES = CONSTANT + 2;

  static final int VALUATION = CONSTANT + 3;
  static final int NO_VALUATION = CONSTANT + 4;
  static final int FIRST_TRAIT = CONSTANT + 5;

  private static final int MOST_SAMPLED = 20_000;

  final double usualPrice;
  final double scale;
  final TraitColumns traits;
  final int count;
  final double[] priorMean;
  final double[] priorDeviation;

  private final double meanValuation;
  private final boolean anyValuation;
  private final boolean anyoneKnown;
  private final double meanLogTies;

  Regressors(History history, Visits visits) {
    Campaign terms = history.terms;
    Long usual =
        terms.usualPriceMicros() != null ? terms.usualPriceMicros() : terms.listPriceMicros();
    double shown =
        Arrays.stream(visits.price, 0, visits.count).average().orElse((double) terms.costMicros());
    usualPrice = usual == null ? shown : (double) usual;
    double margin = Math.max(usualPrice - (double) terms.costMicros(), 0.1 * usualPrice);
    double guess =
        terms.valuationSpreadMicros() > 0
            ? Logistic.scaleOf((double) terms.valuationSpreadMicros())
            : Math.min(0.6 * margin, 0.25 * usualPrice);
    scale = Math.max(guess, (double) Micros.minorUnit(terms.currency()) / 10);
    traits = new TraitColumns(sampleOfTraits(history, visits), FIRST_TRAIT);
    count = FIRST_TRAIT + traits.meanings().size();
    int nodes = history.graph.nodes();
    OptionalDouble stated =
        IntStream.range(0, nodes)
            .mapToLong(history::valuation)
            .filter(one -> one != History.UNSTATED)
            .asDoubleStream()
            .average();
    double atUsual = Math.max(0.1, Math.min(1 - scale / Math.max(margin, scale), 0.5));
    double unstated =
        terms.defaultValuationMicros() != null
            ? (double) terms.defaultValuationMicros()
            : stated.orElse(usualPrice + scale * Logistic.logOdds(atUsual));
    anyValuation = stated.isPresent();
    meanValuation = stated.orElse(unstated);
    anyoneKnown =
        anyValuation
            || IntStream.range(0, nodes)
                .anyMatch(node -> history.hasCompany(node) || history.traits.of(node) != null);
    meanLogTies =
        IntStream.range(0, nodes)
            .filter(node -> history.graph.tiesTo(node) > 0)
            .mapToDouble(node -> Math.log1p(history.graph.tiesTo(node)))
            .average()
            .orElse(0);
    priorMean = new double[count];
    priorDeviation = new double[count];
    // The price's coefficient is log-normal, so its deviation is of the logarithm.
    believe(PRICE, 1, terms.valuationSpreadMicros() > 0 ? 0.5 : 0.8);
    believe(FRIENDS, 0, 1);
    believe(FRIENDS_SURPRISE, 0, 1);
    believe(OWN_SURPRISE, 0.3, 0.7);
    believe(PAID, 0, 0.25);
    believe(SURPRISE_SUM, 0, 6);
    // A guess about a price far from all that were shown must not tilt the line through them.
    believe(
        CONSTANT,
        (meanValuation - usualPrice) / scale,
        Math.hypot(2.5, visits.count == 0 ? 0 : 5 * ofPrice(shown)));
    believe(STRANGER, (unstated - meanValuation) / scale, 3);
    believe(TIES, 0, 0.1);
    believe(VALUATION, 1, 0.5);
    believe(NO_VALUATION, (unstated - meanValuation) / scale, 1.5);
    for (int column = FIRST_TRAIT; column < count; column++) {
      believe(column, 0, traits.meanings().get(column - FIRST_TRAIT).level() == null ? 0.5 : 0.7);
    }
  }

  static boolean isStranger(@Nullable Traits stated, long valuation, boolean hasCompany) {
    return valuation == History.UNSTATED && !hasCompany && stated == null;
  }

  double ofPrice(double asked) {
    return (usualPrice - asked) / scale;
  }

  double ofTies(int ties) {
    return Math.log1p(ties) - meanLogTies;
  }

  /** Fills the row with the columns that are the same for all of a customer's visits. */
  void describe(
      SparseRow row, @Nullable Traits stated, long valuation, boolean hasCompany, double ties) {
    boolean valued = valuation != History.UNSTATED;
    row.clear();
    row.add(CONSTANT, 1);
    if (isStranger(stated, valuation, hasCompany)) {
      row.add(STRANGER, anyoneKnown ? 1 : 0);
      return;
    }
    row.add(TIES, ties);
    row.add(VALUATION, valued ? ((double) valuation - meanValuation) / scale : 0);
    row.add(NO_VALUATION, anyValuation && !valued ? 1 : 0);
    traits.addTo(row, stated);
  }

  private void believe(int column, double mean, double deviation) {
    priorMean[column] = mean;
    priorDeviation[column] = deviation;
  }

  /** Chosen by the hash of the id, so that the order of events does not matter. */
  private static List<@Nullable Traits> sampleOfTraits(History history, Visits visits) {
    int[] known =
        Arrays.stream(visits.visitors)
            .filter(
                one ->
                    !isStranger(
                        history.traits.of(one), history.valuation(one), history.hasCompany(one)))
            .toArray();
    int every = 1 + known.length / MOST_SAMPLED;
    List<@Nullable Traits> sample = new ArrayList<>();
    for (int customer : known) {
      if (every == 1 || history.hash(customer) % every == 0) {
        sample.add(history.traits.of(customer));
      }
    }
    return sample;
  }
}
