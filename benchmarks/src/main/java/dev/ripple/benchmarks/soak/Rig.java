package dev.ripple.benchmarks.soak;

import dev.ripple.embedded.EmbeddedRegistry;
import dev.ripple.service.ServiceConfig;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Everything that the soak runs against: brokers, a registry and instances, all on loopback. */
final class Rig implements AutoCloseable {
  private final Path logs;
  private final Brokers brokers;
  private final EmbeddedRegistry registry;
  private final List<Instance> instances = new ArrayList<>();
  private final Api api;

  Rig(Path launcher, Path directory) throws IOException {
    Path data = Files.createDirectory(directory.resolve("data"));
    logs = Files.createDirectory(directory.resolve("logs"));
    brokers = new Brokers(data, logs);
    registry = EmbeddedRegistry.start(data.resolve("registry"), 0);
    Map<String, String> settings =
        Map.of(
            "schema.registry.url", registry.url(),
            "schema.registry.lag.grace.ms", "500",
            "shards", String.valueOf(SoakCampaign.SHARDS),
            "replication.factor", String.valueOf(Brokers.COUNT),
            "input.partitions", "2",
            "session.timeout.ms", "4000",
            "heartbeat.interval.ms", "500",
            "commit.interval.ms", "200",
            "poll.ms", "20",
            "solve.time.limit.ms", "3000");
    for (int number = 0; number < Instance.COUNT; number++) {
      instances.add(
          new Instance(
              "instance-" + (number + 1),
              launcher,
              data,
              logs,
              settings,
              brokers.proxiesOf(number)));
    }
    api = new Api(instances.stream().map(Instance::url).toList());
    Runtime.getRuntime().addShutdownHook(new Thread(() -> processes().forEach(Child::close)));
  }

  void start() {
    brokers.start();
    instances.forEach(instance -> instance.process().start());
    awaitReady();
  }

  Brokers brokers() {
    return brokers;
  }

  List<Instance> instances() {
    return instances;
  }

  Api api() {
    return api;
  }

  /** For clients, which no proxy cuts off. */
  ServiceConfig config() {
    return ServiceConfig.from(
        Map.of(
            "bootstrap.servers", brokers.bootstrapServers(),
            "schema.registry.url", registry.url()));
  }

  void awaitReady() {
    for (Instance instance : instances) {
      Patience.await(
          instance.process().name() + " to be ready",
          () -> {
            supervise();
            return api.probe(instance.url(), "/health/ready").isPresent();
          });
    }
  }

  /** Waits until one of these instances has built the engine of the product's live campaign. */
  Instance holder(SoakCampaign product, List<Instance> candidates) {
    String label = "product=\"" + product.id() + "\"";
    return Patience.get(
        "an instance to take the shard of " + product.id(),
        () -> {
          supervise();
          return candidates.stream()
              .filter(one -> api.probe(one.url(), "/metrics").orElse("").contains(label))
              .findFirst();
        });
  }

  int abandonedStarts() {
    return processes().mapToInt(Child::abandonedStarts).sum();
  }

  void supervise() {
    processes().forEach(Child::supervise);
  }

  /** Adds the stacks of every process's threads to its log, and writes those of this one. */
  void dumpThreads() throws IOException {
    processes().forEach(Child::dumpThreads);
    Files.write(
        logs.resolve("soak.threads"),
        Arrays.stream(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
            .flatMap(
                thread ->
                    Stream.concat(
                        Stream.of(thread.getThreadName() + " " + thread.getThreadState()),
                        Arrays.stream(thread.getStackTrace()).map(frame -> "\tat " + frame)))
            .toList());
    // Java prints them in its own time.
    Patience.sleep(3000);
  }

  @Override
  public void close() {
    instances.forEach(instance -> instance.process().close());
    brokers.close();
    registry.close();
  }

  private Stream<Child> processes() {
    return Stream.concat(instances.stream().map(Instance::process), brokers.processes().stream());
  }
}
