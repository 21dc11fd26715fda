package dev.ripple.benchmarks.demand;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.input.file.Scenario;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import dev.ripple.simulation.Town;
import dev.ripple.simulation.World;
import dev.ripple.simulation.WorldRun;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Scores the engine in every made-up world, and counts how often its intervals hold the truth. */
@Command(
    name = "worlds",
    description = "Sell to made-up customers on a scenario's graph, and check the reports.")
public final class WorldsBenchmark implements Runnable {
  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "A scenario folder. Only its ties are used. Default: towns like the demo's.")
  private @Nullable Path folder;

  @Mixin private Seeds seeds = new Seeds(10);

  @Option(names = "--told", description = "Give the engine the true averages.")
  private boolean told;

  @Option(
      names = "--world",
      split = ",",
      description = "Only these: strong, diluted, coupons, reviews, lookalikes, actions.")
  private List<String> worlds = List.of();

  @Override
  public void run() {
    if (folder == null) {
      score("town", one -> Town.of(Town.CUSTOMERS, one));
      return;
    }
    int[][] friends = friends(Scenario.read(folder).events());
    for (World.Kind kind : World.Kind.values()) {
      String name = kind.name().toLowerCase(Locale.ROOT);
      if (worlds.isEmpty() || worlds.contains(name)) {
        score(name, one -> new World(friends, kind, one));
      }
    }
  }

  private void score(String name, LongFunction<World> bySeed) {
    List<WorldRun> played =
        seeds.all().parallel().mapToObj(one -> WorldRun.play(bySeed.apply(one), told)).toList();
    double single = played.stream().mapToDouble(WorldRun::singlePriceProfit).sum();
    new Measurements()
        .add("world", name)
        .add("runs", seeds.runs)
        .add("score", played.stream().mapToDouble(WorldRun::profit).sum() / single)
        .add(
            "reportedScore",
            1
                + played.stream()
                        .map(run -> run.report().lift())
                        .filter(Objects::nonNull)
                        .mapToDouble(lift -> (double) lift.micros() / Micros.ONE)
                        .sum()
                    / single)
        .add("liftHeld", played.stream().filter(WorldRun::liftHoldsTruth).count())
        .add("influenceHeld", played.stream().filter(WorldRun::influenceHoldsTruth).count())
        .add("clearInfluence", played.stream().filter(WorldRun::reportsClearInfluence).count())
        .print();
  }

  static int[][] friends(List<Event> events) {
    Map<String, Integer> numbers = new HashMap<>();
    Map<Integer, Set<Integer>> sources = new HashMap<>();
    for (Event event : events) {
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
