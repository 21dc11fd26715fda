package dev.ripple.benchmarks.service;

import dev.ripple.avro.OfferUpdate;
import dev.ripple.benchmarks.Measurements;
import dev.ripple.input.file.Scenario;
import dev.ripple.pricing.Event;
import dev.ripple.service.ServiceConfig;
import dev.ripple.service.cluster.Cluster;
import dev.ripple.service.store.StoreTuning;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;

/**
 * {@code benchmarks/run service DIR [SETTING=VALUE...]}: the campaign {@code plain} through Kafka,
 * in turns with two baselines. Broker, topologies and clients share this process. The last line of
 * the output is the figures, as JSON.
 */
public final class ServiceBenchmark {
  static final Duration PATIENCE = Duration.ofMinutes(10);

  private static final String PRODUCT = "plain";
  private static final int WARM_UP_BURSTS = 3;
  private static final int BURSTS = 8;
  private static final int PACED_ROUNDS = 3;
  private static final int LARGEST_BURST = 100_000;
  private static final int LARGEST_PACED_ROUND = 8_000;

  /** On two cores, the compiler takes a third of the processor for this long. */
  private static final Duration LOOKUP_WARM_UP = Duration.ofSeconds(25);

  private final Measurements figures = new Measurements();
  private final Rounds rounds;
  private final Service service;
  private final Feeder toService;
  private final Feeder toBaseline;

  private ServiceBenchmark(Rounds rounds, Service service, Feeder toService, Feeder toBaseline) {
    this.rounds = rounds;
    this.service = service;
    this.toService = toService;
    this.toBaseline = toBaseline;
    figures.add("shards", service.config().shards());
    figures.add(
        "commitIntervalMs",
        Long.parseLong(
            String.valueOf(
                service.config().streamsSettings().get(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG))));
  }

  public static void main(String[] arguments) throws IOException {
    Map<String, String> settings = new HashMap<>();
    if (arguments.length == 0
        || !Arrays.stream(arguments).skip(1).allMatch(text -> text.contains("="))) {
      System.err.println("usage: benchmarks/run service DIR [SETTING=VALUE...]");
      System.exit(2);
    }
    Arrays.stream(arguments)
        .skip(1)
        .map(text -> text.split("=", 2))
        .forEach(pair -> settings.put(pair[0], pair[1]));
    Scenario scenario = Scenario.read(Path.of(arguments[0]));
    Rounds rounds =
        new Rounds(scenario.eventsFor(scenario.liveProducts(List.of(PRODUCT))), PRODUCT);

    Measurements figures;
    try (Bench bench = new Bench()) {
      figures = run(rounds, settings, bench);
    }
    figures.print();
  }

  private static Measurements run(Rounds rounds, Map<String, String> settings, Bench bench) {
    ServiceConfig config = bench.config("ripple", settings);
    try (Cluster cluster = Cluster.connect(config.kafkaSettings());
        Service service = new Service(config);
        Feeder toService = new Feeder(service, cluster)) {
      ServiceBenchmark benchmark;
      try (Baseline baseline =
              new Baseline(bench.config("baseline", settings), cluster, AppendOnlyTuning.class);
          Feeder toBaseline = new Feeder(baseline, cluster)) {
        benchmark = new ServiceBenchmark(rounds, service, toService, toBaseline);
        try (Baseline sameStore =
                new Baseline(bench.config("same-store", settings), cluster, StoreTuning.class);
            Feeder toSameStore = new Feeder(sameStore, cluster)) {
          benchmark.measureThroughput(toSameStore);
        }
        benchmark.measureLatency();
      }
      benchmark.measureServiceAlone(bench);
      return benchmark.figures;
    }
  }

  /**
   * @param toSameStore feeds a second baseline, whose store is tuned as Ripple's are
   */
  private void measureThroughput(Feeder toSameStore) {
    List<Feeder> all = List.of(toSameStore, toBaseline, toService);
    System.err.println("Loading " + rounds.history().size() + " events into each");
    send(rounds.history(), all);
    int size = Math.min(service.offers().size(), LARGEST_BURST);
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
      send(rounds.refundsOf(events), all);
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

  private void measureLatency() {
    int size = Math.min(service.offers().size(), LARGEST_PACED_ROUND);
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

  private void measureServiceAlone(Bench bench) {
    System.err.println("Timing look-ups and restarts");
    List<OfferUpdate> offers = service.offers();
    Callers.perSecond(service.httpPort(), offers, LOOKUP_WARM_UP);
    figures.add(
        "lookupsPerSecond", Callers.perSecond(service.httpPort(), offers, Duration.ofSeconds(5)));
    figures.add("restoreSeconds", service.restart(() -> {}));
    figures.add("restoreFromKafkaSeconds", service.restart(() -> bench.deleteState("ripple")));
    service.check(rounds.history(), PRODUCT);
  }

  private static void send(List<Event> events, List<Feeder> feeders) {
    feeders.forEach(feeder -> feeder.burst(events));
  }

  static double percentile(List<Double> samples, int percent) {
    List<Double> sorted = samples.stream().sorted().toList();
    return sorted.get((sorted.size() * percent + 99) / 100 - 1);
  }
}
