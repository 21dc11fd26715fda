package dev.ripple.service.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.standardwebhooks.Webhook;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class EndpointTest {
  private static final String NEW_SECRET = "whsec_" + "anew".repeat(8);
  private static final Message MESSAGE =
      new Message("msg_1", "", new TopicPartition("", 0), 0, 0, false, "{\"name\":\"Zoë\"}");

  private final List<HttpExchange> requests = new CopyOnWriteArrayList<>();
  private volatile HttpHandler answer;
  private volatile String body;
  private HttpServer server;

  @BeforeEach
  void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            requests.add(exchange);
            body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            answer.handle(exchange);
          }
        });
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private DeliveryResult post(int timeout) {
    Map<String, String> settings =
        Map.of(
            "webhook.a.url", "http://127.0.0.1:" + server.getAddress().getPort() + "/",
            "webhook.a.secret", NEW_SECRET + ", " + TargetTest.SECRET,
            "webhook.a.timeout.ms", String.valueOf(timeout));
    return new Endpoint(Target.allIn(settings).get(0)).post(MESSAGE).join();
  }

  private DeliveryResult answered(int status, String header, String value) {
    answer =
        exchange -> {
          exchange.getResponseHeaders().add(header, value);
          exchange.sendResponseHeaders(status, -1);
        };
    return post(60_000);
  }

  @Test
  void eitherSecretVerifiesDuringARotation() throws Exception {
    assertThat(answered(204, "A", "b").kind()).isEqualTo(DeliveryResult.Kind.DELIVERED);
    assertThat(body).isEqualTo(MESSAGE.body());
    for (String secret : List.of(NEW_SECRET, TargetTest.SECRET)) {
      new Webhook(secret).verify(body, requests.get(0).getRequestHeaders());
    }
  }

  @Test
  void aRedirectIsAFailureAndIsNotFollowed() {
    assertThat(answered(307, "Location", "/elsewhere").kind())
        .isEqualTo(DeliveryResult.Kind.REFUSED);
    assertThat(requests).hasSize(1);
  }

  @Test
  void retryAfterIsReadInBothFormsAndCapped() {
    String later =
        DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(ZoneOffset.UTC).plusDays(1));
    Map.of("7", 7, later, 3600, "soon", 0, "-5", 0)
        .forEach(
            (text, seconds) ->
                assertThat(answered(503, "Retry-After", text).retryAfter())
                    .isEqualTo(Duration.ofSeconds(seconds)));
  }

  @Test
  void anAnswerThatNeverEndsIsCutOff() {
    CompletableFuture<IOException> hungUp = new CompletableFuture<>();
    answer =
        exchange -> {
          try {
            exchange.sendResponseHeaders(200, 0);
            while (true) {
              exchange.getResponseBody().write(0);
              exchange.getResponseBody().flush();
              LockSupport.parkNanos(10_000_000);
            }
          } catch (IOException e) {
            hungUp.complete(e);
          }
        };
    assertThat(post(1500).description()).isEqualTo("it did not answer within 1500 ms");
    assertThat(hungUp).succeedsWithin(Duration.ofMinutes(1));
  }
}
