package dev.ripple.benchmarks.engine;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Pricer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Updates of an uncertain campaign, beside that solver's own cold solve of the same market. */
final class UncertainBenchmark {
  private static final int ROUNDS = 3;

  private UncertainBenchmark() {}

  /** The events with their campaign made uncertain and sequential. */
  static List<Event> withSpread(List<Event> events, long spreadMicros) {
    return events.stream()
        .map(
            event ->
                event instanceof Campaign terms
                    ? terms.toBuilder()
                        .valuationSpreadMicros(spreadMicros)
                        .timing(Campaign.Timing.SEQUENTIAL)
                        .build()
                    : event)
        .toList();
  }

  static void measure(
      List<Event> events, String productId, List<Event> updates, Measurements figures) {
    List<Event> all = Stream.concat(events.stream(), updates.stream()).toList();
    double[] colds = new double[ROUNDS];
    double[] means = new double[ROUNDS];
    double[] p99s = new double[ROUNDS];
    // The first round only warms the code up.
    for (int round = -1; round < ROUNDS; round++) {
      TimedPricer replay = new TimedPricer(events, productId);
      Footprint.heapInUse();
      long[] nanos = replay.time(updates);
      Pricer fresh = new Pricer();
      fresh.throwOnFault();
      events.forEach(fresh::apply);
      Footprint.heapInUse();
      long start = System.nanoTime();
      fresh.solve(productId, Method.AUTO, Duration.ofSeconds(10));
      colds[Math.max(0, round)] = (double) (System.nanoTime() - start);
      means[Math.max(0, round)] = Arrays.stream(nanos).average().orElseThrow();
      p99s[Math.max(0, round)] = (double) nanos[(int) (nanos.length * 0.99)];
      figures.add("offersPerUpdate", (double) replay.reported() / updates.size());
      if (round < 0) {
        checkAgainstSolve(replay.pricer(), all, productId);
      }
    }
    figures
        .add("coldMs", Measurements.median(colds) / 1e6)
        .add("meanUpdateMicros", Measurements.median(means) / 1e3)
        .add("p99UpdateMicros", Measurements.median(p99s) / 1e3)
        .add("updateSpeedup", Measurements.median(colds) / Measurements.median(means));
  }

  /** The mix's reviews change what a buyer is expected to do, which only a slow solve takes in. */
  private static void checkAgainstSolve(Pricer updated, List<Event> all, String productId) {
    updated
        .solves()
        .take(productId, Duration.ofSeconds(10))
        .ifPresent(
            solve -> {
              solve.run();
              updated.solves().adopt(solve);
            });
    updated.reprice();
    Pricer fresh = new Pricer();
    fresh.throwOnFault();
    all.forEach(fresh::apply);
    long solved = fresh.solve(productId, Method.AUTO, Duration.ofSeconds(10)).profitMicros();
    if (Math.abs(updated.status(productId).orElseThrow().profitMicros() - solved)
        > Math.abs(solved) / 1000) {
      throw new IllegalStateException(
          "the profit after the updates differs from a solve from scratch");
    }
  }
}
