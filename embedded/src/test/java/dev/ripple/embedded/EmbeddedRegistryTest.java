package dev.ripple.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private static final String A = "{'name':'a','type':'int'}";
  private static final String FIRST = schema(A);
  private static final String WIDER = schema(A + ",{'name':'b','type':'int','default':0}");
  private static final String STRICTER = schema(A + ",{'name':'b','type':'int'}");

  @TempDir private Path directory;
  private EmbeddedRegistry registry;

  @BeforeEach
  void startWithOneSchema() throws Exception {
    registry = EmbeddedRegistry.start(directory, 0);
    assertThat(call("POST /subjects/s/versions", FIRST, 200).path("id").asInt()).isOne();
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void oneSchemaHasOneIdHoweverItIsSpacedAndWhereverItIsRegistered() throws Exception {
    assertThat(call("POST /subjects/s/versions?normalize=false", WIDER, 200).path("id").asInt())
        .isEqualTo(2);
    assertThat(call("POST /subjects/t/versions", FIRST.replace(",", " , "), 200).path("id").asInt())
        .isOne();
    assertThat(call("POST /subjects/s/versions", FIRST, 200).path("version").asInt()).isOne();
    assertThat(call("POST /subjects/s", WIDER, 200).path("version").asInt()).isEqualTo(2);
    assertThat(get("/subjects")).hasToString("[\"s\",\"t\"]");
    assertThat(get("/subjects/s/versions")).hasToString("[1,2]");
    assertThat(get("/subjects/s/versions/latest").path("id").asInt()).isEqualTo(2);
    assertThat(get("/subjects/s/versions/1/schema").path("name").asText()).isEqualTo("R");
    assertThat(get("/schemas/ids/1/versions").findValuesAsText("subject"))
        .containsExactly("s", "t");
  }

  @Test
  void everythingSurvivesARestart() throws Exception {
    call("PUT /config/s", "{\"compatibility\":\"FULL\"}", 200);
    JsonNode before = get("/schemas/ids/1");
    registry.close();
    registry = EmbeddedRegistry.start(directory, 0);
    assertThat(get("/schemas/guids/" + before.path("guid").asText())).isEqualTo(before);
    assertThat(get("/config/s").path("compatibilityLevel").asText()).isEqualTo("FULL");
    assertThat(call("POST /subjects/s/versions", WIDER, 200).path("id").asInt()).isEqualTo(2);
  }

  @Test
  void readsTheFileOfFormatOneAndRefusesAnother() throws Exception {
    String saved =
        """
        {"format": 1, "schemas": [{"schema": "\\"int\\"", "references": []}],
         "subjects": {"old": [{"version": 1, "id": 1, "deleted": false}]}, "levels": {"": "NONE"}}
        """;
    registry.close();
    Files.writeString(directory.resolve("schemas.json"), saved);
    registry = EmbeddedRegistry.start(directory, 0);
    assertThat(get("/subjects/old/versions/1").path("guid").asText())
        .isEqualTo("ef524ea1-b91e-3317-bd93-8ade36c1db32");
    Files.writeString(
        directory.resolve("schemas.json"), saved.replace("\"format\": 1", "\"format\": 2"));
    assertThatThrownBy(() -> EmbeddedRegistry.start(directory, 0))
        .hasMessageContaining("format version 2");
  }

  @ParameterizedTest
  @CsvSource({"BACKWARD,409,200", "FORWARD,200,409", "FULL,409,409", "NONE,200,200"})
  void aSubjectsLevelDecidesWhatMayFollow(String level, int addingAField, int droppingOne)
      throws Exception {
    call("POST /subjects/t/versions", STRICTER, 200);
    call("PUT /config", "{\"compatibility\":\"" + level + "\"}", 200);
    assertThat(
            call("POST /compatibility/subjects/s/versions/latest", STRICTER, 200)
                .path("is_compatible")
                .asBoolean())
        .isEqualTo(addingAField == 200);
    call("POST /subjects/s/versions", STRICTER, addingAField);
    call("POST /subjects/t/versions", FIRST, droppingOne);
  }

  @Test
  void aTransitiveLevelLooksPastTheLatestVersion() throws Exception {
    call("POST /subjects/s/versions", WIDER, 200);
    call("PUT /config/s", "{\"compatibility\":\"BACKWARD_TRANSITIVE\"}", 200);
    call("POST /subjects/s/versions", STRICTER, 409);
    call("PUT /config/s", "{\"compatibility\":\"BACKWARD\"}", 200);
    call("POST /subjects/s/versions", STRICTER, 200);
  }

  @Test
  void aDeletedSubjectsSchemasStayReadableByTheirIds() throws Exception {
    assertThat(call("DELETE /subjects/s", "", 200)).hasToString("[1]");
    assertThat(get("/subjects")).isEmpty();
    assertThat(get("/schemas/ids/1").has("schema")).isTrue();
    assertThat(get("/schemas/ids/1?subject=another-value")).isEqualTo(get("/schemas/ids/1"));
    assertThat(call("POST /subjects/s/versions", STRICTER, 200).path("version").asInt())
        .isEqualTo(2);
  }

  @Test
  void aSchemaMayReferToAnother() throws Exception {
    var body = JSON.createObjectNode().put("schema", "{\"type\":\"array\",\"items\":\"R\"}");
    call("POST /subjects/t/versions", body.toString(), 422);
    body.putArray("references").addObject().put("name", "R").put("subject", "s").put("version", 1);
    call("POST /subjects/t/versions", body.toString(), 200);
    assertThat(get("/schemas/ids/2").path("references")).isEqualTo(body.path("references"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "GET /subjects/none/versions/latest | '' | 40401",
        "GET /subjects/s/versions/2 | '' | 40402",
        "GET /subjects/s/versions/x | '' | 42202",
        "GET /schemas/ids/2 | '' | 40403",
        "GET /schemas/ids/99999999999 | '' | 40403",
        "GET /schemas/guids/none | '' | 40403",
        "GET /config/s | '' | 40408",
        "GET /associations/resources/-/s | '' | 404",
        "POST /subjects/s | {\"schema\":\"\\\"int\\\"\"} | 40403",
        "POST /subjects/s/versions | {\"schema\":\"{\"} | 42201",
        "POST /subjects/s/versions | {\"schema\":\"{}\",\"schemaType\":\"JSON\"} | 42201",
        "POST /subjects/s/versions | '' | 42201",
        "POST /subjects/s/versions | nonsense | 400",
        "PUT /config | {\"compatibility\":\"SOME\"} | 42203"
      })
  void aRefusalCarriesConfluentsCode(String request, String body, int code) throws Exception {
    JsonNode error = call(request, body, code < 1_000 ? code : code / 100);
    assertThat(error.path("error_code").asInt()).isEqualTo(code);
    assertThat(error.path("message").asText()).isNotEmpty();
  }

  @Test
  void aSchemaThatCannotBeSavedGetsNoId() throws Exception {
    Files.createDirectory(directory.resolve("schemas.json.new"));
    call("POST /subjects/s/versions", WIDER, 500);
    call("GET /schemas/ids/2", "", 404);
  }

  @Test
  void aWebPageCannotWrite() throws Exception {
    call("POST /subjects/s/versions", WIDER, 403, "Origin", "http://localhost:3000");
    assertThat(get("/subjects/s/versions")).hasSize(1);
  }

  @Test
  void aWebPageCannotReadUnderItsOwnName() throws Exception {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), registry.port())) {
      String head = "GET /subjects HTTP/1.1\r\nHost: shop.example\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(head.getBytes(StandardCharsets.UTF_8));
      assertThat(socket.getInputStream())
          .asString(StandardCharsets.UTF_8)
          .startsWith("HTTP/1.1 403");
    }
  }

  private static String schema(String fields) {
    String schema = "{'type':'record','name':'R','fields':[" + fields + "]}";
    return JSON.createObjectNode().put("schema", schema.replace('\'', '"')).toString();
  }

  private JsonNode get(String path) throws Exception {
    return call("GET " + path, "", 200);
  }

  private JsonNode call(String line, String body, int status, String... header) throws Exception {
    String[] parts = line.split(" ", -1);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(registry.url() + parts[1]))
            .method(parts[0], HttpRequest.BodyPublishers.ofString(body));
    if (header.length > 0) {
      request.headers(header);
    }
    HttpResponse<String> response =
        HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response::body).isEqualTo(status);
    assertThat(response.headers().firstValue("Content-Type").orElseThrow())
        .startsWith("application/vnd.schemaregistry.v1+json");
    return JSON.readTree(response.body());
  }
}
