package dev.ripple.cli;

import dev.ripple.cli.output.Progress;
import dev.ripple.embedded.DataDirectory;
import dev.ripple.embedded.EmbeddedKafka;
import dev.ripple.embedded.EmbeddedRegistry;
import dev.ripple.embedded.Loopback;
import dev.ripple.input.file.BadInputException;
import dev.ripple.service.ServiceConfig;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A broker, a registry and the service, running in this process until it is closed. */
final class DevStack implements AutoCloseable {
  record Ports(int kafka, int registry, int http) {}

  private final Deque<Runnable> toClose = new ArrayDeque<>();
  private final Ports ports;
  private final ServiceConfig config;
  private final SupervisedService service;

  /**
   * Returns once the service is ready or the user has asked to stop. With no directory, the data is
   * temporary.
   */
  DevStack(
      @Nullable Path directory,
      Ports ports,
      @Nullable Integer shards,
      @Nullable Path file,
      PrintWriter err) {
    this.ports = ports;
    Map<String, String> settings = settings(shards, file);
    int shardsIfNew = ConfigFile.check(settings, file).shards();
    try (Progress progress = new Progress(err)) {
      Path root = directory == null ? temporaryDirectory() : directory;
      DataDirectory data =
          attempt("use the data directory", () -> DataDirectory.open(root, shardsIfNew));
      toClose.push(data::close);
      if (settings.containsKey("shards") && shardsIfNew != data.shards()) {
        throw new CommandFailedException(
            "%s was made with %d shards, not %d; leave out --shards, or choose another --data-dir"
                .formatted(data.root(), data.shards(), shardsIfNew));
      }
      settings.put("shards", String.valueOf(data.shards()));
      settings.put("state.dir", data.state().toString());
      this.config = ConfigFile.check(settings, file);

      CompletableFuture<Boolean> stopAsked = StopSignal.listen();
      progress.show("Starting Kafka and the schema registry");
      toClose.push(
          attempt(
                  "start the registry",
                  () -> EmbeddedRegistry.start(data.registry(), ports.registry))
              ::close);
      toClose.push(
          attempt("start Kafka", () -> EmbeddedKafka.start(data.kafka(), ports.kafka))::close);
      progress.show("Starting the service");
      this.service = new SupervisedService(config, stopAsked);
      toClose.push(service::close);
      service.awaitReady();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  ServiceConfig config() {
    return config;
  }

  String httpUrl() {
    return url(ports.http);
  }

  /** Where everything listens, in one line. */
  String summary() {
    return "Kafka %s, registry %s, dashboard %s"
        .formatted(address(ports.kafka), url(ports.registry), httpUrl());
  }

  /**
   * True once the user has asked to stop, and false if the time ran out first. A null time is no
   * limit. It throws if the service has failed.
   */
  boolean awaitStop(@Nullable Duration longest) {
    return service.awaitStop(longest);
  }

  @Override
  public void close() {
    if (!toClose.isEmpty()) {
      try {
        toClose.pop().run();
      } finally {
        close();
      }
    }
  }

  private Map<String, String> settings(@Nullable Integer shards, @Nullable Path file) {
    Map<String, String> settings = ConfigFile.read(file);
    for (String name :
        List.of("bootstrap.servers", "schema.registry.url", "http.port", "state.dir")) {
      if (settings.containsKey(name)) {
        throw new BadInputException(
            file
                + ": "
                + name
                + " follows from this command's flags; remove it, or use ripple run");
      }
    }
    settings.put("bootstrap.servers", address(ports.kafka));
    settings.put("schema.registry.url", url(ports.registry));
    settings.put("http.port", String.valueOf(ports.http));
    if (shards != null) {
      settings.put("shards", shards.toString());
    }
    // As the same member, a restart takes its shards back without waiting for a session to lapse.
    settings.putIfAbsent("group.instance.id", "dev");
    return settings;
  }

  private Path temporaryDirectory() {
    try {
      Path directory = Files.createTempDirectory("ripple-");
      toClose.push(() -> DataDirectory.delete(directory));
      return directory;
    } catch (IOException e) {
      throw new CommandFailedException(
          "cannot make a temporary directory (" + e + "); give a --data-dir", e);
    }
  }

  private static <T> T attempt(String purpose, Supplier<T> step) {
    try {
      return step.get();
    } catch (RuntimeException e) {
      throw new CommandFailedException("cannot " + purpose + ": " + Failures.withCauses(e), e);
    }
  }

  private static String address(int port) {
    return Loopback.HOST + ":" + port;
  }

  private static String url(int port) {
    return "http://" + address(port);
  }
}
