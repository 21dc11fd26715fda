package dev.ripple.cli;

import dev.ripple.service.ServiceConfig;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** One instance of the service, until it is told to stop. */
@Command(
    name = "run",
    description = "Run the service against your own Kafka and schema registry.",
    footer = {
      "  ripple run --config ripple.properties",
      "",
      "where ripple.properties holds, at the least (docs/configuration.md has the rest):",
      "  bootstrap.servers=kafka-1:9092,kafka-2:9092",
      "  schema.registry.url=http://registry:8081",
      "  state.dir=/var/lib/ripple"
    })
final class RunCommand extends Subcommand implements Runnable {

  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "A properties file of settings.")
  private Path file;

  @Override
  public void run() {
    ServiceConfig config = ConfigFile.check(ConfigFile.read(file), file);

    Logging.addOwnNews();
    try (SupervisedService service = new SupervisedService(config, StopSignal.listen())) {
      // Kafka's warnings start only now, so that a failed start gives its cause in a single line.
      Logging.addLibraryWarnings();
      if (service.awaitReady()) {
        out().println("Ripple is ready: HTTP on port " + service.httpPort());
        out().flush();
        service.awaitStop(null);
      }
    }
  }
}
