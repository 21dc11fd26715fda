package dev.ripple.service.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ripple.service.http.Problem.Code;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The query parameters and body fields that the OpenAPI document gives one operation. Any other is
 * refused, since a caller who sent it expects an effect that it would not have.
 */
public final class KnownWords {
  private final List<String> pathParameters = new ArrayList<>();
  private final List<String> queryParameters = new ArrayList<>();
  private final boolean takesBody;

  /** Empty if the body is not one object, as for events, whose reader checks their fields. */
  private final List<String> fields;

  public KnownWords(JsonNode document, Route route) {
    JsonNode operation =
        document
            .required("paths")
            .required(route.path())
            .required(route.method().name().toLowerCase(Locale.ROOT));
    for (JsonNode reference : operation.path("parameters")) {
      JsonNode parameter = resolve(document, reference);
      boolean inPath = parameter.path("in").asText().equals("path");
      (inPath ? pathParameters : queryParameters).add(parameter.path("name").asText());
    }
    JsonNode body = resolve(document, operation.path("requestBody"));
    JsonNode schema = resolve(document, body.path("content").path(Json.MEDIA_TYPE).path("schema"));
    takesBody = !body.isMissingNode();
    fields = schema.path("properties").propertyStream().map(Map.Entry::getKey).toList();
  }

  public void check(Request request) {
    List<String> parameters = new ArrayList<>(queryParameters);
    pathParameters.stream().filter(request::isIdInQuery).forEach(parameters::add);
    refuseOthers("query parameter", request.queryNames(), parameters);
    if (!fields.isEmpty()) {
      refuseOthers("field", request.fieldNames(), fields);
    } else if (!takesBody && request.hasBody()) {
      refuseOthers("field", request.fieldNames(), List.of());
    }
  }

  private static void refuseOthers(String kind, Collection<String> given, List<String> known) {
    for (String word : given) {
      if (!known.contains(word)) {
        throw new Problem(
            Code.BAD_REQUEST,
            "Nothing was done: this route has no %s %s. It takes %s."
                .formatted(
                    kind,
                    Problem.quote(word),
                    known.isEmpty() ? "none" : String.join(", ", known)));
      }
    }
  }

  private static JsonNode resolve(JsonNode document, JsonNode node) {
    return node.has("$ref") ? document.requiredAt(node.get("$ref").asText().substring(1)) : node;
  }
}
