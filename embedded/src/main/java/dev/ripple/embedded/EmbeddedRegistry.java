package dev.ripple.embedded;

import io.javalin.Javalin;
import java.nio.file.Path;

/** A registry of Avro schemas that Confluent's clients can use. It keeps them in a directory. */
public final class EmbeddedRegistry implements AutoCloseable {
  private final Javalin server;
  private final int port;

  private EmbeddedRegistry(Javalin server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts serving; port 0 means any free one. */
  public static EmbeddedRegistry start(Path directory, int port) {
    RegistryRoutes routes = new RegistryRoutes(new SchemaBookFile(directory));
    Javalin server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              routes.addTo(config.routes);
            });
    int chosen = port == 0 ? Loopback.freePort() : port;
    return new EmbeddedRegistry(server.start(Loopback.HOST, chosen), chosen);
  }

  public int port() {
    return port;
  }

  public String url() {
    return "http://" + Loopback.HOST + ":" + port;
  }

  @Override
  public void close() {
    server.stop();
  }
}
