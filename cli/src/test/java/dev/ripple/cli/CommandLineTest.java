package dev.ripple.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.embedded.DataDirectory;
import dev.ripple.embedded.Loopback;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Command;

/** What a user sees of the commands before any server is involved. */
class CommandLineTest {
  @TempDir private Path directory;

  static Stream<String> commands() {
    return Stream.of(Main.class.getAnnotation(Command.class).subcommands())
        .map(command -> command.getAnnotation(Command.class).name())
        .filter(name -> !name.equals("help"));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpWithExamplesOfItsOwn(String command) {
    Invocation help = Invocation.of(command, "--help");
    assertThat(help.status()).isZero();
    assertThat(help.out())
        .contains("Usage: ripple " + command, "Examples:", "  ripple " + command)
        .doesNotContain("Exit status");
    assertThat(help.out().lines()).allMatch(line -> line.length() <= 80);
    assertThat(help.err()).isEmpty();
  }

  @Test
  void noArgumentsListTheCommandsOnStandardError() {
    Invocation.of().assertRefused(commands().toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ofers | ripple offers",
        "offers --sumary | --summary",
        "offers --format xml | xml",
        "offers --bootstrap-server localhost | HOST:PORT",
        "offers --bootstrap-server localhost:99999 | HOST:PORT",
        "offers --schema-registry-url localhost:8081 | schema.registry.url must be",
        "offers --topic-prefix a/b | topic.prefix",
        "send | PATH",
        "send no-such-folder | no-such-folder",
        "run | --config",
        "run --config no-such.properties | no-such.properties: no such file",
        "dev --kafka-port 70000 | --kafka-port is 70000",
        "dev --kafka-port abc | abc",
        "dev --kafka-port 0 --registry-port 0 --http-port 0 --shards 0 | shards"
      })
  void aMistakeIsNamedAndExitsWithTwo(String arguments, String named) {
    assertFails(2, named, arguments.split(" ", -1));
  }

  @Test
  void aMisspelledSettingIsNamedWithItsFile() throws IOException {
    Path file =
        Files.writeString(directory.resolve("a.properties"), "bootstrap.server=127.0.0.1:1");
    assertFails(
        2, file + ": bootstrap.server is not a setting", "run", "--config", file.toString());
  }

  @Test
  void aClosedPortIsNamed() throws IOException {
    String address = "127.0.0.1:" + Loopback.freePort();
    Path file =
        Files.writeString(
            directory.resolve("a.properties"),
            "default.api.timeout.ms=500\nrequest.timeout.ms=500");
    assertFails(
        1,
        "Kafka at " + address + " does not answer",
        "offers",
        "--bootstrap-server",
        address,
        "--config",
        file.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"--kafka-port", "--registry-port", "--http-port"})
  void aTakenPortIsReportedBeforeAnythingIsWritten(String flag) throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = String.valueOf(taken.getLocalPort());
      assertThat(assertFails(1, "port " + port + " is in use", dev(flag, port)))
          .contains(flag)
          .doesNotContain("ready");
    }
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void devRefusesAnotherShardCountThanItsDataHas() {
    DataDirectory.open(directory, 2).close();
    assertFails(1, "made with 2 shards, not 3", dev("--shards", "3"));
    assertThat(directory.resolve("kafka")).doesNotExist();
  }

  @Test
  void devRefusesSettingsThatItWouldOverrule() throws IOException {
    Path file =
        Files.writeString(directory.resolve("a.properties"), "bootstrap.servers=127.0.0.1:1");
    assertFails(2, "bootstrap.servers follows from", dev("--config", file.toString()));
  }

  @Test
  void onlyAFaultInRippleShowsAStackTrace() {
    StringWriter err = new StringWriter();
    assertThat(Failures.report(new IllegalStateException("broken"), new PrintWriter(err))).isOne();
    assertThat(err.toString()).contains("a fault in Ripple", "broken", "\tat ");
  }

  private String[] dev(String flag, String value) {
    Map<String, String> flags =
        new TreeMap<>(Map.of("--kafka-port", "0", "--registry-port", "0", "--http-port", "0"));
    flags.put("--data-dir", directory.toString());
    flags.put(flag, value);
    return Stream.concat(Stream.of("dev"), flags.entrySet().stream().map(Object::toString))
        .toArray(String[]::new);
  }

  /** Returns the message. */
  private static String assertFails(int status, String named, String... arguments) {
    Invocation run = Invocation.of((Object[]) arguments);
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    assertThat(run.err())
        .startsWith("error: ")
        .contains(named)
        .doesNotContain("Exception", "\tat ");
    assertThat(run.out()).isEmpty();
    return run.err();
  }
}
