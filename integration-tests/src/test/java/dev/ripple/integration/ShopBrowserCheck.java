package dev.ripple.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ripple.integration.harness.Chromium;
import dev.ripple.integration.harness.KitchenShop;
import dev.ripple.integration.harness.ServiceApi;
import dev.ripple.integration.harness.TestMarket;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Micros;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.openqa.selenium.Keys;

/**
 * The shop's page and the roll-out, as one shop grows from nothing to a thousand products. Needs
 * Chromium, like {@link DashboardBrowserCheck}.
 */
@Order(1)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ShopBrowserCheck {
  private static final String STATE = "#rollout-state";
  private static final String MOVES = "#question .move:not([hidden]) strong";
  private static final String CONFIRM = "[data-choice=save]";

  @AutoClose private static final TestMarket market = new TestMarket();
  @AutoClose private static final Chromium browser = new Chromium();
  private static final ServiceApi api = ServiceApi.of(market.start());
  private static final KitchenShop shop = new KitchenShop();

  /** An open page would have a report made of half-sent events, which the service then reuses. */
  @AfterEach
  void leaveThePage() {
    browser.open("about:blank");
  }

  @Test
  @Order(1)
  void anEmptyShopSaysWhatToDo() throws IOException {
    browser.open(api.url().toString());
    browser.awaitTexts("#first-steps h2", "There is no campaign yet");
    browser.inspect("shop-empty");

    api.send("campaigns", "{'productId':'whisk','currency':'USD','cost':4,'listPrice':9}");
    browser.awaitPart("#page .advice", "There are no views or orders yet");
    browser.awaitPart(STATE, "there is no control group");
    assertThat(browser.texts("#earnings .muted")).contains("it needs a control group");
    assertThat(browser.texts("#rollout button")).containsExactly("Narrow…", "Pause…");
    browser.inspect("shop-no-data");
    api.post("/v1/campaigns/whisk/terms", "{'terms':{'ended':true}}");
  }

  @Test
  @Order(2)
  void thePageShowsTheReportOfEachCurrencyAndPeriod() throws IOException {
    market.send(shop.campaigns());
    market.send(shop.visits());
    market.awaitPriced();
    browser.open(api.url().toString());
    browser.awaitPart("#page .heading", "5 campaigns in USD · 5,600 views");

    JsonNode report = api.get("/v1/report").at("/reports/1");
    assertThat(browser.texts("#earnings strong"))
        .startsWith(
            dollars(report.get("realisedProfit")),
            "+" + dollars(report.at("/measuredLift/estimate")))
        .endsWith(dollars(report.get("discounts")));
    assertThat(browser.texts("#notes li"))
        .containsExactlyInAnyOrderElementsOf(
            report.get("notes").valueStream().map(JsonNode::asText).toList());
    assertThat(browser.texts("#profit rect.profit")).hasSize(report.get("series").size());
    assertThat(browser.texts("#lift .band.measured, #lift .band.modelled")).hasSize(2);
    assertThat(browser.texts("#gaining .id"))
        .containsExactly("espresso-maker", "blender", "kettle");
    assertThat(browser.texts("#losing .id")).containsExactly("toaster");
    JsonNode budget = api.get("/v1/campaigns/toaster").get("discountBudget");
    assertThat(browser.texts("#budgets tbody td"))
        .containsSequence(
            "toaster", "$8,000.00", dollars(budget.get("spent")), dollars(budget.get("left")));
    browser.screenshot("shop");
    browser.inspect("shop");

    browser.click("#currency-tabs a:last-child");
    browser.awaitPart("#page .heading", "1 campaign in EUR · 1,400 views");
    assertThat(browser.texts("#gaining .id")).containsExactly("moka-pot");
    browser.click("#days-tabs a:last-child");
    browser.awaitThat(
        "#page .heading",
        headings ->
            headings.singleElement().asString().containsPattern("in EUR · [23]\\d\\d views"));
    browser.click("#budgets tbody a");
    browser.awaitTexts("#discount-budget .tallies > div", "budget€2,000.00");
    browser.awaitPart("#earnings .muted", "Measured lift");
  }

  @Test
  @Order(3)
  void theRollOutIsWidenedNarrowedAndPausedAtEitherWidth() throws IOException {
    browser.open(api.url().toString());
    browser.click("[data-move=widen]");
    browser.awaitTexts(MOVES, "5 campaigns: from 50% to 90%");
    browser.fill("#share", "101");
    assertThat(browser.texts(CONFIRM + ":disabled, #rollout-changes"))
        .containsExactly("Type a share from 0 to 100.", "Widen 0 campaigns");
    browser.fill("#share", "70");
    browser.screenshot("widen");
    assertThat(controls()).isEqualTo(Map.of("0.5", 5L));
    browser.click(CONFIRM);
    browser.awaitTexts("#news", "The roll-out is at 70% in 5 of 5 campaigns.");
    browser.awaitPart(STATE, "70% of customers get Ripple's prices. The other 30%");
    assertThat(controls()).isEqualTo(Map.of("0.3", 5L));

    browser.setWidth(Chromium.PHONE);
    api.post("/v1/campaigns/kettle/terms", "{'terms':{'control':0}}");
    browser.click("[data-move=narrow]");
    browser.awaitTexts(MOVES, "1 campaign: from 100% to 90%");
    browser.fill("#share", "12,5");
    browser.awaitTexts(MOVES, "4 campaigns: from 70% to 12.5%", "1 campaign: from 100% to 12.5%");
    browser.click("#question .move:nth-of-type(2) input");
    browser.screenshot("narrow-390");
    browser.assertNothingIsCutOff();
    browser.click(CONFIRM);
    browser.awaitTexts("#rollout li strong", "12.5%", "100%");
    assertThat(controls()).isEqualTo(Map.of("0.875", 4L, "0", 1L));

    pauseWhileSomeoneRemovesAListPrice();
  }

  private void pauseWhileSomeoneRemovesAListPrice() throws IOException {
    browser.click("[data-move=pause]");
    browser.awaitTexts(CONFIRM, "Pause 5 campaigns");
    api.send("campaigns", "{'productId':'kettle','currency':'USD','cost':20}");
    browser.click(CONFIRM);
    browser.awaitTexts(
        "#news.failed", "The roll-out is at 0% in 4 of 5 campaigns. 1 did not change.");
    browser.awaitPart("#rollout-failures li", "kettle: ");
    assertThat(browser.texts("#rollout-failures li"))
        .singleElement()
        .asString()
        .contains("needs a usual price");
    browser.screenshot("pause-failed-390");
    assertThat(controls()).isEqualTo(Map.of("1", 4L, "0", 1L));

    api.post("/v1/campaigns/kettle/terms", "{'terms':{'listPrice':40}}");
    browser.click("[data-choice=again]");
    browser.awaitTexts("#news", "The roll-out is at 0% in 5 of 5 campaigns.");
    browser.awaitPart(STATE, "Paused");
    assertThat(
            api.post("/v1/quotes", "{'productId':'blender','customerId':'ann'}")
                .get("price")
                .asText())
        .isEqualTo("90.00");
  }

  @Test
  @Order(4)
  void aThousandProductsAreSearchedAndRolledOut() throws IOException {
    market.send(
        IntStream.range(5, 1000)
            .mapToObj(
                at ->
                    Campaign.builder(0, "Théière " + at, "EUR", Micros.ONE)
                        .listPriceMicros(2 * Micros.ONE)
                        .controlMicros(Micros.ONE)
                        .build())
            .toList());
    market.awaitPriced();
    browser.open(api.url().toString());
    browser.awaitTexts("#matches", "1,000 live campaigns, 1 ended");
    assertThat(browser.texts("nav a")).hasSizeLessThan(50).last().asString().startsWith("whisk");

    browser.click("[data-move=widen]");
    browser.awaitTexts(MOVES, "1,000 campaigns: from 0% to 10%");
    browser.click(CONFIRM);
    // A slow shard may only have accepted some by then.
    browser.awaitPart("#news:not(.failed)", "The roll-out is at 10% in");
    market.awaitPriced();
    assertThat(controls()).isEqualTo(Map.of("0.9", 1000L));
    browser.awaitPart("#page .heading", "996 campaigns in EUR");
    browser.inspect("shop-large");
    browser.setWidth(Chromium.PHONE);
    assertThat(browser.run("return document.querySelector('nav strong').checkVisibility()"))
        .as("a campaign's amount")
        .isEqualTo(true);
    browser.setWidth(Chromium.DESKTOP);

    browser.type("#find", "999 theiere");
    browser.awaitTexts("#matches", "1 of 1,000 live campaigns, 0 of 1 ended");
    browser.press(Keys.ENTER);
    browser.awaitTexts("h1", "Théière 999");
    assertThat(browser.errors()).allMatch(error -> error.contains("status of 503"));
  }

  /** How many live campaigns have each control. */
  private static Map<String, Long> controls() {
    return api.get("/v1/campaigns")
        .get("campaigns")
        .valueStream()
        .collect(
            Collectors.groupingBy(
                campaign -> campaign.get("control").asText(), Collectors.counting()));
  }

  private static String dollars(JsonNode amount) {
    BigDecimal exact = amount.decimalValue();
    return String.format(Locale.US, "$%,.2f", exact);
  }
}
