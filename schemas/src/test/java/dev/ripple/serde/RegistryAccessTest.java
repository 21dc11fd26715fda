package dev.ripple.serde;

import static dev.ripple.serde.Samples.REVIEW;
import static dev.ripple.serde.Samples.TOPIC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.ripple.avro.ReviewEvent;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.apache.kafka.common.config.ConfigException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** URLs, passwords, tokens and TLS. */
class RegistryAccessTest {
  private static final String URL = "schema.registry.url";
  private static final String SECRET = "hunter2";

  private final ScriptedRegistry registry = new ScriptedRegistry();

  @AfterEach
  void stop() {
    registry.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/apis/ccompat/v7", "/apis/ccompat/v7/"})
  void theUrlsPathIsKept(String path) {
    registry.answer(
        "GET /apis/ccompat/v7/schemas/ids/1",
        200,
        ScriptedRegistry.holding(ReviewEvent.getClassSchema()));
    assertThat(read(registry.serdes(URL, registry.url() + path))).isEqualTo(REVIEW);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "p:a@ss | p:a@ss",
        "p%3Aa%40ss | p:a@ss",
        "a/b,c+d | a/b,c+d",
        "100% | 100%",
        "pä55 | pä55"
      })
  void aPasswordInTheUrlMayHoldAnything(String written, String meant) {
    assertThat(authorization(URL, registry.url().replace("//", "//ann:" + written + "@")))
        .isEqualTo(basic("ann:" + meant));
  }

  @Test
  void credentialsComeFromEachOfConfluentsSources() {
    String source = "basic.auth.credentials.source";
    String expected = basic("ann:p:a@ss%40");
    assertThat(authorization(source, "USER_INFO", "basic.auth.user.info", "ann:p:a@ss%40"))
        .isEqualTo(expected);
    assertThat(authorization("schema.registry.basic.auth.user.info", "ann:p:a@ss%40"))
        .isEqualTo(expected);
    assertThat(
            authorization(
                source,
                "SASL_INHERIT",
                "sasl.jaas.config",
                "a.Module required username=\"ann\" password=\"p:a@ss%40\";"))
        .isEqualTo(expected);
    assertThat(authorization("bearer.auth.token", "t0k.en")).isEqualTo("Bearer t0k.en");
    assertThat(authorization()).isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {401, 403, 500})
  void noFailureQuotesThePasswordEvenIfTheServerDoes(int status) {
    String echo = SECRET + " " + basic("ann:" + SECRET);
    registry.answer("GET /schemas/ids/1", status, "{\"message\":\"" + echo + "\"}");
    AvroSerdes serdes = registry.serdes(URL, registry.url().replace("//", "//ann:" + SECRET + "@"));
    assertThat(trace(catchThrowable(() -> read(serdes))))
        .contains(registry.url())
        .doesNotContain(SECRET, basic("ann:" + SECRET));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "schema.registry.url | '' | schema.registry.url is not set",
        "schema.registry.url | localhost:8081 | not localhost:8081",
        "schema.registry.url | ftp://ann:hunter2@localhost | must be one or more URLs",
        "schema.registry.url | http://ann:hunter2@local host | must be one or more URLs",
        "schema.registry.url | http://ann:hunter2 | must be one or more URLs",
        "schema.registry.url | http://localhost:99999 | must be one or more URLs",
        "schema.registry.url | http://localhost/?key=hunter2 | must be one or more URLs",
        "basic.auth.user.info | hunter2 | user:password",
        "basic.auth.userinfo | ann:hunter2 | basic.auth.userinfo is not a setting",
        "basic.auth.credentials.source | USER_INFO | basic.auth.user.info is not set",
        "basic.auth.credentials.source | ann:hunter2 | must be URL, USER_INFO or SASL_INHERIT",
        "bearer.auth.credentials.source | OAUTHBEARER | must be STATIC_TOKEN",
        "bearer.auth.token | 'hunter2\nx' | one line",
        "auto.register.schemas | nope | true or false",
        "schema.registry.max.retries | -1 | must be at least 0",
        "schema.registry.ssl.truststore.location | no-such.jks | no-such.jks",
        "value.deserializer | com.example.Missing | not on the class path",
        "value.serializer | java.lang.String | not a org.apache.kafka.common.serialization.Serializer"
      })
  void aWrongSettingIsNamedWithoutItsSecret(String name, String value, String message) {
    Throwable refusal = catchThrowable(() -> registry.serdes(name, value));
    assertThat(refusal).isInstanceOf(ConfigException.class).hasMessageContaining(message);
    assertThat(trace(refusal)).doesNotContain(SECRET);
  }

  @Test
  void mutualTlsUsesTheConfiguredStoresAndChecksTheHostName(@TempDir Path directory)
      throws Exception {
    Path store = directory.resolve("keys.p12");
    try (ScriptedRegistry secure = new ScriptedRegistry(httpsForLocalhost(store))) {
      secure.hold(1, ReviewEvent.getClassSchema());
      Map<String, String> settings = new HashMap<>(Map.of("schema.registry.max.retries", "0"));
      settings.put(URL, "https://localhost:" + secure.port());
      assertThatThrownBy(() -> read(new AvroSerdes(settings)))
          .hasMessageContaining("certificate is not trusted");
      for (String kind : List.of("truststore", "keystore")) {
        assertThatThrownBy(() -> read(new AvroSerdes(settings)))
            .isInstanceOf(RegistryException.class);
        settings.put("schema.registry.ssl." + kind + ".location", store.toString());
        settings.put("schema.registry.ssl." + kind + ".type", "PKCS12");
        settings.put("schema.registry.ssl." + kind + ".password", SECRET);
      }
      assertThat(read(new AvroSerdes(settings))).isEqualTo(REVIEW);

      settings.put(URL, "https://127.0.0.1:" + secure.port());
      assertThatThrownBy(() -> read(new AvroSerdes(settings)))
          .isInstanceOf(RegistryException.class);
      settings.put("schema.registry.ssl.endpoint.identification.algorithm", "");
      assertThat(read(new AvroSerdes(settings))).isEqualTo(REVIEW);
    }
  }

  private static HttpsServer httpsForLocalhost(Path store) throws Exception {
    List<String> keytool =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
    keytool.addAll(
        List.of(
            "-genkeypair", "-keyalg", "EC", "-dname", "CN=localhost", "-ext", "san=dns:localhost"));
    keytool.addAll(List.of("-storepass", SECRET, "-keystore", store.toString()));
    assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(store.toFile(), SECRET.toCharArray());
    KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
    own.init(keys, SECRET.toCharArray());
    TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
    trusted.init(keys);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
    HttpsServer server = HttpsServer.create(ScriptedRegistry.ANY_PORT, 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(context) {
          @Override
          public void configure(HttpsParameters connection) {
            SSLParameters parameters = context.getDefaultSSLParameters();
            parameters.setNeedClientAuth(true);
            connection.setSSLParameters(parameters);
          }
        });
    return server;
  }

  private String authorization(String... settings) {
    registry.hold(1, ReviewEvent.getClassSchema());
    registry.requests.clear();
    read(registry.serdes(settings));
    return registry.requests.get(0).headers().getFirst("Authorization");
  }

  private static ReviewEvent read(AvroSerdes serdes) {
    return serdes.of(ReviewEvent.class).deserializer().deserialize(TOPIC, Samples.review(1));
  }

  private static String basic(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(StandardCharsets.UTF_8));
  }

  private static String trace(Throwable failure) {
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return trace.toString();
  }
}
