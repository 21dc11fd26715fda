package dev.ripple.service.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.input.avro.EventRecords;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.http.Json;
import dev.ripple.service.json.CampaignJson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.stream.Stream;

/**
 * The OpenAPI document. The file describes the routes. The events are added from {@link Kinds},
 * with each field's meaning from its Avro schema.
 */
final class OpenApi {
  private static final String SCHEMAS = "#/components/schemas/";

  private OpenApi() {}

  static JsonNode document() {
    ObjectNode document;
    try {
      document = (ObjectNode) Json.read(Pages.read("openapi.json"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ObjectNode schemas = document.withObject("/components/schemas");
    ArrayNode anyEvent = schemas.withArray("/Event/anyOf");
    ArrayNode labels = schemas.withArray("/Kind/enum");
    for (Kind kind : Kinds.ALL) {
      String name = kind.type().getSimpleName() + "Event";
      schemas.set(name, event(kind));
      anyEvent.addObject().put("$ref", SCHEMAS + name);
      labels.add(kind.label());
    }
    return document;
  }

  private static ObjectNode event(Kind kind) {
    boolean briefRemoval = kind.removal() != Kind.Removal.STATES_ALL;
    String removal =
        briefRemoval ? " A removal needs no " + Field.names(kind.required()) + "." : "";
    ObjectNode schema =
        Json.object()
            .put("type", "object")
            .put("description", EventRecords.meaningOf(kind) + removal);
    ArrayNode required = schema.putArray("required");
    for (Field field : kind.fields()) {
      if (field.role() == Field.Role.KEY
          || (field.role() == Field.Role.REQUIRED && !briefRemoval)) {
        required.add(field.name());
      }
      ObjectNode property = typeOf(field).put("description", meaningOf(kind, field));
      if (field.isNullable() && property.has("type")) {
        String type = property.get("type").asText();
        property.putArray("type").add(type).add("null");
      } else if (field.byDefault() != null) {
        property.putPOJO("default", CampaignJson.plain(field, field.byDefault(), null));
      }
      schema.withObjectProperty("properties").set(field.name(), property);
    }
    return schema;
  }

  private static String meaningOf(Kind kind, Field field) {
    String meaning = EventRecords.meaningOf(kind, field);
    if (field.role() == Field.Role.TIME) {
      return meaning + " Now, if left out.";
    }
    return field.type() == Field.Type.FLAG && field.isNullable()
        ? meaning + " Left out, it stays as it is."
        : meaning;
  }

  private static ObjectNode typeOf(Field field) {
    ObjectNode id = Json.object().put("$ref", SCHEMAS + "Id");
    return switch (field.type()) {
      case TEXT -> id;
      case CURRENCY, DURATION -> type("string");
      case FLAG -> type("boolean");
      case COUNT -> type("integer");
      case MONEY -> type("number").put("minimum", 0);
      case NUMBER, ESTIMATED_MONEY -> type("number");
      case TIME -> type("string").put("format", "date-time");
      case CHOICE -> type("string").set("enum", words(field.choices().stream().map(Json::word)));
      case TEXTS -> type("array").set("items", id);
      case NUMBERS -> type("array").set("items", type("number"));
      case NAMED_VALUES ->
          type("object")
              .set(
                  "additionalProperties",
                  Json.object()
                      .set("type", words(Stream.of("number", "string", "boolean", "null"))));
    };
  }

  private static ObjectNode type(String name) {
    return Json.object().put("type", name);
  }

  private static ArrayNode words(Stream<String> words) {
    ArrayNode array = Json.object().arrayNode();
    words.forEach(array::add);
    return array;
  }
}
