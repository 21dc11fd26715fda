package dev.ripple.cli;

import dev.ripple.cli.output.Terminal;
import dev.ripple.input.file.BadInputException;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.serde.RegistryException;
import dev.ripple.service.ServiceException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns a failure into a message and an exit status. Only a fault in Ripple gets a stack trace. */
final class Failures {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  private static final int MAX_CAUSES = 10;

  private Failures() {}

  static int reportMisuse(ParameterException misuse, PrintWriter err) {
    say(String.valueOf(misuse.getMessage()), err);
    UnmatchedArgumentException.printSuggestions(misuse, err);
    err.println("See '" + misuse.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  static int report(Throwable failure, PrintWriter err) {
    boolean badInput =
        failure instanceof BadInputException
            || failure instanceof InvalidEventException
            || failure instanceof ConfigException;
    boolean foreseen = true;
    if (badInput
        || failure instanceof CommandFailedException
        || failure instanceof ServiceException
        || failure instanceof RegistryException) {
      say(String.valueOf(failure.getMessage()), err);
    } else if (failure instanceof OutOfMemoryError) {
      say("out of memory; allow more with, for example, RIPPLE_JAVA_OPTS=-Xmx8g", err);
    } else if (failure instanceof KafkaException || failure instanceof UncheckedIOException) {
      say(withCauses(failure), err);
    } else {
      say("this is a fault in Ripple; please report it with the trace below", err);
      foreseen = false;
    }
    if (!foreseen || Logging.isDebugging()) {
      failure.printStackTrace(err);
    }
    err.flush();
    return badInput ? BAD_INPUT : FAILED;
  }

  /** Reports the campaigns that failed while the others went on, and returns the exit status. */
  static int reportCampaigns(Map<String, Throwable> faults, PrintWriter err) {
    faults.forEach(
        (productId, fault) -> {
          say(
              "the campaign for " + productId + " failed, and the output has no answer for it",
              err);
          report(fault, err);
        });
    return faults.isEmpty() ? 0 : FAILED;
  }

  /**
   * Joins the messages of all causes, since Kafka wraps the useful one in several that say little.
   */
  static String withCauses(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .map(cause -> Objects.requireNonNullElse(cause.getMessage(), cause.toString()))
        .reduce((said, next) -> said.contains(next) ? said : said + ": " + next)
        .orElseThrow();
  }

  private static void say(String message, PrintWriter err) {
    err.println(
        "error: " + message.lines().map(Terminal::printable).collect(Collectors.joining("\n")));
  }
}
