package dev.ripple.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateCommandTest {
  private static final String PRODUCT = "<script>100%s";

  @TempDir Path shop;

  /** Two friends who each value the product at 10, or at 15 if the other has it. It costs 12. */
  @BeforeEach
  void writeShop() throws IOException {
    writeCampaign("");
    Files.writeString(shop.resolve("friendships.csv"), "from,to\na,b\n");
  }

  private void writeCampaign(String moreSettings) throws IOException {
    Files.writeString(
        shop.resolve("campaigns.json"),
        """
        {"productId": "%s", "currency": "USD", "cost": 12, "influence": 5, "defaultValuation": 10,
         "timing": "simultaneous", "defaultInfluenceCost": 0.25 %s}"""
            .formatted(PRODUCT, moreSettings));
  }

  /** Each policy's planned profit, realised profit, buyers and incentive spend. */
  private List<String> simulate(String... flags) throws IOException {
    Stream<Object> args =
        Stream.concat(Stream.of("simulate", shop, "--format=json", "--runs=3"), Stream.of(flags));
    List<String> rows = new ArrayList<>();
    for (JsonNode row : Invocation.of(args.toArray()).jsonLines()) {
      rows.add(
          Stream.of("policy", "plannedProfit", "realisedProfit", "buyers", "incentiveSpend")
              .map(row::get)
              .map(JsonNode::asText)
              .collect(Collectors.joining(" ")));
    }
    return rows;
  }

  @Test
  void waitAndSeeCustomersRefusePricesThatCountOnEachOther() throws IOException {
    assertThat(simulate())
        .containsExactly(
            "single-price 0.0 0.0 0.0 0.0",
            "todays-value 0.0 0.0 0.0 0.0",
            "uniform 6.0 0.0 0.0 0.0",
            "simultaneous 6.0 0.0 0.0 0.0",
            "sequential 1.0 1.0 2.0 0.0",
            "simultaneous-incentives 5.5 0.0 0.0 0.0",
            "sequential-incentives 0.5 0.75 2.0 0.25");
  }

  @Test
  void trustingCustomersAcceptThem() throws IOException {
    assertThat(simulate("--customers=trusting", "--policy=uniform,simultaneous"))
        .containsExactly("uniform 6.0 6.0 2.0 0.0", "simultaneous 6.0 6.0 2.0 0.0");
  }

  @Test
  void aBuyerWhoKeepsQuietSwaysNobodyUnlessPaid() throws IOException {
    assertThat(simulate("--review-share=0", "--policy=sequential,sequential-incentives"))
        .containsExactly("sequential 1.0 -2.0 1.0 0.0", "sequential-incentives 0.5 0.75 2.0 0.25");
  }

  @Test
  void aDefaulterKeepsTheIncentiveAndSwaysNobody() throws IOException {
    assertThat(simulate("--default-share=100%", "--policy=sequential-incentives"))
        .containsExactly("sequential-incentives 0.5 -2.25 1.0 0.25");
  }

  @Test
  void ownersSwayTheirFriendsFromTheStart() throws IOException {
    Files.writeString(
        shop.resolve("purchases.csv"), "productId,customerId,orderId\n" + PRODUCT + ",a,o\n");

    assertThat(simulate("--policy=single-price,todays-value"))
        .containsExactly("single-price 0.0 0.0 1.0 0.0", "todays-value 3.0 3.0 1.0 0.0");
  }

  @Test
  void addsTheCampaignsOwnTermsIfTheyAreNoStandardPolicy() throws IOException {
    writeCampaign(", \"strategy\": \"segmented\"");

    assertThat(simulate("--customers=trusting"))
        .hasSize(8)
        .endsWith("as-configured 6.0 6.0 2.0 0.0");
  }

  @Test
  void writesAReportInWhichTheProductsIdStaysText() throws IOException {
    Path report = shop.resolve("report.html");

    Invocation run =
        Invocation.of("simulate", shop, "--format=table", "--runs=1", "--html", report);

    assertThat(run.out())
        .contains("simultaneous *", "Most realised profit: sequential, with 1.00 USD");
    assertThat(Files.readString(report))
        .contains("&lt;script&gt;100%s", "<polyline class=\"sequential\"", "<td>5.50</td>")
        .doesNotContain("<script", "http", "NaN", "Infinity");
  }

  @Test
  void refusesAmountsThatWouldOverflow() throws IOException {
    Files.writeString(
        shop.resolve("campaigns.json"),
        "{\"productId\": \"p\", \"currency\": \"USD\", \"cost\": 1, \"influence\": 1e10, \"defaultValuation\": 1}");
    Files.writeString(shop.resolve("friendships.csv"), "from,to,strength\na,b,10000\n");

    Invocation.of("simulate", shop).assertRefused("too large");
  }

  @Test
  void refusesMistakesWithStatusTwo() {
    Invocation.of("simulate", shop, "--product=z").assertRefused("\"z\" has no live campaign");
    Invocation.of("simulate", shop, "--noise=10").assertRefused("--noise", "0.25 or 25%");
    Invocation.of("simulate", shop, "--runs=0").assertRefused("--runs is 0");
    Invocation.of("simulate", shop, "--customers=wary").assertRefused("trusting, wait-and-see");
    Invocation.of("simulate", shop, "--html", shop.resolve("no/report.html"))
        .assertRefused("does not exist");
  }
}
