package dev.ripple.cli;

import dev.ripple.service.ServiceConfig;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** One instance of the service, until it is told to stop. */
@Command(
    name = "run",
    description = "Run the service against your own Kafka and schema registry.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ripple run --config ripple.properties",
      "",
      "where ripple.properties holds, at the least (docs/configuration.md has the rest):",
      "  bootstrap.servers=kafka-1:9092,kafka-2:9092",
      "  schema.registry.url=http://registry:8081",
      "  state.dir=/var/lib/ripple"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "A properties file of settings.")
  private Path file;

  @Override
  public Integer call() {
    ServiceConfig config = ConfigFile.check(ConfigFile.read(file), file);

    Logging.addOwnNews();
    try (SupervisedService service = new SupervisedService(config, StopSignal.listen())) {
      // Kafka's warnings start only now, so that a failed start gives its cause in a single line.
      Logging.addLibraryWarnings();
      if (service.awaitReady()) {
        PrintWriter out = spec.commandLine().getOut();
        out.println("Ripple is ready: HTTP on port " + service.httpPort());
        out.flush();
        service.awaitStop(null);
      }
    }
    return 0;
  }
}
