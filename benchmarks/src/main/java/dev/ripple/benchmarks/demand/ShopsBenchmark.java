package dev.ripple.benchmarks.demand;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Report;
import dev.ripple.simulation.OrdinaryShop;
import dev.ripple.simulation.ShopRun;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Scores the engine in every made-up ordinary shop, and counts how often its reports are right. */
@Command(
    name = "shops",
    description = "Sell in made-up shops with many products and few sales, and check the reports.")
public final class ShopsBenchmark implements Runnable {
  @Mixin private Seeds seeds = new Seeds(5);

  @Option(names = "--kind", split = ",", description = "Only these: ${COMPLETION-CANDIDATES}.")
  private List<OrdinaryShop.Kind> kinds = List.of();

  @Override
  public void run() {
    for (OrdinaryShop.Kind kind : kinds.isEmpty() ? List.of(OrdinaryShop.Kind.values()) : kinds) {
      List<ShopRun> played =
          seeds
              .all()
              .parallel()
              .mapToObj(one -> ShopRun.play(new OrdinaryShop(kind, one), terms -> terms))
              .toList();
      double atList = played.stream().mapToDouble(ShopRun::listProfit).sum();
      List<Report> reports = played.stream().flatMap(run -> run.reports().stream()).toList();
      new Measurements()
          .add("shop", kind.name())
          .add("runs", seeds.runs)
          .add("score", played.stream().mapToDouble(ShopRun::profit).sum() / atList)
          .add("worstWeek", played.stream().mapToDouble(ShopRun::worstWeek).min().orElseThrow())
          .add(
              "reportedScore",
              1
                  + played.stream()
                          .mapToDouble(
                              run -> (double) Objects.requireNonNull(run.report().lift()).micros())
                          .sum()
                      / Micros.ONE
                      / atList)
          .add("liftHeld", played.stream().filter(ShopRun::liftHoldsTruth).count())
          .add("campaigns", reports.size())
          .add(
              "clearInfluence",
              reports.stream()
                  .map(Report::friendOdds)
                  .filter(odds -> odds != null && odds.lowMicros() > Micros.ONE)
                  .count())
          .print();
    }
  }
}
