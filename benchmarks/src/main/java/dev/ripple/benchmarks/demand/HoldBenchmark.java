package dev.ripple.benchmarks.demand;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.simulation.Town;
import dev.ripple.simulation.WorldRun;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sells in the demo's made-up town with and without {@code holdOfferFor}, to the same visitors. */
@Command(name = "hold", description = "Measure how much of the lift is kept when offers are held.")
public final class HoldBenchmark implements Runnable {
  @Mixin private Seeds seeds = new Seeds(5);

  @Option(names = "--hours", split = ",", description = "The holds to try. Default: 24,48.")
  private List<Integer> hours = List.of(24, 48);

  @Override
  public void run() {
    double free = lift(null);
    for (int length : hours) {
      double held = lift(Duration.ofHours(length));
      new Measurements()
          .add("holdHours", length)
          .add("runs", seeds.runs)
          .add("liftWithoutHold", free)
          .add("lift", held)
          .add("liftKept", held / free)
          .print();
    }
  }

  /** The true lift over the best single price, as a mean of the runs. */
  private double lift(@Nullable Duration hold) {
    return seeds
        .all()
        .parallel()
        .mapToObj(
            seed ->
                WorldRun.play(
                    Town.of(Town.CUSTOMERS, seed), false, terms -> terms.holdOfferFor(hold)))
        .mapToDouble(run -> run.profit() - run.singlePriceProfit())
        .average()
        .orElseThrow();
  }
}
