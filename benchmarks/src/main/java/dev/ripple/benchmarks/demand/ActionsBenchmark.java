package dev.ripple.benchmarks.demand;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.InfluenceAction;
import dev.ripple.simulation.ActionComparison;
import dev.ripple.simulation.Town;
import dev.ripple.simulation.World;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Sets a campaign with three actions against the best campaign with one. */
@Command(
    name = "actions",
    description = "Compare a campaign that has three actions with the best that has one.")
public final class ActionsBenchmark implements Runnable {
  @Mixin private GivenGraph graph = new GivenGraph();

  @Mixin private Seeds seeds = new Seeds(10);

  @Override
  public void run() {
    int[][] friends = graph.friends();
    List<World> worlds =
        seeds
            .all()
            .mapToObj(
                one ->
                    friends == null
                        ? Town.of(Town.CUSTOMERS, World.Kind.ACTIONS, one)
                        : new World(friends, World.Kind.ACTIONS, one))
            .toList();
    compare(worlds, true);
    compare(worlds, false);
  }

  private void compare(List<World> worlds, boolean told) {
    List<ActionComparison> played =
        worlds.parallelStream().map(world -> ActionComparison.play(world, told)).toList();
    Measurements alone = new Measurements();
    Measurements paidFor = new Measurements();
    for (InfluenceAction action : World.Kind.ACTIONS.actions()) {
      alone.add(action.name(), ActionComparison.profitAlone(played, action.name()));
    }
    played.stream()
        .flatMap(run -> run.all().report().actions().stream())
        .forEach(action -> paidFor.count(action.action(), action.influencers()));
    new Measurements()
        .add("seller", told ? "told" : "learning")
        .add("runs", seeds.runs)
        .add("ratio", ActionComparison.ratio(played))
        .add(
            "runsAhead",
            played.stream().filter(run -> ActionComparison.ratio(List.of(run)) > 1).count())
        .add("profit", ActionComparison.profitOfAll(played))
        .add("profitAlone", alone)
        .add("paidFor", paidFor)
        .print();
  }
}
