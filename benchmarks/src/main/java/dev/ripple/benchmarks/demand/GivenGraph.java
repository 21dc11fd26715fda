package dev.ripple.benchmarks.demand;

import dev.ripple.input.file.Scenario;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The argument that puts the made-up customers on a scenario's graph. */
final class GivenGraph {
  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "A scenario folder. Only its ties are used. Default: towns like the demo's.")
  private @Nullable Path folder;

  /** For each customer, those with a tie to them. Null if no scenario is named. */
  int @Nullable [][] friends() {
    if (folder == null) {
      return null;
    }
    Map<String, Integer> numbers = new HashMap<>();
    Map<Integer, Set<Integer>> sources = new HashMap<>();
    for (Event event : Scenario.read(folder).events()) {
      if (event instanceof Friendship tie && !tie.removed()) {
        int from = numbers.computeIfAbsent(tie.from(), id -> numbers.size());
        int to = numbers.computeIfAbsent(tie.to(), id -> numbers.size());
        sources.computeIfAbsent(to, one -> new TreeSet<>()).add(from);
        if (tie.mutual()) {
          sources.computeIfAbsent(from, one -> new TreeSet<>()).add(to);
        }
      }
    }
    return IntStream.range(0, numbers.size())
        .mapToObj(
            one ->
                sources.getOrDefault(one, Set.of()).stream().mapToInt(Integer::intValue).toArray())
        .toArray(int[][]::new);
  }
}
