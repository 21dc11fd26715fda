package dev.ripple.benchmarks.service;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.input.file.Scenario;
import dev.ripple.pricing.Event;
import dev.ripple.service.cluster.Cluster;
import dev.ripple.service.store.StoreTuning;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * The campaign {@code plain} through Kafka, in turns with two baselines. Broker, topologies and
 * clients share this process.
 */
@Command(name = "service", description = "Time the stream against a bare topology.")
public final class ServiceBenchmark implements Callable<Integer> {

  private static final String PRODUCT = "plain";
  private static final int WARM_UP_BURSTS = 3;
  private static final int BURSTS = 8;
  private static final int PACED_ROUNDS = 3;
  private static final int LARGEST_BURST = 100_000;
  private static final int LARGEST_PACED_ROUND = 8_000;

  /** On two cores, the compiler takes a third of the processor for this long. */
  private static final Duration LOOKUP_WARM_UP = Duration.ofSeconds(25);

  @Parameters(index = "0", paramLabel = "DIR", description = "A scenario with the campaign plain.")
  private Path folder;

  @Parameters(index = "1..*", paramLabel = "SETTING=VALUE", description = "For all three sides.")
  private Map<String, String> settings = new HashMap<>();

  private final Measurements figures = new Measurements();

  @Override
  public Integer call() throws IOException {
    Scenario scenario = Scenario.read(folder);
    Rounds rounds =
        new Rounds(scenario.eventsFor(scenario.liveProducts(List.of(PRODUCT))), PRODUCT);
    try (Bench bench = new Bench();
        Service service = new Service(bench.config("ripple", settings));
        Cluster cluster = Cluster.connect(service.config().kafkaSettings());
        Feeder toService = new Feeder(service, cluster)) {
      Object commitInterval = service.config().streamsSettings().get("commit.interval.ms");
      figures
          .add("shards", service.config().shards())
          .add("commitIntervalMs", Long.parseLong(String.valueOf(commitInterval)));
      try (Baseline baseline =
              new Baseline(bench.config("baseline", settings), cluster, AppendOnlyTuning.class);
          Feeder toBaseline = new Feeder(baseline, cluster)) {
        try (Baseline sameStore =
                new Baseline(bench.config("same-store", settings), cluster, StoreTuning.class);
            Feeder toSameStore = new Feeder(sameStore, cluster)) {
          System.err.println("Loading " + rounds.history().size() + " events into each");
          send(rounds.history(), List.of(toSameStore, toBaseline, toService));
          measureThroughput(rounds, service.offers().size(), toService, toBaseline, toSameStore);
        }
        measureLatency(rounds, service.offers().size(), toService, toBaseline);
      }
      System.err.println("Timing look-ups and restarts");
      service.lookupsPerSecond(LOOKUP_WARM_UP);
      figures.add("lookupsPerSecond", service.lookupsPerSecond(Duration.ofSeconds(5)));
      figures.add("restoreSeconds", service.restart(() -> {}));
      figures.add("restoreFromKafkaSeconds", service.restart(() -> bench.deleteState("ripple")));
      service.check(rounds.history(), PRODUCT);
    }
    figures.print();
    return 0;
  }

  /**
   * @param toSameStore feeds a second baseline, whose store is tuned as Ripple's are
   */
  private void measureThroughput(
      Rounds rounds, int customers, Feeder toService, Feeder toBaseline, Feeder toSameStore) {

    int size = Math.min(customers, LARGEST_BURST);
    long serviceMillis = 0;
    long baselineMillis = 0;
    long sameStoreMillis = 0;
    long offers = 0;
    for (int round = -WARM_UP_BURSTS; round < BURSTS; round++) {
      List<Event> events = rounds.next(size);
      long sameStore = baselineMillis(toSameStore, events);
      long baseline = baselineMillis(toBaseline, events);
      Feeder.Burst ripple = toService.burst(events);
      System.err.printf(
          "%s of %d events: service %d ms, baseline %d ms, with the same store %d ms%n",
          round < 0 ? "Warm-up" : "Burst", size, ripple.millis(), baseline, sameStore);
      if (round >= 0) {
        serviceMillis += ripple.millis();
        baselineMillis += baseline;
        sameStoreMillis += sameStore;
        offers += ripple.outputs();
      }
      send(rounds.refundsOf(events), List.of(toSameStore, toBaseline, toService));
    }
    double events = (double) size * BURSTS;
    figures.add("eventsPerSecond", events * 1e3 / (double) serviceMillis);
    figures.add("baselineEventsPerSecond", events * 1e3 / (double) baselineMillis);
    figures.add("throughputRatio", (double) baselineMillis / (double) serviceMillis);
    figures.add("sameStoreEventsPerSecond", events * 1e3 / (double) sameStoreMillis);
    figures.add("sameStoreThroughputRatio", (double) sameStoreMillis / (double) serviceMillis);
    figures.add("offersPerEventInBursts", (double) offers / events);
  }

  private static long baselineMillis(Feeder toBaseline, List<Event> events) {
    Feeder.Burst burst = toBaseline.burst(events);
    if (burst.outputs() != events.size()) {
      throw new IllegalStateException(
          "The baseline gave " + burst.outputs() + " outputs for " + events.size() + " events");
    }
    return burst.millis();
  }

  private void measureLatency(Rounds rounds, int customers, Feeder toService, Feeder toBaseline) {
    int size = Math.min(customers, LARGEST_PACED_ROUND);
    List<Double> ripple = new ArrayList<>();
    List<Double> baseline = new ArrayList<>();
    long offers = 0;
    for (int round = -1; round < PACED_ROUNDS; round++) {
      List<Event> events = rounds.next(size);
      List<Double> ofBaseline = toBaseline.paced(events).latencies();
      Feeder.Paced paced = toService.paced(events);
      List<Double> ofService = paced.latencies();
      System.err.printf(
          "%s at 1,000 events/s: p99 service %.0f ms, baseline %.0f ms%n",
          round < 0 ? "Warm-up" : "Round", percentile(ofService, 99), percentile(ofBaseline, 99));
      if (round >= 0) {
        offers += paced.outputs();
        ripple.addAll(ofService);
        baseline.addAll(ofBaseline);
      }
      send(rounds.refundsOf(events), List.of(toBaseline, toService));
    }
    figures.add("offersPerEvent", (double) offers / (size * PACED_ROUNDS));
    figures.add("latencySamples", ripple.size());
    figures.add("p50Ms", percentile(ripple, 50));
    figures.add("baselineP50Ms", percentile(baseline, 50));
    figures.add("p99Ms", percentile(ripple, 99));
    figures.add("baselineP99Ms", percentile(baseline, 99));
    figures.add("p99Ratio", percentile(ripple, 99) / percentile(baseline, 99));
  }

  private static void send(List<Event> events, List<Feeder> feeders) {
    feeders.forEach(feeder -> feeder.burst(events));
  }

  private static double percentile(List<Double> samples, int percent) {
    return Measurements.percentile(samples.stream().mapToDouble(one -> one).toArray(), percent);
  }
}
