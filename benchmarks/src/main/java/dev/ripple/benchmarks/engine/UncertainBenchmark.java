package dev.ripple.benchmarks.engine;

import dev.ripple.benchmarks.Markets;
import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.engine.SlowSolve;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Updates of an uncertain campaign, beside that solver's own cold solve of the same market. */
final class UncertainBenchmark {
  private static final int ROUNDS = 3;
  private static final Duration TIME_LIMIT = Duration.ofSeconds(10);

  private UncertainBenchmark() {}

  static void measure(
      List<Event> events, String productId, List<Event> updates, Measurements figures) {
    // The first round only warms the code up.
    for (int round = -1; round < ROUNDS; round++) {
      Measurements kept = round < 0 ? new Measurements() : figures;
      TimedPricer updated = new TimedPricer(events, productId);
      Measurements.heapInUse();
      updated.time(updates, kept);
      Pricer fresh = Markets.loaded(events);
      Measurements.heapInUse();
      kept.sample(
          "coldMs",
          1e3 * Measurements.seconds(() -> fresh.solve(productId, Method.AUTO, TIME_LIMIT)));
      if (round < 0) {
        checkAgainstSolve(
            updated.pricer(), Stream.concat(events.stream(), updates.stream()).toList(), productId);
      }
    }
    figures.add(
        "updateSpeedup", 1e3 * figures.median("coldMs") / figures.median("meanUpdateMicros"));
  }

  /** The mix's reviews change what a buyer is expected to do, which only a slow solve takes in. */
  private static void checkAgainstSolve(Pricer updated, List<Event> all, String productId) {
    SlowSolve due = updated.solves().take(productId, TIME_LIMIT).orElse(null);
    if (due != null) {
      due.run();
      updated.solves().adopt(due);
    }
    updated.reprice();
    long solved = Markets.loaded(all).solve(productId, Method.AUTO, TIME_LIMIT).profitMicros();
    if (Math.abs(updated.status(productId).orElseThrow().profitMicros() - solved)
        > Math.abs(solved) / 1000) {
      throw new IllegalStateException(
          "the profit after the updates differs from a solve from scratch");
    }
  }
}
