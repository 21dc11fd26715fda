package dev.ripple.benchmarks.demand;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.Micros;
import dev.ripple.simulation.Town;
import dev.ripple.simulation.World;
import dev.ripple.simulation.WorldRun;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.LongFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Scores the engine in every made-up world, and counts how often its intervals hold the truth. */
@Command(
    name = "worlds",
    description = "Sell to made-up customers on a scenario's graph, and check the reports.")
public final class WorldsBenchmark implements Runnable {
  @Mixin private GivenGraph graph = new GivenGraph();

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
    int[][] friends = graph.friends();
    if (friends == null) {
      score("town", one -> Town.of(Town.CUSTOMERS, one));
      return;
    }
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
}
