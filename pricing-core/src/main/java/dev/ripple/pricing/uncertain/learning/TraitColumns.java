package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.Traits;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns traits into regressors. A number is scaled to its spread among visitors, and each common
 * level of a text gets a column. Rare levels, and traits that do not vary, get none.
 */
final class TraitColumns {
  private static final int MOST_COLUMNS = 200;
  private static final int MOST_LEVELS = 24;
  private static final int FEWEST_OF_A_LEVEL = 5;

  /** Numbers are clipped to so many standard deviations. */
  private static final double FARTHEST = 4;

  /**
   * What one column stands for.
   *
   * @param level null for a number
   * @param unit for a number, how much of it the column's 1 is
   */
  record Meaning(String trait, @Nullable String level, double unit) {}

  /** Stands as the level of customers who lack a number that most others have. */
  static final String UNKNOWN = "(unknown)";

  private static final class Trait {
    final DoubleArrayList numbers = new DoubleArrayList();
    final Map<String, Integer> levelCounts = new TreeMap<>();
    final Map<String, Integer> levelColumns = new HashMap<>();
    int numberColumn = -1;
    int unknownColumn = -1;
    double mean;
    double deviation;
  }

  private final SortedMap<String, Trait> byName = new TreeMap<>();
  private final List<Meaning> meanings = new ArrayList<>();
  private final int firstColumn;
  private final String[] names;
  private final Trait[] traits;

  /**
   * @param sample the traits of some visitors; null for those who have none
   */
  TraitColumns(List<@Nullable Traits> sample, int firstColumn) {
    this.firstColumn = firstColumn;
    for (Traits stated : sample) {
      if (stated != null) {
        stated.traits().forEach(this::tally);
      }
    }
    byName.forEach(
        (name, trait) -> {
          if (!trait.numbers.isEmpty()) {
            scale(trait);
          }
        });
    // Numbers need few columns, so the levels share what they leave.
    long texts = byName.values().stream().filter(trait -> !trait.levelCounts.isEmpty()).count();
    long numbers = byName.values().stream().filter(trait -> trait.deviation > 0).count();
    long levelsEach =
        Math.min(MOST_LEVELS, Math.max(1, (MOST_COLUMNS - 2 * numbers) / Math.max(1, texts)));
    byName.forEach((name, trait) -> assignColumns(name, trait, sample.size(), levelsEach));
    byName.values().removeIf(trait -> trait.numberColumn < 0 && trait.levelColumns.isEmpty());
    this.names = byName.keySet().toArray(String[]::new);
    this.traits = byName.values().toArray(Trait[]::new);
    byName.clear();
  }

  List<Meaning> meanings() {
    return meanings;
  }

  /** Both the customer's traits and ours are sorted by name, so one pass matches them. */
  void addTo(SparseRow row, @Nullable Traits stated) {
    int next = 0;
    for (Map.Entry<String, ?> entry :
        stated == null ? Set.<Map.Entry<String, ?>>of() : stated.traits().entrySet()) {
      for (int order;
          next < names.length
              && (order =
                      names[next].equals(entry.getKey())
                          ? 0
                          : names[next].compareTo(entry.getKey()))
                  <= 0;
          next++) {
        add(row, traits[next], order == 0 ? entry.getValue() : null);
      }
    }
    for (; next < names.length; next++) {
      add(row, traits[next], null);
    }
  }

  private static void add(SparseRow row, Trait trait, @Nullable Object value) {
    if (value instanceof Double number && trait.numberColumn >= 0) {
      row.add(
          trait.numberColumn,
          Math.max(-FARTHEST, Math.min((number - trait.mean) / trait.deviation, FARTHEST)));
      return;
    }
    int column =
        value instanceof String level
            ? trait.levelColumns.getOrDefault(level, -1)
            : value == null ? trait.unknownColumn : -1;
    if (column >= 0) {
      row.add(column, 1);
    }
  }

  private void tally(String name, Object value) {
    Trait trait = byName.computeIfAbsent(name, unseen -> new Trait());
    if (value instanceof Double number) {
      trait.numbers.add(number.doubleValue());
    } else {
      trait.levelCounts.merge(value.toString(), 1, Integer::sum);
    }
  }

  /**
   * The outermost hundredth is pulled in first, so that one wild value does not flatten the rest.
   */
  private static void scale(Trait trait) {
    double[] sorted = trait.numbers.doubleStream().sorted().toArray();
    int tail = sorted.length / 200;
    double low = sorted[tail];
    double high = sorted[sorted.length - 1 - tail];
    double[] clipped =
        low == high
            ? sorted
            : Arrays.stream(sorted).map(one -> Math.max(low, Math.min(one, high))).toArray();
    double mean = Arrays.stream(clipped).average().orElseThrow();
    trait.mean = mean;
    trait.deviation =
        sorted[0] == sorted[sorted.length - 1]
            ? 0
            : Math.sqrt(
                Arrays.stream(clipped)
                    .map(one -> (one - mean) * (one - mean))
                    .average()
                    .orElseThrow());
  }

  private void assignColumns(String name, Trait trait, int sampled, long mostLevels) {
    int known =
        trait.numbers.size()
            + trait.levelCounts.values().stream().mapToInt(Integer::intValue).sum();
    if (trait.deviation > 0
        && trait.numbers.size() >= FEWEST_OF_A_LEVEL
        && meanings.size() + 2 <= MOST_COLUMNS) {
      trait.numberColumn = column(new Meaning(name, null, trait.deviation));
      trait.unknownColumn =
          sampled - known >= FEWEST_OF_A_LEVEL ? column(new Meaning(name, UNKNOWN, 0)) : -1;
    }
    trait.levelCounts.entrySet().stream()
        .filter(level -> level.getValue() >= FEWEST_OF_A_LEVEL && level.getValue() < sampled)
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .limit(Math.min(mostLevels, MOST_COLUMNS - meanings.size()))
        .forEach(
            level ->
                trait.levelColumns.put(
                    level.getKey(), column(new Meaning(name, level.getKey(), 0))));
    trait.numbers.clear();
    trait.numbers.trim();
    trait.levelCounts.clear();
  }

  private int column(Meaning meaning) {
    meanings.add(meaning);
    return firstColumn + meanings.size() - 1;
  }
}
