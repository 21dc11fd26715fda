package dev.ripple.benchmarks.engine;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.benchmarks.UpdateMix;
import dev.ripple.pricing.Event;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** How the mean update grows with the graph. */
@Command(name = "scale", description = "Time updates on a generated graph and on a tenth of it.")
public final class ScaleBenchmark implements Callable<Integer> {
  private static final int ROUNDS = 3;

  private record Round(double meanNanos, long heapBytes, EngineAnswer outcome) {}

  @Option(names = "--customers", description = "In the large graph. Default: 1000000.")
  private int customers = 1_000_000;

  @Override
  public Integer call() {
    Measurements figures =
        new Measurements().add("heapLimitMb", Runtime.getRuntime().maxMemory() >> 20);
    // The first is for the compiler.
    measure(customers / 10, "small", new Measurements());
    double small = measure(customers / 10, "small", figures);
    double large = measure(customers, "large", figures);
    figures.add("slowdown", large / small).print();
    return 0;
  }

  private static double measure(int customers, String name, Measurements figures) {
    List<Event> events = new PowerLawMarket(customers, 1);
    List<Event> updates = UpdateMix.of(events, PowerLawMarket.PRODUCT, 1);
    List<Round> rounds = Stream.generate(() -> round(events, updates)).limit(ROUNDS).toList();
    EngineAnswer outcome = rounds.get(0).outcome();
    double mean = Measurements.median(rounds.stream().mapToDouble(Round::meanNanos).toArray());
    Iterable<Event> all = () -> Stream.concat(events.stream(), updates.stream()).iterator();
    MaxFlowBaseline baseline = MaxFlowBaseline.solve(CutProblem.of(all, PowerLawMarket.PRODUCT));
    figures
        .add(name + "Customers", customers)
        .add(name + "HeapMb", rounds.get(0).heapBytes() >> 20)
        .add(name + "Buyers", outcome.status().buyers())
        .add(name + "Checked", outcome.checkAgainst(baseline))
        .add(name + "MaxFlowMs", (double) baseline.nanos() / 1e6)
        .add(name + "MeanUpdateMicros", mean / 1e3);
    return mean;
  }

  private static Round round(List<Event> events, List<Event> updates) {
    long before = Footprint.heapInUse();
    TimedPricer replay = new TimedPricer(events, PowerLawMarket.PRODUCT);
    long heapBytes = Footprint.heapInUse() - before;
    double mean = Arrays.stream(replay.time(updates)).average().orElseThrow();
    return new Round(mean, heapBytes, replay.outcome());
  }
}
