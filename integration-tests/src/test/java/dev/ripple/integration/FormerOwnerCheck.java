package dev.ripple.integration;

import static dev.ripple.integration.harness.TestMarket.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ripple.avro.CampaignStatusUpdate;
import dev.ripple.embedded.EmbeddedKafka;
import dev.ripple.embedded.EmbeddedRegistry;
import dev.ripple.embedded.KafkaNode;
import dev.ripple.embedded.Loopback;
import dev.ripple.embedded.Proxy;
import dev.ripple.integration.harness.Backend;
import dev.ripple.integration.harness.HardMarket;
import dev.ripple.integration.harness.Scratch;
import dev.ripple.integration.harness.ServiceProcess;
import dev.ripple.integration.harness.TestMarket;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/**
 * An instance takes a quiet shard and starts a slow solve. It is cut off, loses the shard, and
 * comes back with the answer after the campaign has ended. {@code .ci/checks/faults.sh} runs this.
 */
class FormerOwnerCheck {
  private static final Duration SOLVE = Duration.ofSeconds(12);

  @Test
  void aFormerOwnerCommitsNothing() {
    Path directory = Scratch.directory("former-owner");
    int behindProxy = Loopback.freePort();
    try (Proxy proxy = new Proxy(behindProxy);
        EmbeddedKafka kafka =
            EmbeddedKafka.start(directory.resolve("kafka"), 0, detour(behindProxy, proxy));
        EmbeddedRegistry registry = EmbeddedRegistry.start(directory.resolve("registry"), 0);
        TestMarket market = new TestMarket(new Backend(kafka.bootstrapServers(), registry.url()))) {
      Campaign campaign = HardMarket.campaign(System.currentTimeMillis());
      priceAndStop(market.set("shards", 1).set("solve.time.limit.ms", 1), campaign);

      market.set("bootstrap.servers", proxy.address()).set("solve.time.limit.ms", SOLVE.toMillis());
      ServiceProcess former = market.spawn("former").awaitReady();
      market.set("bootstrap.servers", kafka.bootstrapServers()).set("solve.time.limit.ms", 1);
      awaitSolvingWithNoOpenTransaction(market);
      proxy.hold();
      Instant answered = Instant.now().plus(SOLVE).plusSeconds(2);

      market.spawn("owner").awaitReady();
      market.send(campaign.toBuilder().time(campaign.time() + 1).ended(true).build());
      market.awaitPriced();
      assertThat(market.client().offers()).isEmpty();
      assertThat(market.client().statuses()).isEmpty();
      Map<TopicPartition, Long> ended = ends(market, IsolationLevel.READ_UNCOMMITTED);

      // Back before its solve had ended, it would hear of its loss first, and write nothing.
      await().atMost(PATIENCE).until(() -> Instant.now().isAfter(answered));
      proxy.release();
      await("the former owner writes its answer, and its transaction ends")
          .atMost(PATIENCE)
          .during(Duration.ofSeconds(2))
          .until(
              () -> !ends(market, IsolationLevel.READ_COMMITTED).equals(ended) && isAtRest(market));

      assertThat(market.client().offers().size() + market.client().statuses().size())
          .as("offers and statuses that a former owner committed")
          .isZero();

      former.awaitReady();
      market.send(HardMarket.easyCampaign(campaign.time()));
      market.assertMatchesSolve();
    }
  }

  private static void priceAndStop(TestMarket market, Campaign campaign) {
    ServiceProcess first = market.spawn("owner").awaitReady();
    List<Event> events = new ArrayList<>(HardMarket.ties(campaign.time()));
    events.add(campaign);
    market.send(events);
    market.awaitPriced();
    assertThat(market.client().offers()).isNotEmpty();
    assertThat(first.stop()).isZero();
  }

  /** A transaction that is open at the cut would time out, and that alone fences its producer. */
  private static void awaitSolvingWithNoOpenTransaction(TestMarket market) {
    await()
        .atMost(PATIENCE)
        .until(
            () -> market.client().statuses().stream().noneMatch(CampaignStatusUpdate::getUpToDate));
    await().atMost(PATIENCE).during(Duration.ofSeconds(1)).until(() -> isAtRest(market));
    assertThat(market.client().statuses())
        .as("the solve is still running")
        .noneMatch(CampaignStatusUpdate::getUpToDate);
  }

  private static boolean isAtRest(TestMarket market) {
    return ends(market, IsolationLevel.READ_COMMITTED)
        .equals(ends(market, IsolationLevel.READ_UNCOMMITTED));
  }

  private static Map<TopicPartition, Long> ends(TestMarket market, IsolationLevel isolation) {
    List<String> outputs = List.of(market.topics().offers(), market.topics().campaignStatus());
    return market.cluster().ends(market.cluster().partitions(outputs), isolation);
  }

  private static Map<String, String> detour(int port, Proxy proxy) {
    Map<String, String> settings = new HashMap<>(Backend.PROMPT_CHORES);
    KafkaNode.addDetour(settings, "DETOUR", port, proxy.address());
    return settings;
  }
}
