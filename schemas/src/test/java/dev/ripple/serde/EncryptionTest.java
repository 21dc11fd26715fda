package dev.ripple.serde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.avro.ReviewEvent;
import java.io.IOException;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A value that the registry's rules encrypt is never taken for an id. */
class EncryptionTest {
  private static final String RULE =
      "'ruleSet':{'domainRules':[{'name':'hide','kind':'TRANSFORM','type':'ENCRYPT','tags':['PII']}]}";

  @AutoClose private final ScriptedRegistry registry = new ScriptedRegistry();
  private final Schema review =
      Samples.schema(
          "ReviewEvent",
          "{'name':'productId','type':'string'},{'name':'customerId','type':'string'},"
              + "{'name':'rating','type':'double'},{'name':'time','type':'long'},"
              + "{'name':'phone','type':'string'}");

  @Test
  void anEncryptedFieldThatRippleReadsIsRefusedByName() {
    assertRefused(tagged("customerId"), RULE, "field customerId is encrypted");
    assertRefused(review, RULE + inMetadata("customerId"), "field customerId is encrypted");
  }

  @Test
  void aRuleThatCannotBeNarrowedToFieldsRefusesTheSchema() {
    assertRefused(review, RULE + inMetadata("customer*"), "schema id 1 is encrypted");
    assertRefused(
        review,
        "'ruleSet':{'encodingRules':[{'name':'hide','type':'ENCRYPT_PAYLOAD'}]}",
        "schema id 1 is encrypted");
  }

  @Test
  void aFieldThatRippleIgnoresMayBeEncryptedAndARuleMayBeOff() throws IOException {
    assertThat(read(tagged("phone"), RULE).getCustomerId()).isEqualTo("ann");
    assertThat(read(tagged("customerId"), RULE.replace("'tags'", "'disabled':true,'tags'")))
        .isEqualTo(Samples.REVIEW);
  }

  @Test
  void ripplesOwnSchemaIsNeitherReadNorWrittenUnderSuchARule() throws IOException {
    ObjectNode held = holding(ReviewEvent.getClassSchema(), RULE + inMetadata("customerId"));
    registry.answer("GET /schemas/ids/1", 200, held);
    registry.answer("GET " + Samples.SUBJECT + "/versions/latest", 200, held.put("id", 1));
    var serde =
        registry
            .serdes("auto.register.schemas", "false", "use.latest.version", "true")
            .of(ReviewEvent.class);

    assertThatThrownBy(() -> serde.deserializer().deserialize(Samples.TOPIC, Samples.review(1)))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining("field customerId is encrypted");
    assertThatThrownBy(() -> serde.serializer().serialize(Samples.TOPIC, Samples.REVIEW))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("field customerId is encrypted");
  }

  private void assertRefused(Schema schema, String rules, String reason) {
    assertThatThrownBy(() -> read(schema, rules))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContainingAll(reason, "\"hide\"", "ruleSet");
  }

  private Schema tagged(String field) {
    String name = "\"name\":\"" + field + "\"";
    return new Schema.Parser()
        .parse(review.toString().replace(name, name + ",\"confluent:tags\":[\"PII\"]"));
  }

  private static String inMetadata(String field) {
    return ",'metadata':{'tags':{'**." + field + "':['PII']}}";
  }

  private ReviewEvent read(Schema schema, String rules) throws IOException {
    registry.answer("GET /schemas/ids/1", 200, holding(schema, rules));
    return registry
        .serdes()
        .of(ReviewEvent.class)
        .deserializer()
        .deserialize(
            Samples.TOPIC,
            Samples.framed(
                1, Samples.avro(review, Samples.record(review, "p", "ann", 4.0, 1L, "555"))));
  }

  private static ObjectNode holding(Schema schema, String rules) throws IOException {
    return ScriptedRegistry.holding(schema)
        .setAll((ObjectNode) new ObjectMapper().readTree("{" + rules.replace('\'', '"') + "}"));
  }
}
