package dev.ripple.serde;

import static dev.ripple.serde.Samples.REVIEW;
import static dev.ripple.serde.Samples.SUBJECT;
import static dev.ripple.serde.Samples.TOPIC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ripple.avro.ReviewEvent;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a serializer comes by its schema id. */
class RegistrationTest {
  private static final String[] NO_REGISTERING = {"auto.register.schemas", "false"};
  private static final String[] LATEST = {
    "auto.register.schemas", "false", "use.latest.version", "true"
  };
  private static final String FIELDS =
      "{'name':'time','type':'long'},{'name':'customerId','type':'string'},"
          + "{'name':'productId','type':'string'},{'name':'rating','type':'double'}";
  private static final String REMOVED = ",{'name':'removed','type':'boolean'}";

  private final ScriptedRegistry registry = new ScriptedRegistry();

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void withAutoRegistrationOffTheSchemaIsOnlyLookedUp() {
    registry.answer("POST " + SUBJECT, 200, "{\"id\":7}");
    assertThat(write(NO_REGISTERING)).isEqualTo(Samples.review(7));
    assertThat(registry.lines()).containsExactly("POST " + SUBJECT);
  }

  @Test
  void aSchemaThatNobodyRegisteredIsReportedWithTheRemedy() {
    assertRefused(NO_REGISTERING, "ripple.reviews-value", "register its .avsc file");
    assertRefused(LATEST, "ripple.reviews-value", "has no schema");
  }

  @Test
  void anIncompatibleSubjectIsReportedInTheRegistrysWords() {
    registry.answer(
        "POST " + SUBJECT + "/versions",
        409,
        "{\"error_code\":409,\"message\":\"rating differs\"}");
    assertRefused(new String[0], "not compatible", "rating differs");
  }

  @Test
  void normalizationIsAskedFor() {
    registry.answer("POST " + SUBJECT + "/versions?normalize=true", 200, "{\"id\":7}");
    assertThat(write("normalize.schemas", "true")).isEqualTo(Samples.review(7));
  }

  @Test
  void theLatestVersionIsWrittenInItsOwnLayout() {
    Schema latest = latestIs(FIELDS + REMOVED + ",{'name':'shop','type':'string','default':'web'}");
    byte[] expected =
        Samples.avro(latest, Samples.record(latest, 1L, "ann", "p", 4.0, false, "web", null));
    assertThat(write(LATEST)).isEqualTo(Samples.framed(9, expected));
  }

  @Test
  void aLatestVersionThatWouldLoseOrInventDataIsRefused() {
    latestIs(FIELDS);
    assertRefused(LATEST, "field removed (it would be lost)");
    latestIs(FIELDS + REMOVED + ",{'name':'shop','type':'string'}");
    assertRefused(LATEST, "field shop (missing, with no default)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'type':'long','logicalType':'timestamp-micros'} | 1000",
        "{'type':'long','logicalType':'local-timestamp-nanos'} | 1000000",
        "['null',{'type':'long','logicalType':'timestamp-micros'}] | 1000",
        "{'type':'long','connect.name':'io.debezium.time.MicroTimestamp'} | 1000",
        "['null',{'type':'long','logicalType':'timestamp-millis'}] | 1"
      })
  void aTimeIsWrittenInTheUnitOfTheLatestVersion(String type, long count) {
    Schema latest = latestIs(withTime(type));

    assertThat(write(LATEST))
        .isEqualTo(
            Samples.framed(
                9,
                Samples.avro(latest, Samples.record(latest, "p", "ann", 4.0, false, count, null))));
  }

  @Test
  void aLatestVersionWhoseTimeIsNoTimestampIsRefused() {
    latestIs(withTime("{'type':'long','logicalType':'time-micros'}"));
    assertRefused(LATEST, "field time (a time-micros)");

    latestIs(withTime("'float'"));
    assertRefused(LATEST, "field time (a float)");
  }

  /** The fields of Ripple's own schema in their own order, but for the type of the time. */
  private static String withTime(String type) {
    return "{'name':'productId','type':'string'},{'name':'customerId','type':'string'},"
        + "{'name':'rating','type':'double'}"
        + REMOVED
        + ",{'name':'time','type':"
        + type
        + "}";
  }

  @Test
  void aPreparedTopicIsWrittenWithTheRegistryDown() {
    registry.answer("POST " + SUBJECT + "/versions", 200, "{\"id\":7}");
    AvroSerdes serdes = registry.serdes();
    serdes.prepare(TOPIC, ReviewEvent.class);
    registry.close();
    assertThat(serdes.of(ReviewEvent.class).serializer().serialize(TOPIC, REVIEW))
        .isEqualTo(Samples.review(7));
  }

  private Schema latestIs(String fields) {
    Schema latest =
        Samples.schema("ReviewEvent", fields + ",{'name':'editedAt','type':['null','long']}");
    registry.answer(
        "GET " + SUBJECT + "/versions/latest", 200, ScriptedRegistry.holding(latest).put("id", 9));
    return latest;
  }

  private byte[] write(String... settings) {
    return registry.serdes(settings).of(ReviewEvent.class).serializer().serialize(TOPIC, REVIEW);
  }

  private void assertRefused(String[] settings, String... words) {
    assertThatThrownBy(() -> write(settings))
        .hasMessageContainingAll(words)
        .isInstanceOfSatisfying(RegistryException.class, e -> assertThat(e.isOutage()).isFalse());
  }
}
