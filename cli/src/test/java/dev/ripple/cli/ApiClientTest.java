package dev.ripple.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ApiClientTest {
  private final AtomicInteger refusalsLeft = new AtomicInteger();
  private final List<String> waits = new ArrayList<>();
  private HttpServer server;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            boolean busy = refusalsLeft.getAndDecrement() > 0;
            exchange.sendResponseHeaders(busy ? 503 : 200, 0);
            String body = busy ? "{\"detail\":\"Moving.\"}" : "{\"done\":true}";
            exchange.getResponseBody().write(body.getBytes(UTF_8));
          }
        });
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void repeatsARequestWhileTheServiceIsBusyAndSaysWhy() {
    refusalsLeft.set(2);
    ApiClient api = client(Duration.ofMinutes(3));

    assertThat(api.tryGet("/")).isEmpty();
    assertThat(api.get("/").path("done").asBoolean()).isTrue();
    assertThat(waits).containsExactly("Moving.");
  }

  @Test
  void givesUpWithTheLastReason() {
    refusalsLeft.set(Integer.MAX_VALUE);

    assertThatThrownBy(() -> client(Duration.ofMillis(100)).get("/"))
        .isInstanceOf(CommandFailedException.class)
        .hasMessageContainingAll("gave up", "Moving.");
  }

  private ApiClient client(Duration patience) {
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    return new ApiClient(url, null, patience, waits::add);
  }
}
