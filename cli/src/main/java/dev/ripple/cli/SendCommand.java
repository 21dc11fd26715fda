package dev.ripple.cli;

import dev.ripple.avro.DeadLetter;
import dev.ripple.cli.output.Progress;
import dev.ripple.input.file.Scenario;
import dev.ripple.pricing.Statement;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.client.Feed;
import dev.ripple.service.client.RippleClient;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Checks files, and only then sends their events. */
@Command(
    name = "send",
    description = "Send a scenario's files to Kafka. If any row is wrong, none is sent.",
    footer = {
      "  ripple send my-shop --wait",
      "  ripple send today/purchases.csv --bootstrap-server kafka-1:9092",
      "  ripple send edges.txt.gz --kind friendships --config ripple.properties",
      "",
      "If it is interrupted, send the same files again. Rows that were sent before change nothing."
    })
final class SendCommand extends Subcommand implements Runnable {
  @Mixin private ScenarioOptions input;

  @Option(names = "--wait", description = "Return once the published offers reflect all of it.")
  private boolean wait;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description = "How long --wait waits. Default: 10m.")
  private Duration timeout = Duration.ofMinutes(10);

  @Mixin private ClientOptions connection;

  @Override
  public void run() {
    Scenario scenario = input.read(System.currentTimeMillis(), err());
    try (RippleClient client = connection.connect()) {
      if (wait) {
        try (Feed<DeadLetter> refusals = client.followDeadLetters()) {
          refusals.skipToEnd();
          send(client, scenario);
          awaitPriced(client);
          noteRefusals(refusals.drain().size());
        }
      } else {
        send(client, scenario);
      }
    }
  }

  private void send(RippleClient client, Scenario scenario) {
    List<Statement> statements = scenario.toSend();
    int total = statements.size();
    try (Progress progress = progress("Sending " + total + " events")) {
      client.send(statements, sent -> progress.show("Sent " + sent + " of " + total + " events"));
    }
    err().println("Sent " + describe(scenario) + ".");
  }

  private void awaitPriced(RippleClient client) {
    try (Progress progress = progress("Waiting for the offers")) {
      if (!client.awaitPriced(timeout)) {
        throw new CommandFailedException(
            "Kafka has the events, but the offers did not reflect them within "
                + timeout.toSeconds()
                + " s; check that the service is running, or raise --timeout");
      }
    }
    err().println("The offers are up to date.");
  }

  /** The service refuses even sound events if, say, it reads another registry than ours. */
  private void noteRefusals(int refused) {
    if (refused > 0) {
      note("the service refused " + refused + " record(s) meanwhile; see ripple dead-letters");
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
