package dev.ripple.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ripple.avro.DeadLetter;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.integration.harness.Backend;
import dev.ripple.integration.harness.TestMarket;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Valuation;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Rows in the forms that Debezium and Flink write. */
class ChangeCaptureIT {
  private static final long ONE = Micros.ONE;
  private static final ObjectMapper JSON = new ObjectMapper();

  @AutoClose private final TestMarket market = new TestMarket().set("shards", 1);
  private final long now = System.currentTimeMillis();
  private final long created = now - Duration.ofDays(30).toMillis();

  @Test
  void editsApplyAndWhatIsInDoubtChangesNoOffer() throws Exception {
    market.start();
    market.send(
        Campaign.builder(created, "tv", "USD", ONE).incentives(true).build(),
        new Friendship(created, "hub", "ann", 8 * ONE, false, false),
        valuation("ann", 12),
        valuation("0", 5),
        valuation("bob", 50),
        new Purchase(created, "tv", "hub", "1", null, 2 * ONE, null, false));

    // Five stars on the day of the order become one star after the deadline.
    market.sendRaw(review(1, now));
    market.sendRaw(review(5, created));
    market.sendRaw(valuationRow("bob", 20, Map.of("__op", "u", "__source_ts_ms", now)));

    Map<String, Object> deleted = Map.of("__deleted", "true", "__source_ts_ms", now + 1);
    market.sendRaw(valuationRow(0L, 0, deleted));
    market.sendRaw(withHeader(valuationRow("bob", 20, deleted), "__debezium.newkey", "{\"id\":8}"));
    market.sendRaw(withHeader(valuationRow("cy", 30, Map.of()), "op", "\3"));
    market.sendRaw(row(Kinds.CUSTOMERS, Map.of("customer_id", "ann"), deleted));
    market.sendRaw(
        row(
            Kinds.CUSTOMERS,
            Map.of("customer_id", "bob"),
            Map.of("deleted_at", "1970-01-01 00:00:01")));
    market.awaitPriced();

    assertOffersAreThoseOfTheEdits();
    assertThat(market.client().incentives())
        .singleElement()
        .matches(claim -> claim.getState().name().equals("fulfilled"));
    assertThat(market.client().deadLetters())
        .map(DeadLetter::getReason)
        .satisfiesExactlyInAnyOrder(
            reason -> assertThat(reason).contains("customer_id", "REPLICA IDENTITY"),
            reason -> assertThat(reason).contains("primary key changed"),
            reason -> assertThat(reason).contains("header op says DELETE"),
            reason -> assertThat(reason).contains("__deleted", "erased: true"),
            reason -> assertThat(reason).contains("field deleted_at: looks like a deletion"));

    // A letter keeps no headers, so a retry must not pass its value on once the record is gone.
    assertThat(market.client().retryDeadLetters(TestMarket.PATIENCE))
        .allMatch(retry -> retry.reason() != null);
    expire(Kinds.VALUATIONS);
    assertThat(market.client().retryDeadLetters(TestMarket.PATIENCE))
        .hasSize(5)
        .allMatch(retry -> retry.reason() != null);
    assertOffersAreThoseOfTheEdits();
  }

  private void assertOffersAreThoseOfTheEdits() {
    assertThat(market.client().offers())
        .extracting(OfferUpdate::getCustomerId, OfferUpdate::getPriceMicros)
        .containsExactlyInAnyOrder(
            tuple("ann", 4 * ONE), tuple("0", 5 * ONE), tuple("bob", 20 * ONE));
  }

  private Valuation valuation(String customer, long units) {
    return new Valuation(created, "tv", customer, units * ONE, null, null, false, null);
  }

  private ProducerRecord<byte[], byte[]> review(int stars, long changedAt) throws Exception {
    return row(
        Kinds.REVIEWS,
        Map.of("product_id", "tv", "customer_id", "hub", "rating", stars),
        Map.of("__source_ts_ms", changedAt));
  }

  private ProducerRecord<byte[], byte[]> valuationRow(
      Object customer, double units, Map<String, Object> change) throws Exception {
    return row(
        Kinds.VALUATIONS,
        Map.of("product_id", "tv", "customer_id", customer, "valuation", units),
        change);
  }

  private static ProducerRecord<byte[], byte[]> withHeader(
      ProducerRecord<byte[], byte[]> record, String name, String value) {
    record.headers().add(name, value.getBytes(UTF_8));
    return record;
  }

  /** A row that was created a month ago, under a schema made from its values. */
  private ProducerRecord<byte[], byte[]> row(
      Kind kind, Map<String, Object> columns, Map<String, Object> change) throws Exception {
    Map<String, Object> values = new TreeMap<>(columns);
    values.putAll(change);
    values.put("time", created);
    List<Schema.Field> fields = new ArrayList<>();
    values.forEach(
        (name, value) -> fields.add(new Schema.Field(name, GenericData.get().induce(value))));
    Schema schema = Schema.createRecord("Value", null, "shop", false, fields);
    GenericRecord record = new GenericData.Record(schema);
    values.forEach(record::put);

    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(ByteBuffer.allocate(5).putInt(1, register(schema)).array());
    new GenericDatumWriter<GenericRecord>(schema)
        .write(record, EncoderFactory.get().directBinaryEncoder(out, null));
    return new ProducerRecord<>(market.topics().input(kind), 0, null, out.toByteArray());
  }

  private static int register(Schema schema) throws Exception {
    String text = schema.toString();
    String subject = "captured" + text.hashCode();
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create(Backend.shared().registryUrl() + "/subjects/" + subject + "/versions"))
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(BodyPublishers.ofString(JSON.createObjectNode().put("schema", text).toString()))
            .build();
    return JSON.readTree(HttpClient.newHttpClient().send(request, BodyHandlers.ofString()).body())
        .required("id")
        .asInt();
  }

  private void expire(Kind kind) throws Exception {
    TopicPartition partition = new TopicPartition(market.topics().input(kind), 0);
    try (Admin admin = Admin.create(market.config().kafkaSettings())) {
      admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(-1))).all().get();
    }
  }
}
