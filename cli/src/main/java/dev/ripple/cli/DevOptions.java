package dev.ripple.cli;

import dev.ripple.cli.output.Terminal;
import dev.ripple.embedded.Loopback;
import dev.ripple.input.file.BadInputException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the commands that start a broker, a registry and the service in this process. */
final class DevOptions {
  private static final int LAST_PORT = 65_535;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Where topics, schemas and stores are kept. Default: ~/.ripple/dev for dev, and a temporary directory for demo.")
  private @Nullable Path dataDirectory;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "Default: 9092. Any port may be 0, for a free one.")
  private @Nullable Integer kafkaPort;

  @Option(names = "--registry-port", paramLabel = "N", description = "Default: 8081.")
  private @Nullable Integer registryPort;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The API and the dashboard. Default: 8080.")
  private @Nullable Integer httpPort;

  @Option(
      names = "--shards",
      paramLabel = "N",
      description =
          "How many shards share the products; fixed when the data directory is made. Default: 4.")
  private @Nullable Integer shards;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Further settings of the service, as for run.")
  private @Nullable Path file;

  /** Starts on lasting data, and on the ports that send and offers expect. */
  DevStack start(PrintWriter err) {
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    Path directory = dataDirectory == null ? Path.of(home, ".ripple", "dev") : dataDirectory;
    return new DevStack(directory, ports(err, /* flexible= */ false), shards, file, err);
  }

  /** Starts whatever else is running: on temporary data and on free ports, where no flag says. */
  DevStack startThrowaway(PrintWriter err) {
    return new DevStack(dataDirectory, ports(err, /* flexible= */ true), shards, file, err);
  }

  private DevStack.Ports ports(PrintWriter err, boolean flexible) {
    Map<Integer, String> flagsByPort = new HashMap<>();
    return new DevStack.Ports(
        port("--kafka-port", kafkaPort, 9092, flexible, flagsByPort, err),
        port("--registry-port", registryPort, 8081, flexible, flagsByPort, err),
        port("--http-port", httpPort, 8080, flexible, flagsByPort, err));
  }

  private static int port(
      String flag,
      @Nullable Integer given,
      int usual,
      boolean flexible,
      Map<Integer, String> flagsByPort,
      PrintWriter err) {
    int port = given == null ? usual : given;
    if (port < 0 || port > LAST_PORT) {
      throw new BadInputException(
          flag + " is " + port + "; give 1 to 65535, or 0 for any free port");
    }
    if (port == 0) {
      return Loopback.freePort();
    }
    String other = flagsByPort.put(port, flag);
    if (other != null) {
      throw new BadInputException(other + " and " + flag + " are both " + port);
    }
    String obstacle = Loopback.whyUnusable(port);
    if (obstacle == null) {
      return port;
    }
    // Scripts wait for the word "ready", which the system's "already in use" contains.
    String problem =
        "port "
            + port
            + (obstacle.contains("in use") ? " is in use" : " cannot be used (" + obstacle + ")");
    if (given != null || !flexible) {
      throw new CommandFailedException(
          problem + "; stop what listens there, or choose another " + flag);
    }
    int free = Loopback.freePort();
    Terminal.note(err, problem + ", so " + flag + " is " + free);
    return free;
  }
}
