package dev.ripple.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.ripple.integration.harness.Api;
import dev.ripple.integration.harness.Browser;
import dev.ripple.integration.harness.TestMarket;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Valuation;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.RippleService;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Needs Chromium, so {@code mvn verify} leaves it to {@code .ci/checks/browser.sh}. */
class DashboardBrowserCheck {
  private static final String MARKUP = "<img src=x onerror=alert(1)>/&amp;#?";
  private static final String PRODUCT = "<b>tv</b>";
  private static final String PROFIT = "#figures .lead strong";

  @AutoClose private final TestMarket market = new TestMarket();
  @AutoClose private final Browser browser = new Browser();

  @Test
  void aPostedEventChangesThePageAndIdsStayText() throws IOException {
    Api api = Api.of(market.start());
    browser.open(api.url().toString());
    browser.awaitTexts(
        "#notice",
        "There is no campaign yet. Choose New campaign, or send one with: bin/ripple send DIR");

    String product = "'productId':'" + PRODUCT + "'";
    api.send("friendships", "{'from':'" + MARKUP + "','to':'ann','strength':8,'mutual':false}");
    api.send(
        "valuations",
        "[{%s,'customerId':'%s','valuation':4},{%s,'customerId':'ann','valuation':15}]"
            .formatted(product, MARKUP, product));
    api.send(
        "campaigns",
        "{"
            + product
            + ",'currency':'USD','cost':10,'timing':'simultaneous','incentives':true,'defaultInfluenceCost':0.5}");
    browser.awaitTexts(PROFIT, "$6.50");
    browser.awaitTexts("h1", PRODUCT);
    browser.awaitTexts("#offers .id", MARKUP, "ann");

    api.send("valuations", "{" + product + ",'customerId':'ann','valuation':16.25}");
    browser.awaitTexts(
        "#changes tbody tr:first-child td:not(:first-child)", "ann", "$23.00", "$24.25", "+$1.25");
    browser.awaitTexts(PROFIT, "$7.75");

    api.send(
        "purchases",
        "{%s,'customerId':'%s','orderId':'<i>1</i>','incentive':0.5}".formatted(product, MARKUP));
    api.send(
        "purchases",
        "{"
            + product
            + ",'customerId':'zed','orderId':'2','incentive':2,'time':'2020-01-01T00:00:00Z'}");
    browser.awaitTexts(
        "#influencers tbody td:nth-child(-n+2)", "zed", "overdue", MARKUP, "pending");
    browser.awaitTexts("#budget .tallies .muted", "budget", "held", "spent", "left", "influencers");
    browser.screenshot("campaign");

    browser.type("[name=customer]", "ann", Keys.ENTER);
    browser.awaitTexts("#friends tbody td", MARKUP, "review due", "+$8.00");
    assertThat(browser.texts("#reason"))
        .singleElement()
        .asString()
        .contains("friends add 8.00 USD", "24.25 USD");
    browser.screenshot("customer");

    browser.click("#neighbourhood a circle");
    browser.awaitTexts("h1 .id", MARKUP);
    browser.awaitTexts("#record .id", "<i>1</i>");

    assertThat(browser.texts("main img, main b, main i, nav b")).isEmpty();
    assertThat(browser.loaded())
        .isNotEmpty()
        .allMatch(address -> address.startsWith(api.url() + "/"));
    assertThat(browser.errors()).allMatch(error -> error.contains("status of 503"));
  }

  @Test
  void thePageAsksForTheTokenAndSaysWhenTheServiceIsGone() {
    RippleService service = market.set("http.token", "s3cret").start();
    market.send(
        Campaign.builder(0, "tv", "JPY", 0).build(),
        new Valuation(0, "tv", "ann", 1500 * Micros.ONE, null, null, false, null));
    browser.open(Api.of(service).url().toString());
    browser.awaitTexts("#connection", "Signed out");
    assertThat(browser.texts(PROFIT)).isEmpty();

    browser.type("[name=token]", "s3cret", Keys.ENTER);
    browser.awaitTexts(PROFIT, "¥1,500");

    service.close();
    browser.awaitTexts("#connection", "No connection");
    assertThat(browser.texts("#page.stale " + PROFIT)).containsExactly("¥1,500");
  }

  @Test
  void aPageOnAnotherOriginCannotPost() throws IOException {
    Api api = Api.of(market.start());
    HttpServer shop =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    shop.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, 0);
          exchange.close();
        });
    shop.start();
    try {
      browser.open("http://127.0.0.1:" + shop.getAddress().getPort());
      for (String mode : List.of("cors", "no-cors")) {
        browser.run(
            "return fetch(arguments[0], {method: 'POST', mode: arguments[1], body: arguments[2], headers: {'Content-Type': 'application/json'}}).then(() => 0, () => 0)",
            api.url() + "/v1/events/customers",
            mode,
            "{\"customerId\": \"ann\", \"erased\": true}");
      }
    } finally {
      shop.stop(0);
    }
    assertThat(api.metrics())
        .containsEntry(
            "ripple_http_requests_seconds_count{route=\"/v1/events/{kind}\",status=\"403\"}", 1.0);
    assertThat(market.records(market.topics().input(Kinds.CUSTOMERS))).isEmpty();
  }
}
