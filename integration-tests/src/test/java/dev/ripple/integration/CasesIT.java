package dev.ripple.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ripple.avro.CampaignStatusUpdate;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.cli.output.Format;
import dev.ripple.cli.output.OfferRow;
import dev.ripple.input.file.Scenario;
import dev.ripple.integration.harness.TestMarket;
import dev.ripple.pricing.Micros;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Small made-up markets through Kafka. An independent program found their expected answers by
 * trying every outcome.
 */
class CasesIT {
  private static final Path CASES = Path.of("src", "test", "resources", "cases");

  static List<String> folders() throws IOException {
    try (Stream<Path> folders = Files.list(CASES)) {
      return folders.map(folder -> folder.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("folders")
  @Execution(ExecutionMode.CONCURRENT)
  void givesTheExpectedProfitsAndOffers(String name) throws IOException {
    Path folder = CASES.resolve(name);
    try (TestMarket market = new TestMarket().set("shards", 1)) {
      market.start();
      market.send(Scenario.read(folder).events());
      market.awaitPriced();

      assertStatuses(folder.resolve("expected/profits.json"), market.client().statuses());
      Path offers = folder.resolve("expected/offers.csv");
      if (Files.exists(offers)) {
        assertOffers(Files.readAllLines(offers), market.client().offers());
      }
    }
  }

  private static void assertStatuses(Path file, List<CampaignStatusUpdate> statuses)
      throws IOException {
    JsonNode expected = new ObjectMapper().readTree(file.toFile());
    assertThat(statuses).hasSize(expected.size());
    for (CampaignStatusUpdate status : statuses) {
      JsonNode campaign = expected.required(status.getProductId());
      assertThat(status.getUpToDate()).as("%s", status).isTrue();
      assertThat(status.getStatus().name())
          .as("%s", status)
          .isEqualTo(campaign.path("status").asText("optimal"));
      if (campaign.has("profit")) {
        assertThat(Micros.toDecimal(status.getProfitMicros()))
            .as("%s", status)
            .isEqualByComparingTo(campaign.get("profit").asText());
      }
    }
  }

  /** The file holds only the campaigns whose offers are unique. */
  private static void assertOffers(List<String> expected, List<OfferUpdate> offers) {
    Set<String> products =
        expected.stream().map(row -> row.split(",", -1)[0]).collect(Collectors.toSet());
    StringWriter table = new StringWriter();
    new OfferRow.Printer(Format.CSV, new PrintWriter(table, true))
        .print(
            offers.stream()
                .filter(offer -> products.contains(offer.getProductId()))
                .map(OfferRow::of)
                .toList());
    assertThat(
            table
                .toString()
                .lines()
                .map(row -> String.join(",", List.of(row.split(",", -1)).subList(0, 5))))
        .containsExactlyInAnyOrderElementsOf(expected);
  }
}
