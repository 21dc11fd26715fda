package dev.ripple.input.avro;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.serde.BadRecordException;
import dev.ripple.serde.MockRegistry;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** A record as another producer writes it, with a schema of its own in which all is nullable. */
final class ProducerRow {
  static final Instant TIME = Instant.parse("2026-03-04T10:30:00Z");
  static final String MILLIS = "{'type':'long','logicalType':'timestamp-millis'}";

  private static final AvroEvents EVENTS = new AvroEvents();

  private final String name;
  private final Map<String, String> types = new LinkedHashMap<>();
  private final Map<String, Object> values = new HashMap<>();

  ProducerRow(String name) {
    this.name = name;
  }

  /** A row under ksqlDB's record name, with a time and these text fields and values in turn. */
  static ProducerRow of(String... texts) {
    ProducerRow row =
        new ProducerRow("KsqlDataSourceSchema").with("time", MILLIS, TIME.toEpochMilli());
    for (int i = 0; i < texts.length; i += 2) {
      row.with(texts[i], texts[i + 1]);
    }
    return row;
  }

  static ProducerRow campaign() {
    return of("productId", "p", "currency", "USD").with("costMicros", 10_000_000L);
  }

  static ProducerRow purchase() {
    return of("productId", "p", "customerId", "ann", "orderId", "1");
  }

  static ProducerRow review() {
    return of("productId", "p", "customerId", "ann").with("rating", 4.0);
  }

  static ProducerRow customer() {
    return of("customerId", "ann").with("optedOut", true);
  }

  /** Adds or replaces a field of the plain Avro type of its value. */
  ProducerRow with(String field, Object value) {
    return with(field, "'" + GenericData.get().induce(value).getName() + "'", value);
  }

  /** Adds or replaces a field. In the JSON of its type, single quotes stand for double ones. */
  ProducerRow with(String field, String type, Object value) {
    types.put(field, type);
    values.put(field, value);
    return this;
  }

  ProducerRow withDecimal(String field, String number) {
    BigDecimal decimal = new BigDecimal(number);
    return with(
        field,
        "{'type':'bytes','logicalType':'decimal','precision':30,'scale':" + decimal.scale() + "}",
        ByteBuffer.wrap(decimal.unscaledValue().toByteArray()));
  }

  ProducerRow without(String field) {
    types.remove(field);
    return this;
  }

  Schema schema() {
    return schemaOf(
        name,
        types.keySet().stream()
            .map(field -> "{'name':'%s','type':['null',%s]}".formatted(field, types.get(field)))
            .collect(Collectors.joining(",")));
  }

  GenericRecord record() {
    return recordOf(schema(), types.keySet().stream().map(values::get).toArray());
  }

  byte[] bytes() {
    return MockRegistry.framed(schema(), record());
  }

  <T extends SpecificRecord> T as(Class<T> type) {
    return read(type, bytes());
  }

  void assertRefused(Class<? extends SpecificRecord> type, String... words) {
    byte[] bytes = bytes();
    assertThatThrownBy(() -> read(type, bytes))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContainingAll(words)
        .hasNoCause();
  }

  /** The event that the service reads, as Ripple itself would write it. */
  static <T extends SpecificRecord> T read(Class<T> type, byte[] bytes) {
    Kind kind =
        Kinds.ALL.stream().filter(one -> EventRecords.typeOf(one) == type).findAny().orElseThrow();
    IndexedRecord record =
        MockRegistry.SERDES.readAsWritten("rows", new RecordHeaders(), bytes, type);
    return type.cast(EventRecords.toRecord(EVENTS.toEvent(kind, record)));
  }

  /** Single quotes stand for double ones. */
  static Schema schemaOf(String name, String fields) {
    String json = "{'type':'record','namespace':'dev.ripple.avro','name':'%s','fields':[%s]}";
    return new Schema.Parser().parse(json.formatted(name, fields).replace('\'', '"'));
  }

  static GenericRecord recordOf(Schema schema, Object... values) {
    GenericRecord record = new GenericData.Record(schema);
    for (int i = 0; i < values.length; i++) {
      record.put(i, values[i]);
    }
    return record;
  }
}
