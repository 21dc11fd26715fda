package dev.ripple.serde;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.ripple.serde.RegistryHttp.Answer;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Confluent's Schema Registry REST API, and what its answers mean for a record. */
final class RestRegistry implements SchemaRegistry {
  private static final int NO_SUBJECT = 40401;
  private static final int NO_VERSION = 40402;
  private static final int NO_SCHEMA = 40403;
  private static final int MAX_REFERENCES = 200;
  private static final Pattern CONTEXT = Pattern.compile(":\\.[^:]*:");

  private final RegistryHttp http;
  private final String query;
  private final LagGrace grace;

  RestRegistry(RegistryHttp http, boolean normalize, LagGrace grace) {
    this.grace = grace;
    this.http = http;
    this.query = normalize ? "?normalize=true" : "";
  }

  @Override
  public int register(String subject, String schema) {
    Answer answer = http.post(path(subject) + "/versions" + query, body(schema));
    if (answer.status() == 409) {
      throw answer.refusal(
          "Ripple's schema is not compatible with those under the subject " + subject);
    }
    return idIn(answer, "register a schema under " + subject);
  }

  @Override
  public int lookUp(String subject, String schema) {
    Answer answer = http.post(path(subject) + query, body(schema));
    if (saysMissing(answer)) {
      throw answer.refusal(
          "auto.register.schemas is false, and Ripple's schema is not under the subject "
              + subject
              + "; register its .avsc file there, or set use.latest.version=true");
    }
    return idIn(answer, "look up a schema under " + subject);
  }

  @Override
  public Version latest(String subject) {
    Answer answer = http.get(path(subject) + "/versions/latest");
    if (saysMissing(answer)) {
      throw answer.refusal(
          "use.latest.version is true, and the subject "
              + subject
              + " has no schema; register Ripple's .avsc file there");
    }
    int id = idIn(answer, "read the latest schema of " + subject);
    try {
      Schema schema = parse(answer, "the latest schema of " + subject);
      if (schema.getType() == Schema.Type.RECORD) {
        // Ripple would write in the clear what the subject's readers are told is encrypted.
        Encryption.requireClear(schema.getFields());
      }
      return new Version(id, schema);
    } catch (BadRecordException unfit) {
      throw RegistryException.refusal(String.valueOf(unfit.getMessage()), unfit);
    }
  }

  @Override
  public Schema writerSchema(SchemaId id, @Nullable String subject) {
    Answer answer;
    if (id instanceof SchemaId.Guid guid) {
      answer = getDespiteLag("/schemas/guids/" + guid.guid());
      // A registry from before GUIDs lacks the route. Waiting on it would block the topic for ever.
      if (answer.status() == 404 && !saysMissing(answer) && isRegistry()) {
        throw SchemaRegistry.unknown(id);
      }
    } else {
      int number = ((SchemaId.Serial) id).number();
      if (number < 0) {
        throw SchemaRegistry.unknown(id);
      }
      String path = "/schemas/ids/" + number;
      answer = getDespiteLag(subject == null ? path : path + "?subject=" + encode(subject));
      // Some registries find an id only under its own subject, which need not be the topic's.
      if (subject != null && saysMissing(answer)) {
        answer = http.getFromAny(path, RestRegistry::saysMissing);
      }
    }
    if (saysMissing(answer)) {
      throw SchemaRegistry.unknown(id);
    }
    return parse(answer.require("schema", "read " + id), id.toString());
  }

  /** A node can say that a schema is missing for a moment after another node has registered it. */
  private Answer getDespiteLag(String path) {
    while (true) {
      Answer answer = http.getFromAny(path, RestRegistry::saysMissing);
      if (!saysMissing(answer) || !grace.pauseFor(path)) {
        return answer;
      }
    }
  }

  private boolean isRegistry() {
    Answer answer = http.get("/schemas/ids/" + Integer.MAX_VALUE);
    return saysMissing(answer) || answer.body().has("schema");
  }

  /** A bare 404 comes from a proxy or a wrong path, and says nothing about the schema. */
  static boolean saysMissing(int status, int code) {
    return status == 404 && (code == NO_SUBJECT || code == NO_VERSION || code == NO_SCHEMA);
  }

  private static boolean saysMissing(Answer answer) {
    return saysMissing(answer.status(), answer.body().path("error_code").asInt());
  }

  private Schema parse(Answer answer, String name) {
    Schema.Parser parser =
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    Schema schema = parse(answer.body(), name, parser, new HashSet<>());
    Encryption.mark(schema, answer.body(), name);
    return schema;
  }

  private Schema parse(JsonNode registered, String name, Schema.Parser parser, Set<String> seen) {
    String type = registered.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new BadRecordException(name + " is " + type + ", not Avro");
    }
    for (JsonNode reference : registered.path("references")) {
      String subject = inContextOf(registered, reference.path("subject").asText());
      String path = path(subject) + "/versions/" + reference.path("version").asInt();
      if (seen.add(path)) {
        if (seen.size() > MAX_REFERENCES) {
          throw new BadRecordException(name + " refers to over " + MAX_REFERENCES + " schemas");
        }
        Answer answer = getDespiteLag(path + "?deleted=true");
        if (saysMissing(answer)) {
          throw new BadRecordException(name + " refers to " + subject + ", which is gone");
        }
        parse(answer.require("schema", "read " + subject).body(), name, parser, seen);
      }
    }
    try {
      return parser.parse(registered.path("schema").asText());
    } catch (RuntimeException e) {
      throw new BadRecordException(name + " is not a valid Avro schema: " + e.getMessage(), e);
    }
  }

  /** A reference that names no context, as :.eu:types does, is in that of the referring schema. */
  private static String inContextOf(JsonNode registered, String subject) {
    Matcher context = CONTEXT.matcher(registered.path("subject").asText());
    return context.lookingAt() && !CONTEXT.matcher(subject).lookingAt()
        ? context.group() + subject
        : subject;
  }

  private static int idIn(Answer answer, String purpose) {
    JsonNode id = answer.require("id", purpose).body().path("id");
    if (!id.isInt()) {
      throw answer.refusal("could not " + purpose + ": the id is not a number");
    }
    return id.intValue();
  }

  private static String path(String subject) {
    return "/subjects/" + encode(subject);
  }

  private static String encode(String subject) {
    return URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20");
  }

  private static JsonNode body(String schema) {
    return JsonNodeFactory.instance.objectNode().put("schema", schema);
  }
}
