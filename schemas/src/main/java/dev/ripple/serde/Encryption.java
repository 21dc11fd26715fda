package dev.ripple.serde;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;

/**
 * Internal: the rules by which Confluent's serializers encrypt fields. Ripple has no keys, and an
 * encrypted id would pass for a new customer's in every record.
 */
public final class Encryption {
  /** The property that names the rule on a field of a parsed schema. It is never registered. */
  private static final String RULE = "ripple.encryptedBy";

  private Encryption() {}

  /**
   * Marks the fields that a registered schema's rules encrypt.
   *
   * @param name how a message calls the schema
   * @throws BadRecordException if a rule cannot be narrowed down to some fields
   */
  static void mark(Schema schema, JsonNode registered, String name) {
    for (String group : List.of("domainRules", "encodingRules")) {
      for (JsonNode rule : registered.path("ruleSet").path(group)) {
        if (!rule.path("type").asText().startsWith("ENCRYPT")
            || rule.path("disabled").asBoolean()) {
          continue;
        }
        List<Schema.Field> fields = fieldsUnder(rule, schema, registered.path("metadata"));
        String ruleName = rule.path("name").asText();
        if (fields.isEmpty()) {
          throw new BadRecordException(name + " is " + refusal(ruleName));
        }
        fields.stream()
            .filter(field -> field.getProp(RULE) == null)
            .forEach(field -> field.addProp(RULE, ruleName));
      }
    }
  }

  /** Refuses a schema if one of these fields of it is encrypted. */
  public static void requireClear(Collection<Schema.Field> fields) {
    for (Schema.Field field : fields) {
      String rule = field.getProp(RULE);
      if (rule != null) {
        throw new BadRecordException("field " + field.name() + " is " + refusal(rule));
      }
    }
  }

  /** Empty if the rule may apply to any field. Tags are on the fields, or in the metadata. */
  private static List<Schema.Field> fieldsUnder(JsonNode rule, Schema schema, JsonNode metadata) {
    if (!rule.path("type").asText().equals("ENCRYPT") || schema.getType() != Schema.Type.RECORD) {
      return List.of();
    }
    List<Schema.Field> fields = new ArrayList<>();
    for (JsonNode tag : rule.path("tags")) {
      for (Schema.Field field : schema.getFields()) {
        if ((field.getObjectProp("confluent:tags") instanceof Collection<?> tags
                && tags.contains(tag.asText()))
            || field.schema().toString().contains(tag.toString())) {
          fields.add(field);
        }
      }
      for (Map.Entry<String, JsonNode> tagged : metadata.path("tags").properties()) {
        if (tagged.getValue().valueStream().anyMatch(tag::equals)) {
          Schema.Field field = schema.getField(tagged.getKey().replaceFirst(".*\\.", ""));
          if (field == null) {
            return List.of();
          }
          fields.add(field);
        }
      }
    }
    return fields;
  }

  private static String refusal(String rule) {
    return "encrypted by the rule \"%s\" in the schema's ruleSet, and Ripple cannot decrypt it"
        .formatted(rule);
  }
}
