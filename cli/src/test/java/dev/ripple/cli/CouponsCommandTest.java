package dev.ripple.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

/** The pricer offers no more than the budget holds, so a stand-in gives the ledger's refusal. */
class CouponsCommandTest {
  @Test
  void whoeverTheBudgetLeavesOutIsNamedAndTheCommandFails() throws IOException {
    byte[] answer =
        "{\"coupons\": [], \"reused\": 0, \"overBudget\": [\"hub\"]}"
            .getBytes(StandardCharsets.UTF_8);
    HttpServer service =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    service.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().add("Content-Type", "application/json");
          exchange.sendResponseHeaders(200, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    service.start();
    try {
      Invocation run =
          Invocation.of(
              "coupons", "--product=tv", "--url=127.0.0.1:" + service.getAddress().getPort());
      assertThat(run.status()).as(run.err()).isOne();
      assertThat(run.err()).contains("1 customer(s) got no coupon: hub.");
    } finally {
      service.stop(0);
    }
  }
}
