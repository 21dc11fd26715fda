package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.history.Visits;
import dev.ripple.pricing.uncertain.model.Priors;
import dev.ripple.pricing.uncertain.model.Profile;
import dev.ripple.pricing.uncertain.model.Regressors;
import dev.ripple.pricing.uncertain.model.TraitColumn;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Chooses the {@link Regressors} for a history. A number is scaled to its spread among visitors,
 * and each common level of a text gets a column. Rare levels, and traits that do not vary, get
 * none.
 */
final class RegressorChooser {
  private static final int MOST_SAMPLED = 20_000;
  private static final int MOST_COLUMNS = 200;
  private static final int MOST_LEVELS = 24;
  private static final int FEWEST_OF_A_LEVEL = 5;

  /** The values that one trait has in the sample. */
  private static final class Tally {
    final DoubleArrayList numbers = new DoubleArrayList();
    final Map<String, Integer> levels = new TreeMap<>();
    int known;

    void add(Object value) {
      known++;
      if (value instanceof Double number) {
        numbers.add(number.doubleValue());
      } else {
        levels.merge(value.toString(), 1, Integer::sum);
      }
    }
  }

  private RegressorChooser() {}

  static Regressors regressors(History history, Visits visits) {
    Long usual = history.usualPrice();
    double usualPrice =
        usual != null
            ? (double) usual
            : visits.meanPrice().orElse((double) history.terms.costMicros());
    double scale = Priors.scale(history.terms, usualPrice);
    int nodes = history.graph.nodes();
    OptionalDouble stated =
        IntStream.range(0, nodes)
            .mapToLong(history::valuation)
            .filter(one -> one != Profile.UNSTATED)
            .asDoubleStream()
            .average();
    double meanLogTies =
        IntStream.range(0, nodes)
            .map(history.graph::tiesTo)
            .filter(ties -> ties > 0)
            .mapToDouble(Math::log1p)
            .average()
            .orElse(0);
    return new Regressors(
        usualPrice,
        scale,
        stated.orElse(Priors.valuation(history.terms, usualPrice, scale)),
        meanLogTies,
        stated.isPresent(),
        IntStream.range(0, nodes).anyMatch(node -> !history.profile(node).isStranger()),
        traitColumns(sample(history, visits)));
  }

  /** Chosen by the hash of the id, so that the order of events does not matter. */
  private static List<Profile> sample(History history, Visits visits) {
    int[] known =
        Arrays.stream(visits.visitors).filter(one -> !history.profile(one).isStranger()).toArray();
    int every = 1 + known.length / MOST_SAMPLED;
    return Arrays.stream(known)
        .filter(one -> history.hash(one) % every == 0)
        .mapToObj(history::profile)
        .toList();
  }

  private static List<TraitColumn> traitColumns(List<Profile> sample) {
    Map<String, Tally> tallies = new TreeMap<>();
    for (Profile customer : sample) {
      customer
          .traits()
          .forEach(
              (name, value) -> tallies.computeIfAbsent(name, unseen -> new Tally()).add(value));
    }
    Map<String, TraitColumn> numbers = new HashMap<>();
    tallies.forEach((name, tally) -> scaled(name, tally).ifPresent(one -> numbers.put(name, one)));
    // Numbers need few columns, so the levels share what they leave.
    long texts = tallies.values().stream().filter(tally -> !tally.levels.isEmpty()).count();
    long levelsEach =
        Math.min(
            MOST_LEVELS, Math.max(1, (MOST_COLUMNS - 2L * numbers.size()) / Math.max(1, texts)));
    List<TraitColumn> columns = new ArrayList<>();
    for (Map.Entry<String, Tally> trait : tallies.entrySet()) {
      String name = trait.getKey();
      Tally tally = trait.getValue();
      if (numbers.containsKey(name)
          && tally.numbers.size() >= FEWEST_OF_A_LEVEL
          && columns.size() + 2 <= MOST_COLUMNS) {
        columns.add(numbers.get(name));
        if (sample.size() - tally.known >= FEWEST_OF_A_LEVEL) {
          columns.add(new TraitColumn(name, TraitColumn.Type.MISSING, "(unknown)", 0, 0));
        }
      }
      tally.levels.entrySet().stream()
          .filter(
              level -> level.getValue() >= FEWEST_OF_A_LEVEL && level.getValue() < sample.size())
          .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
          .limit(Math.min(levelsEach, MOST_COLUMNS - columns.size()))
          .map(level -> new TraitColumn(name, TraitColumn.Type.LEVEL, level.getKey(), 0, 0))
          .forEach(columns::add);
    }
    return columns;
  }

  /**
   * The outermost hundredth is pulled in first, so that one wild value does not flatten the rest.
   */
  private static Optional<TraitColumn> scaled(String name, Tally tally) {
    double[] sorted = tally.numbers.doubleStream().sorted().toArray();
    if (sorted.length == 0 || sorted[0] == sorted[sorted.length - 1]) {
      return Optional.empty();
    }
    int tail = sorted.length / 200;
    double low = sorted[tail];
    double high = sorted[sorted.length - 1 - tail];
    double[] clipped =
        low == high
            ? sorted
            : Arrays.stream(sorted).map(one -> Math.max(low, Math.min(one, high))).toArray();
    double mean = Arrays.stream(clipped).average().orElseThrow();
    double squares = Arrays.stream(clipped).map(one -> (one - mean) * (one - mean)).sum();
    double unit = Math.sqrt(squares / clipped.length);
    return unit > 0
        ? Optional.of(new TraitColumn(name, TraitColumn.Type.NUMBER, null, mean, unit))
        : Optional.empty();
  }
}
