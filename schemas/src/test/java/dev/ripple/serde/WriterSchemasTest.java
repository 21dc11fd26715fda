package dev.ripple.serde;

import static dev.ripple.serde.Samples.REVIEW;
import static dev.ripple.serde.Samples.TOPIC;
import static dev.ripple.serde.Samples.record;
import static dev.ripple.serde.Samples.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.avro.CampaignEvent;
import dev.ripple.avro.CustomerEvent;
import dev.ripple.avro.PricingStrategy;
import dev.ripple.avro.ReviewEvent;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Records from producers whose schema is not the one that Ripple has. */
class WriterSchemasTest {
  private static final String IDS =
      "{'name':'productId','type':'string'},{'name':'customerId','type':'string'},";
  private static final String RATING = "{'name':'rating','type':'double'},";
  private static final String TIME = "{'name':'time','type':'long'}";
  private static final String STRATEGY =
      "{'type':'enum','name':'PricingStrategy','symbols':['auction','uniform']}";

  private final ScriptedRegistry registry = new ScriptedRegistry();

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void anOlderWriterLeavesFieldsToTheirDefaults() {
    assertThat(
            read(
                ReviewEvent.class, schema("ReviewEvent", IDS + RATING + TIME), "p", "ann", 4.0, 1L))
        .isEqualTo(REVIEW);
  }

  @Test
  void aNewerWritersFieldsAreSkippedWhereverTheyStand() {
    Schema newer =
        schema(
            "ReviewEvent",
            "{'name':'tags','type':{'type':'map','values':{'type':'array','items':'string'}}},"
                + TIME
                + ",{'name':'rating','type':'int'},{'name':'text','type':['null','string']},"
                + IDS
                + "{'name':'verified','type':'boolean'}");
    assertThat(
            read(
                ReviewEvent.class,
                newer,
                Map.of("k", List.of("a", "b")),
                1L,
                4,
                "Good",
                "p",
                "ann",
                true))
        .isEqualTo(REVIEW);
  }

  @Test
  void aNewEnumSymbolSpoilsOnlyTheRecordsThatUseIt() {
    Schema newer = campaign(STRATEGY);
    CampaignEvent read =
        read(CampaignEvent.class, newer, "p", "USD", 5L, symbol(newer, "uniform"), 1L);
    assertThat(read.getStrategy()).isEqualTo(PricingStrategy.uniform);
    assertThat(read.getActionWindow()).isEqualTo("P14D");
    assertThatThrownBy(
            () -> read(CampaignEvent.class, newer, "p", "USD", 5L, symbol(newer, "auction"), 1L))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining("auction");
  }

  @Test
  void aNullWhereAValueIsNeededIsRefused() {
    Schema lax = schema("ReviewEvent", IDS + "{'name':'rating','type':['null','double']}," + TIME);
    assertThat(read(ReviewEvent.class, lax, "p", "ann", 4.0, 1L)).isEqualTo(REVIEW);
    assertThatThrownBy(() -> read(ReviewEvent.class, lax, "p", "ann", null, 1L))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining("Found null, expecting double");
  }

  @Test
  void aMissingFieldWithNoDefaultIsNamed() {
    assertThatThrownBy(
            () -> read(ReviewEvent.class, schema("ReviewEvent", IDS + TIME), "p", "ann", 1L))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining("missing required field rating");
  }

  @Test
  void anotherRecordTypeIsRefusedEvenIfItsFieldsWouldFit() {
    assertThatThrownBy(
            () ->
                read(CustomerEvent.class, ReviewEvent.getClassSchema(), "p", "ann", 4.0, false, 1L))
        .isInstanceOf(BadRecordException.class)
        .hasMessage(
            "the record's type is dev.ripple.avro.ReviewEvent, not dev.ripple.avro.CustomerEvent");
  }

  @Test
  void microsecondsAreNotTakenForMilliseconds() {
    Schema micros =
        schema(
            "ReviewEvent",
            IDS
                + RATING
                + "{'name':'time','type':{'type':'long','logicalType':'timestamp-micros'}}");
    assertThat(read(ReviewEvent.class, micros, "p", "ann", 4.0, 1_999L)).isEqualTo(REVIEW);
  }

  @Test
  void aBranchOfAUnionOfRecordTypesIsRead() {
    Schema review = schema("ReviewEvent", IDS + RATING + TIME);
    Schema union = Schema.createUnion(CustomerEvent.getClassSchema(), review);
    registry.hold(1, union);
    assertThat(decode(ReviewEvent.class, Samples.avro(union, record(review, "p", "ann", 4.0, 1L))))
        .isEqualTo(REVIEW);
  }

  @Test
  void schemasThatAWriterRefersToAreFetched() {
    Schema whole = campaign(STRATEGY);
    String enumType =
        "{\"type\":\"enum\",\"name\":\"PricingStrategy\",\"symbols\":[\"auction\",\"uniform\"]}";
    assertThat(whole.toString()).contains(enumType);
    ObjectNode referring =
        ScriptedRegistry.holding(whole.toString().replace(enumType, "\"PricingStrategy\""));
    referring.putArray("references").addObject().put("subject", "shared types").put("version", 3);
    registry.answer("GET /schemas/ids/1", 200, referring);
    registry.answer(
        "GET /subjects/shared%20types/versions/3?deleted=true",
        200, ScriptedRegistry.holding(whole.getField("strategy").schema()));
    byte[] avro = Samples.avro(whole, record(whole, "p", "USD", 5L, symbol(whole, "uniform"), 1L));
    assertThat(decode(CampaignEvent.class, avro).getStrategy()).isEqualTo(PricingStrategy.uniform);
  }

  private static Schema campaign(String strategy) {
    return schema(
        "CampaignEvent",
        "{'name':'productId','type':'string'},{'name':'currency','type':'string'},"
            + "{'name':'costMicros','type':'long'},{'name':'strategy','type':"
            + strategy
            + "},"
            + TIME);
  }

  private static Object symbol(Schema campaign, String name) {
    return new GenericData.EnumSymbol(campaign.getField("strategy").schema(), name);
  }

  private <T extends SpecificRecord> T read(Class<T> type, Schema writer, Object... values) {
    registry.hold(1, writer);
    return decode(type, Samples.avro(writer, record(writer, values)));
  }

  private <T extends SpecificRecord> T decode(Class<T> type, byte[] avro) {
    return registry.serdes().of(type).deserializer().deserialize(TOPIC, Samples.framed(1, avro));
  }
}
