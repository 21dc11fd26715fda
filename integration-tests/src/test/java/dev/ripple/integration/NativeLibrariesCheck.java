package dev.ripple.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.integration.harness.Launched;
import dev.ripple.integration.harness.Scratch;
import dev.ripple.integration.harness.ServiceProcess;
import dev.ripple.integration.harness.TestMarket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built product where OR-Tools and RocksDB cannot be unpacked, or not run. */
class NativeLibrariesCheck {
  private static final String NOWHERE = "/no/such/directory";
  private static Path shop;

  /** Two campaigns whose shared price, with negative ties, is first left to the MIP. */
  @BeforeAll
  static void writeTheShop() throws IOException {
    shop = Scratch.directory("shop");
    Random random = new Random(3);
    StringBuilder ties = new StringBuilder("from,to,strength\n");
    for (int customer = 0; customer < 12; customer++) {
      for (int step = 1; step <= 2; step++) {
        ties.append(
            "c%d,c%d,%d\n".formatted(customer, (customer + step) % 12, random.nextInt(-1, 4)));
      }
    }
    Files.writeString(shop.resolve("friendships.csv"), ties);
    Files.writeString(
        shop.resolve("campaigns.csv"),
        "productId,currency,cost,defaultValuation,strategy,timing\na,USD,4,5,uniform,simultaneous\nb,USD,3,5,uniform,simultaneous\n");
  }

  @Test
  void theOtherSolversAnswerAndTheNoteNamesTheCause() {
    try (Launched solve = solve("-Djava.io.tmpdir=" + NOWHERE)) {
      List<String> rows = solve.awaitSuccess().lines().skip(1).toList();
      assertThat(rows).hasSize(2);
      for (String row : rows) {
        assertThat(row)
            .containsPattern("^.,(feasible|optimal),[1-9]")
            .contains("OR-Tools cannot be loaded", NOWHERE, "cannot be written", "java.io.tmpdir")
            .doesNotContain("JNI", "Error");
      }
    }
  }

  @Test
  void aMethodThatNeedsItFails() {
    try (Launched solve = solve("-Djava.io.tmpdir=" + NOWHERE, "--method=mip")) {
      assertThat(solve.awaitExit()).isOne();
      assertThat(solve.out()).isEmpty();
      assertThat(solve.err()).contains("error: OR-Tools cannot be loaded", NOWHERE);
    }
  }

  /** Told that it runs on another processor, OR-Tools unpacks code that the system refuses. */
  @Test
  void codeThatTheSystemRefusesIsUnpackedOnce(@TempDir Path temporary) throws IOException {
    String other = System.getProperty("os.arch").equals("aarch64") ? "amd64" : "aarch64";
    try (WatchService watcher = temporary.getFileSystem().newWatchService()) {
      WatchKey created = temporary.register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
      try (Launched solve = solve("-Dos.arch=" + other + " -Djava.io.tmpdir=" + temporary)) {
        assertThat(solve.awaitSuccess().lines().skip(1))
            .hasSize(2)
            .allMatch(row -> row.contains("refused its native code"));
      }
      assertThat(created.pollEvents())
          .filteredOn(file -> file.context().toString().startsWith("ortools"))
          .hasSize(1);
    }
  }

  @Test
  void theServiceDoesNotStartWithoutRocksDb() {
    try (TestMarket market = new TestMarket()) {
      ServiceProcess service = market.spawn("a", options("-Djava.io.tmpdir=" + NOWHERE));
      assertThat(service.awaitExit()).isOne();
      assertThat(service.output())
          .contains("error: RocksDB", NOWHERE, "No such file", "-Djava.io.tmpdir=DIR")
          .doesNotContain("\tat ");
      assertThat(market.cluster().describe(List.of(market.topics().offers()))).isEmpty();
    }
  }

  private static Launched solve(String javaOptions, String... flags) {
    return new Launched(
        options(javaOptions),
        Stream.concat(Stream.of("solve", shop, "--summary", "--time-limit=1s"), Stream.of(flags))
            .toArray());
  }

  private static Map<String, String> options(String javaOptions) {
    return Map.of("RIPPLE_JAVA_OPTS", "-XX:TieredStopAtLevel=1 " + javaOptions);
  }
}
