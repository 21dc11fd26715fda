package dev.ripple.service.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ripple.service.http.Problem.Code;
import io.javalin.http.Context;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;

/** What a caller sent, checked as it is read. */
public final class Request {
  public static final int MAX_EVENTS_BYTES = 8 << 20;
  public static final int MAX_FIELDS_BYTES = 64 << 10;

  private static final byte[] NO_BODY = {};

  public final Context context;
  private final Map<String, String> query = new LinkedHashMap<>();
  private byte[] body = NO_BODY;
  private @Nullable JsonNode fields;

  public Request(Context context) {
    this.context = context;
    String text = Objects.requireNonNullElse(context.queryString(), "");
    try {
      UrlEncoded.decodeTo(text, this::addParameter, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw new Problem(
          Code.BAD_REQUEST, "The query " + Problem.quote(text) + " is not percent-encoded UTF-8.");
    }
  }

  /**
   * An id in the path. Clients fold the segments "." and ".." away however they are escaped, so the
   * path may hold "-" and the query the id.
   */
  public String id(String name) {
    String segment = context.pathParam(name);
    return isIdInQuery(name) ? query.getOrDefault(name, segment) : segment;
  }

  boolean isIdInQuery(String name) {
    return context.pathParam(name).equals("-");
  }

  Set<String> queryNames() {
    return query.keySet();
  }

  public @Nullable String query(String name) {
    String value = query.get(name);
    return value == null || value.isEmpty() ? null : value;
  }

  public int number(String name, int fallback, int least, int most) {
    String text = query(name);
    if (text == null) {
      return fallback;
    }
    long value = text.matches("[0-9]{1,10}") ? Long.parseLong(text) : Long.MIN_VALUE;
    if (value < least || value > most) {
      throw new Problem(
          Code.BAD_REQUEST,
          "%s is %s: it must be a whole number from %s to %s."
              .formatted(name, Problem.quote(text), least, most));
    }
    return (int) value;
  }

  boolean hasBody() {
    return UnreadBody.isAnnounced(context);
  }

  /** Reads the JSON body, and never more of it than the limit, declared or not. */
  public byte[] readBody(int maxBytes) {
    String type = Objects.requireNonNullElse(context.header("Content-Type"), "");
    if (!type.split(";", 2)[0].strip().equalsIgnoreCase(Json.MEDIA_TYPE)) {
      throw new Problem(
          Code.UNSUPPORTED_MEDIA_TYPE,
          "Content-Type is %s: it must be application/json.".formatted(Problem.quote(type)));
    }
    String encoding = context.header("Content-Encoding");
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw new Problem(
          Code.UNSUPPORTED_MEDIA_TYPE,
          "Content-Encoding is %s: send the body uncompressed.".formatted(Problem.quote(encoding)));
    }
    if (context.req().getContentLengthLong() > maxBytes) {
      throw tooLarge(maxBytes);
    }
    try {
      body = context.req().getInputStream().readNBytes(maxBytes + 1);
    } catch (IOException e) {
      throw new Problem(Code.BAD_REQUEST, "The body ended early or is wrongly framed.");
    }
    if (body.length > maxBytes) {
      throw tooLarge(maxBytes);
    }
    return body;
  }

  /** The body as it has been read, for forwarding. */
  public byte[] body() {
    return body;
  }

  List<String> fieldNames() {
    return fields().propertyStream().map(Map.Entry::getKey).toList();
  }

  public String field(String name) {
    String value = optionalField(name);
    if (value == null) {
      throw new Problem(Code.BAD_REQUEST, "The body needs the field " + name + ".");
    }
    return value;
  }

  /** A text field of the body. A whole number counts as its digits, as it does in events. */
  public @Nullable String optionalField(String name) {
    JsonNode value = fields().path(name);
    if (value.isMissingNode() || value.isNull()) {
      return null;
    }
    if (!value.isTextual() && !value.isIntegralNumber()) {
      throw new Problem(
          Code.BAD_REQUEST,
          "%s is %s: it must be a string.".formatted(name, Problem.quote(value.toString())));
    }
    return value.asText();
  }

  /** A field of the body that is true or false, and false if it is left out. */
  public boolean flag(String name) {
    return flag(name, false);
  }

  public boolean flag(String name, boolean fallback) {
    JsonNode value = fields().path(name);
    if (!value.isMissingNode() && !value.isNull() && !value.isBoolean()) {
      throw new Problem(
          Code.BAD_REQUEST,
          "%s is %s: it must be true or false.".formatted(name, Problem.quote(value.toString())));
    }
    return value.isBoolean() ? value.asBoolean() : fallback;
  }

  /** A field of the body that is an array of ids; null if it is left out. */
  public @Nullable List<String> optionalIds(String name) {
    JsonNode value = fields().path(name);
    if (value.isMissingNode() || value.isNull()) {
      return null;
    }
    if (!value.isArray()
        || !value.valueStream().allMatch(id -> id.isTextual() || id.isIntegralNumber())) {
      throw new Problem(Code.BAD_REQUEST, name + " must be an array of strings.");
    }
    return value.valueStream().map(JsonNode::asText).toList();
  }

  /** A field of the body, of any type; a missing node if it is left out. */
  public JsonNode member(String name) {
    return fields().path(name);
  }

  private void addParameter(String name, String value) {
    if (query.put(name, value) != null) {
      throw new Problem(
          Code.BAD_REQUEST, "The query parameter " + Problem.quote(name) + " is given twice.");
    }
  }

  private JsonNode fields() {
    if (fields == null) {
      fields = parse(readBody(MAX_FIELDS_BYTES));
    }
    return fields;
  }

  private static JsonNode parse(byte[] json) {
    JsonNode parsed;
    try {
      parsed = Json.read(json);
    } catch (StreamConstraintsException e) {
      throw new Problem(Code.BAD_REQUEST, "The body is nested too deeply, or has a huge value.");
    } catch (JsonProcessingException e) {
      String cause = e.getOriginalMessage().split(" \\(|: ", 2)[0];
      throw new Problem(Code.BAD_REQUEST, "The body is not valid JSON: " + cause + ".");
    } catch (IOException | NumberFormatException e) {
      throw new Problem(Code.BAD_REQUEST, "The body is not valid JSON.");
    }
    if (!parsed.isObject()) {
      throw new Problem(Code.BAD_REQUEST, "The body must be one JSON object.");
    }
    return parsed;
  }

  private static Problem tooLarge(int maxBytes) {
    return new Problem(
        Code.TOO_LARGE, "The body is over the limit of " + maxBytes + " bytes. Send it in parts.");
  }
}
