package dev.ripple.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ripple.input.avro.AvroEvents;
import dev.ripple.input.avro.EventRecords;
import dev.ripple.input.row.EventRows;
import dev.ripple.input.row.FieldColumns;
import dev.ripple.input.row.JsonEvents;
import dev.ripple.input.row.SendTimes;
import dev.ripple.input.value.DecimalMark;
import dev.ripple.input.value.Times;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Fact;
import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.FactLog;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.kind.Events;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.serde.AvroSerdes;
import dev.ripple.serde.AvroTypes;
import dev.ripple.service.EventSamples.Pair;
import dev.ripple.service.format.FactFormat;
import dev.ripple.service.format.MessageFormat;
import dev.ripple.service.format.ShardMessage;
import dev.ripple.service.format.StoreFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Takes every field of every kind through every format, so that none can be left out of one. */
class EveryFieldTest {
  private static final String PAIRS = "dev.ripple.service.EventSamples#pairs";
  private static final AvroSerdes SERDES =
      new AvroSerdes(Map.of("schema.registry.url", "mock://every-field"));

  static List<Kind> kinds() {
    return Kinds.ALL;
  }

  @Test
  void everyListOfKindsIsComplete() {
    assertThat(Kinds.ALL)
        .<Class<?>>map(Kind::type)
        .containsExactlyInAnyOrder(Event.class.getPermittedSubclasses());
    assertThat(Kinds.SENDING_ORDER).containsExactlyInAnyOrderElementsOf(Kinds.ALL);

    assertThat(Kinds.ALL).allMatch(kind -> Kinds.ALL.get(kind.number()) == kind);
    assertThat(Kinds.ALL)
        .map(Kind::letter)
        .doesNotHaveDuplicates()
        .doesNotContain('X', 'E', 'F', 'L');
  }

  @ParameterizedTest
  @MethodSource(PAIRS)
  void storesKeepIt(Pair pair) {
    Event event = pair.changed();
    byte[] value = FactFormat.value(event);
    ShardMessage message = new ShardMessage.Decoded(7, event);

    assertThat(FactFormat.read(value)).isEqualTo(event);
    assertThat(MessageFormat.read(MessageFormat.write(message))).isEqualTo(message);
    assertThat(value[0]).isEqualTo((byte) StoreFormat.NEWEST);
  }

  @ParameterizedTest
  @MethodSource(PAIRS)
  @SuppressWarnings("unchecked") // The serde is that of the record's class.
  void avroKeepsIt(Pair pair) {
    Serde<SpecificRecord> serde =
        (Serde<SpecificRecord>) SERDES.of(EventRecords.typeOf(pair.kind()));
    String topic = pair.kind().label();
    byte[] bytes = serde.serializer().serialize(topic, EventRecords.toRecord(pair.changed()));

    assertThat(EventRecords.toEvent(serde.deserializer().deserialize(topic, bytes)))
        .isEqualTo(pair.changed());
  }

  @ParameterizedTest
  @MethodSource(PAIRS)
  void anotherProducersSchemaGivesItWithNullableFieldsInAnyOrderAndStyle(Pair pair) {
    SpecificRecord own = EventRecords.toRecord(pair.changed());
    List<Schema.Field> fields = new ArrayList<>();
    for (Schema.Field field : own.getSchema().getFields()) {
      Schema type = field.schema();
      fields.add(
          0,
          new Schema.Field(
              field.name().replaceAll("(?=[A-Z])", "_").toUpperCase(Locale.ROOT),
              type.isUnion() ? type : Schema.createUnion(Schema.create(Schema.Type.NULL), type)));
    }
    GenericData.Record lax =
        new GenericData.Record(Schema.createRecord("record", null, "flink", false, fields));
    for (Schema.Field field : own.getSchema().getFields()) {
      Object value = own.get(field.pos());
      lax.put(
          fields.size() - 1 - field.pos(),
          value instanceof Enum<?> symbol
              ? new GenericData.EnumSymbol(AvroTypes.withoutNull(field.schema()), symbol.name())
              : value instanceof Instant time ? (Object) time.toEpochMilli() : value);
    }

    assertThat(new AvroEvents().toEvent(pair.kind(), lax)).isEqualTo(pair.changed());
  }

  @ParameterizedTest
  @MethodSource(PAIRS)
  void jsonAndTablesGiveIt(Pair pair) throws IOException {
    Kind kind = pair.kind();
    Map<String, Object> written = written(pair.kind(), pair.changed());
    EventRows table = new EventRows(kind, DecimalMark.LIKELY_POINT, new Times());
    Map<String, Object> cells = new LinkedHashMap<>();
    written.forEach(
        (name, value) ->
            (kind == Kinds.TRAITS && value instanceof Map<?, ?> named ? named : Map.of(name, value))
                .forEach((column, cell) -> cells.put((String) column, cell)));
    FieldColumns columns = new FieldColumns(kind, List.copyOf(cells.keySet()));
    columns.requireSoundNames(column -> 1, 0);
    table.add(columns, 2, cells.values().stream().map(EveryFieldTest::cell).toList());

    assertThat(table.toStatements(new SendTimes(EventSamples.TIME), null, note -> {}))
        .containsExactly(pair.changed());
    assertThat(
            JsonEvents.read(
                kind, new ObjectMapper().writeValueAsBytes(written), EventSamples.TIME, note -> {}))
        .containsExactly(pair.changed());
  }

  @ParameterizedTest
  @MethodSource(PAIRS)
  void thePricerKeepsItInAnyOrder(Pair pair) {
    Map<FactKey, Fact> plain = factsAfter(pair.plain());
    Map<FactKey, Fact> changed = factsAfter(pair.changed());
    Map<FactKey, Fact> both = factsAfter(pair.plain(), pair.changed());

    assertThat(changed).isNotEqualTo(plain);
    assertThat(both).isEqualTo(factsAfter(pair.changed(), pair.plain()));
    if (pair.field().role() == Field.Role.TIME || pair.field().role() == Field.Role.REMOVAL) {
      assertThat(both).containsAllEntriesOf(changed);
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aCustomersRecordShowsEveryKindThatNamesThem(Kind kind) {
    Event event = EventSamples.least(kind);
    Pricer pricer = new Pricer();
    pricer.apply(event);

    assertThat(Events.customerIds(event))
        .allSatisfy(id -> assertThat(pricer.facts().eventsAbout(id)).map(Kinds::of).contains(kind));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theSchemasDefaultsAreTheDescribedOnes(Kind kind) {
    Event least = EventSamples.least(kind);
    SpecificRecord record = EventRecords.toRecord(least);
    List<Schema.Field> optional =
        record.getSchema().getFields().stream()
            .filter(field -> field.hasDefaultValue() && !field.name().endsWith("Unstated"))
            .toList();
    optional.forEach(field -> record.put(field.pos(), SpecificData.get().getDefaultValue(field)));

    assertThat(optional)
        .hasSize(kind.fields().size() - kind.key().size() - kind.required().size() - 1);
    assertThat(EventRecords.toEvent(record)).isEqualTo(least);
  }

  @Test
  void theCampaignBuilderHasEveryTermAndTheDescribedDefaults() {
    Campaign least = (Campaign) EventSamples.least(Kinds.CAMPAIGNS);

    assertThat(
            Campaign.builder(least.time(), least.productId(), least.currency(), least.costMicros())
                .build())
        .isEqualTo(least);
    for (Pair pair : EventSamples.pairs()) {
      if (pair.changed() instanceof Campaign terms) {
        assertThat(terms.toBuilder().build()).isEqualTo(terms);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(PAIRS)
  void theManualNamesIt(Pair pair) throws IOException {
    String manual = Files.readString(Path.of("../docs/events.md"));
    String row =
        manual
            .lines()
            .filter(line -> line.startsWith("| `" + pair.kind() + "` |"))
            .findFirst()
            .orElseThrow();
    String terms =
        manual.substring(manual.indexOf("### Campaign terms"), manual.indexOf("## Output topics"));

    assertThat(row + (pair.kind() == Kinds.CAMPAIGNS ? terms : "") + "`time`")
        .contains("`" + pair.field().name() + "`");
  }

  private static Map<FactKey, Fact> factsAfter(Event... events) {
    Map<FactKey, Fact> facts = new HashMap<>();
    Pricer pricer =
        new Pricer(
            new FactLog() {
              @Override
              public void put(FactKey key, Fact fact) {
                facts.put(key, fact);
              }

              @Override
              public void delete(FactKey key) {
                facts.remove(key);
              }
            });
    Stream.of(events).forEach(pricer::apply);
    return facts;
  }

  /** The fields as a user writes them, with the defaults left out. */
  private static Map<String, Object> written(Kind kind, Event event) {
    Map<String, Object> written = new LinkedHashMap<>();
    for (Field field : kind.fields()) {
      Object value = kind.get(event, field);
      if (!field.isDefault(value)) {
        written.put(field.name(), written(field, value));
      }
    }
    return written;
  }

  private static Object written(Field field, Object value) {
    return switch (field.type()) {
      case TEXT, CURRENCY, ZONE, FLAG, COUNT, TEXTS, CONDITIONS, NAMED_VALUES -> value;
      case NUMBER, MONEY, ESTIMATED_MONEY -> Micros.toDecimal((Long) value);
      case NUMBERS ->
          ((List<?>) value).stream().map(item -> Micros.toDecimal((Long) item)).toList();
      case TIME -> Instant.ofEpochMilli((Long) value).toString();
      case INFLUENCE_ACTIONS -> ((List<?>) value).stream().map(String::valueOf).toList();
      case DURATION, CHOICE -> value.toString();
    };
  }

  private static String cell(Object value) {
    if (value instanceof Map<?, ?> conditions) {
      return conditions.entrySet().stream()
          .map(one -> one.getKey() + "=" + cell(one.getValue()))
          .collect(Collectors.joining(";"));
    }
    return value instanceof List<?> items
        ? items.stream().map(String::valueOf).collect(Collectors.joining("|"))
        : value.toString();
  }
}
