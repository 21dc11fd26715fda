package dev.ripple.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ripple.integration.harness.HardMarket;
import dev.ripple.integration.harness.TestMarket;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Valuation;
import dev.ripple.service.RippleService;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** A search that is given an hour holds up no other campaign, no withdrawal and no commit. */
@Isolated("It looks for solver threads in the whole JVM")
class SlowSolveIT {
  @Test
  void commitsOtherOffersAndWithdrawalsWhileASearchRuns() {
    long now = System.currentTimeMillis();
    List<Event> events = new ArrayList<>(HardMarket.ties(now));
    events.add(HardMarket.campaign(now));
    events.add(HardMarket.easyCampaign(now));

    try (TestMarket market =
        new TestMarket().set("shards", 1).set("solve.time.limit.ms", 3_600_000)) {
      RippleService service = market.start();
      market.send(events);
      await()
          .atMost(TestMarket.PATIENCE)
          .until(() -> isSearching() && offerKeys(market).contains("hard/c0"));

      market.send(
          new Purchase(now, "hard", "c0", "o", null, 0, null, false),
          new Valuation(now, "easy", "newcomer", 2 * Micros.ONE, null, null, false, null));
      await()
          .atMost(TestMarket.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(offerKeys(market))
                      .contains("easy/newcomer")
                      .doesNotContain("hard/c0"));
      await("the search goes on").atMost(TestMarket.PATIENCE).until(SlowSolveIT::isSearching);
      assertThat(market.client().statuses())
          .allMatch(status -> status.getUpToDate() == status.getProductId().equals("easy"));

      service.close();
      await("closing ends the search").atMost(TestMarket.PATIENCE).until(() -> !isSearching());
    }
  }

  private static boolean isSearching() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(
            thread ->
                thread.getName().equals("ripple-solver")
                    && thread.getState() == Thread.State.RUNNABLE);
  }

  private static List<String> offerKeys(TestMarket market) {
    return market.client().offers().stream()
        .map(offer -> offer.getProductId() + "/" + offer.getCustomerId())
        .toList();
  }
}
