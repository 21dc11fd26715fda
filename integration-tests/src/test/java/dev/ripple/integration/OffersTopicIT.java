package dev.ripple.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.integration.harness.OfferLog;
import dev.ripple.integration.harness.RandomEvents;
import dev.ripple.integration.harness.RawEvents;
import dev.ripple.integration.harness.TestMarket;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Valuation;
import dev.ripple.service.RippleService;
import dev.ripple.service.route.Routing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The offers topic against {@code solve}, on several shards and several input partitions. */
class OffersTopicIT {
  private static final long SEED = Long.getLong("seed", 20_240_101);

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void followsARandomHistoryAcrossARestartAndPublishesNothingNeedless() {
    RandomEvents history = new RandomEvents(SEED, 8, 40);
    try (TestMarket market =
        new TestMarket().set("shards", 3).set("input.partitions", 2).set("num.stream.threads", 2)) {
      Routing routing = new Routing(3);
      assertThat(history.products().stream().map(routing::shardOf).distinct()).hasSize(3);
      List<Event> sent = new ArrayList<>(history.next(100));
      sent.addAll(history.campaigns());
      RippleService first = market.start();
      market.send(sent);
      for (int size : new int[] {1, 1, 1, 1, 1, 5, 50, 500}) {
        List<Event> step = history.next(size);
        sent.addAll(step);
        market.send(step);
        market.assertMatchesSolve();
      }
      int published = offerRecords(market);
      assertThat(published).isGreaterThan(200);

      first.close();
      RippleService second = market.start();
      market.assertMatchesSolve();
      assertThat(offerRecords(market)).as("offers after a restart").isEqualTo(published);

      Collections.shuffle(sent, new Random(SEED));
      market.send(sent);
      long now = System.currentTimeMillis();
      market.send(
          new Review(now, "product-0", "never-bought", 5 * Micros.ONE, false, null),
          new Valuation(now, "no-campaign", "c1", Micros.ONE, null, null, false, null),
          new Friendship(now, "c1", "stranger", Micros.ONE, true, true));
      market.assertMatchesSolve();
      assertThat(offerRecords(market))
          .as("offers after events that change none")
          .isEqualTo(published);

      second.close();
      market.send(history.next(300));
      assertThat(market.client().awaitPriced(Duration.ofMillis(300)))
          .as("priced while stopped")
          .isFalse();
      market.start();
      market.assertMatchesSolve();

      market.send(
          ((Campaign) history.campaigns().get(0)).toBuilder().time(now).ended(true).build());
      market.assertMatchesSolve();
      OfferLog.assertEveryRecordIsAChange(market);
      assertThat(market.client().deadLetters()).isEmpty();
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void givesTheSameOffersForAnyOrderKeyAndPartition() {
    RandomEvents history = new RandomEvents(SEED + 1, 4, 25);
    List<Event> events = new ArrayList<>(history.campaigns());
    events.addAll(history.next(400));
    try (TestMarket market = new TestMarket().set("input.partitions", 3)) {
      market.start();
      market.expect(events);
      events.addAll(List.copyOf(events.subList(0, 100)));
      Random random = new Random(SEED);
      Collections.shuffle(events, random);
      RawEvents raw = new RawEvents(market);
      // Transactions leave markers and aborted records at the ends of partitions.
      Map<String, Object> settings = market.config().kafkaSettings();
      settings.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, market.topics().prefix() + "shop");
      try (Producer<byte[], byte[]> shop =
          new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
        shop.initTransactions();
        shop.beginTransaction();
        events.forEach(event -> send(shop, raw, event, random));
        shop.commitTransaction();
        shop.beginTransaction();
        history.next(100).forEach(event -> send(shop, raw, event, random));
        shop.flush();
        shop.abortTransaction();
      }
      market.assertMatchesSolve();
      assertThat(market.records(market.topics().offers()))
          .isNotEmpty()
          .allSatisfy(
              record ->
                  assertThat(record.headers())
                      .extracting(Header::key)
                      .isEqualTo(record.value() == null ? List.of("ripple.reason") : List.of()));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure fails the transaction.
  private static void send(
      Producer<byte[], byte[]> shop, RawEvents raw, Event event, Random random) {
    byte[] key = random.nextBoolean() ? null : new byte[] {(byte) random.nextInt()};
    Headers headers = new RecordHeaders().add("trace", new byte[] {1});
    shop.send(
        new ProducerRecord<>(raw.topic(event), random.nextInt(3), key, raw.bytes(event), headers));
  }

  private static int offerRecords(TestMarket market) {
    return market.records(market.topics().offers()).size();
  }
}
