package dev.ripple.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ripple.integration.harness.Scratch;
import dev.ripple.integration.harness.TestMarket;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Customer;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Group;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Valuation;
import dev.ripple.service.RippleService;
import dev.ripple.service.store.ShardStore;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** An erased customer leaves the stores and the compacted outputs, down to the brokers' records. */
class ErasureIT {
  private static final String ERIN = "erin-to-be-erased";
  private static final long UNIT = Micros.ONE;

  private final long now = System.currentTimeMillis();
  private final long earlier = now - 60_000;

  @Test
  void leavesEveryStoreAndOutputAndStaysOutWhenOldEventsArrive() throws IOException {
    try (TestMarket market = new TestMarket().set("compaction.deadline.ms", 1000)) {
      RippleService service = market.start();
      List<Event> aboutErin =
          List.of(
              new Friendship(earlier, ERIN, "ann", 4 * UNIT, true, false),
              new Friendship(earlier, "bob", ERIN, UNIT, false, false),
              new Group(earlier, "club", "bob", List.of("ann", ERIN), UNIT, null, false),
              new Group(earlier, "family", ERIN, List.of("ann", "bob"), UNIT, null, false),
              new Valuation(earlier, "lamp", ERIN, 9 * UNIT, null, null, false, null),
              new Purchase(earlier, "kettle", ERIN, "o1", 5 * UNIT, UNIT, "SOME-CODE", false),
              new Review(earlier + 1, "kettle", ERIN, 4 * UNIT, false, null),
              new Review(earlier + 2, "kettle", ERIN, 5 * UNIT, false, null),
              new Customer(earlier, ERIN, false, false));
      market.send(aboutErin);
      market.send(
          campaign("kettle"),
          campaign("lamp"),
          new Friendship(earlier, "ann", "bob", UNIT, true, false));
      market.assertMatchesSolve();
      long annBefore = networkValueOfAnn(market);
      List<String> topics = compactedTopics(market);
      assertThat(topics.stream().filter(topic -> !latestNamingErin(market, topic).isEmpty()))
          .hasSize(5);

      market.send(new Customer(now, ERIN, false, true));
      market.assertMatchesSolve();
      assertThat(networkValueOfAnn(market)).isLessThan(annBefore);
      assertGone(market);

      service.close();
      Scratch.delete(market.stateDirectory("a"));
      Files.createDirectories(market.stateDirectory("a"));
      market.start();
      assertThat(Files.getPosixFilePermissions(market.stateDirectory("a")))
          .isEqualTo(PosixFilePermissions.fromString("rwx------"));
      market.send(aboutErin);
      market.send(new Purchase(earlier, "lamp", ERIN, "o2", null, UNIT, "OTHER-CODE", false));
      market.assertMatchesSolve();
      assertGone(market);

      assertCompactionRemovesTheOldValues(market);

      assertThat(market.records(market.topics().offers()))
          .allMatch(record -> record.key().length > 0);
      market.assertMatchesSolve();
    }
  }

  /** With no further event, after which Kafka alone would close no segment. */
  private void assertCompactionRemovesTheOldValues(TestMarket market) {

    await()
        .pollInSameThread()
        .atMost(TestMarket.PATIENCE)
        .untilAsserted(
            () -> {
              for (String topic : compactedTopics(market)) {
                assertThat(market.records(topic).stream().filter(record -> record.value() != null))
                    .as(topic)
                    .noneMatch(ErasureIT::namesErin);
              }
              assertThat(market.records(market.topics().shards())).noneMatch(ErasureIT::namesErin);
            });
  }

  private static void assertGone(TestMarket market) {
    for (String topic : compactedTopics(market)) {
      assertThat(latestNamingErin(market, topic)).as(topic).isEmpty();
    }
  }

  /** A changelog's latest values are the contents of its store. */
  private static List<String> compactedTopics(TestMarket market) {
    List<String> topics = new ArrayList<>(market.topics().compactedOutputs());
    for (ShardStore store : ShardStore.values()) {
      topics.add(store.changelog(market.config().applicationId()));
    }
    return topics;
  }

  private static List<ConsumerRecord<byte[], byte[]>> latestNamingErin(
      TestMarket market, String topic) {
    Map<String, ConsumerRecord<byte[], byte[]>> latest = new HashMap<>();
    market
        .records(topic)
        .forEach(record -> latest.put(record.partition() + text(record.key()), record));
    return latest.values().stream()
        .filter(record -> record.value() != null && namesErin(record))
        .toList();
  }

  private static boolean namesErin(ConsumerRecord<byte[], byte[]> record) {
    return (text(record.key()) + text(record.value())).contains(ERIN);
  }

  private static String text(byte[] bytes) {
    return bytes == null ? "" : new String(bytes, StandardCharsets.ISO_8859_1);
  }

  private static long networkValueOfAnn(TestMarket market) {
    return market.client().offers().stream()
        .filter(
            offer -> offer.getProductId().equals("kettle") && offer.getCustomerId().equals("ann"))
        .findFirst()
        .orElseThrow()
        .getNetworkValueMicros();
  }

  private Campaign campaign(String product) {
    return Campaign.builder(earlier, product, "USD", 5 * UNIT)
        .timing(Campaign.Timing.SIMULTANEOUS)
        .defaultValuationMicros(6 * UNIT)
        .build();
  }
}
