package dev.ripple.cli;

import dev.ripple.avro.DeadLetter;
import dev.ripple.cli.output.Progress;
import dev.ripple.cli.output.Terminal;
import dev.ripple.input.file.Scenario;
import dev.ripple.pricing.Statement;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.client.Feed;
import dev.ripple.service.client.RippleClient;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Checks files, and only then sends their events. */
@Command(
    name = "send",
    description = "Send a scenario's files to Kafka. If any row is wrong, none is sent.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ripple send my-shop --wait",
      "  ripple send today/purchases.csv --bootstrap-server kafka-1:9092",
      "  ripple send edges.txt.gz --kind friendships --config ripple.properties",
      "",
      "If it is interrupted, send the same files again. Rows that were sent before change nothing."
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class SendCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ScenarioOptions input;

  @Option(names = "--wait", description = "Return once the published offers reflect all of it.")
  private boolean wait;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description = "How long --wait waits. Default: 10m.")
  private Duration timeout = Duration.ofMinutes(10);

  @Mixin private ClientOptions connection;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Scenario scenario = input.read(System.currentTimeMillis(), err);
    try (RippleClient client = connection.connect()) {
      if (wait) {
        try (Feed<DeadLetter> refusals = client.followDeadLetters()) {
          refusals.skipToEnd();
          send(client, scenario, err);
          awaitPriced(client, err);
          noteRefusals(refusals.drain().size(), err);
        }
      } else {
        send(client, scenario, err);
      }
    }
    return 0;
  }

  private static void send(RippleClient client, Scenario scenario, PrintWriter err) {
    List<Statement> statements = scenario.toSend();
    int total = statements.size();
    try (Progress progress = new Progress(err)) {
      progress.show("Sending " + total + " events");
      client.send(statements, sent -> progress.show("Sent " + sent + " of " + total + " events"));
    }
    err.println("Sent " + describe(scenario) + ".");
  }

  private void awaitPriced(RippleClient client, PrintWriter err) {
    try (Progress progress = new Progress(err)) {
      progress.show("Waiting for the offers");
      if (!client.awaitPriced(timeout)) {
        throw new CommandFailedException(
            "Kafka has the events, but the offers did not reflect them within "
                + timeout.toSeconds()
                + " s; check that the service is running, or raise --timeout");
      }
    }
    err.println("The offers are up to date.");
  }

  /** The service refuses even sound events if, say, it reads another registry than ours. */
  private static void noteRefusals(int refused, PrintWriter err) {
    if (refused > 0) {
      Terminal.note(
          err, "the service refused " + refused + " record(s) meanwhile; see ripple dead-letters");
    }
  }

  private static String describe(Scenario scenario) {
    String kinds =
        Kinds.ALL.stream()
            .filter(kind -> scenario.count(kind) > 0)
            .map(kind -> kind.label() + " " + scenario.count(kind))
            .collect(Collectors.joining(", "));
    int total = scenario.events().size();
    return total
        + (total == 1 ? " event" : " events")
        + (kinds.isEmpty() ? "" : " (" + kinds + ")");
  }
}
