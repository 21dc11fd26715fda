package dev.ripple.benchmarks.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ripple.benchmarks.Measurements;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Calls the HTTP API from many threads. */
final class Callers {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Callers() {}

  /** Runs each caller on a thread of its own, and returns the seconds until all have ended. */
  static double together(int callers, IntConsumer caller) {
    return Measurements.seconds(
        () ->
            IntStream.range(0, callers)
                .mapToObj(
                    one ->
                        CompletableFuture.runAsync(
                            () -> caller.accept(one), work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join));
  }

  /** Posts the body, or with none gets the path. Any status of 400 or more throws. */
  static byte[] call(int port, String path, @Nullable JsonNode body) {
    try {
      URLConnection call =
          URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
      if (body != null) {
        call.setDoOutput(true);
        call.setRequestProperty("Content-Type", "application/json");
        JSON.writeValue(call.getOutputStream(), body);
      }
      // Reading to the end keeps the connection.
      try (InputStream answer = call.getInputStream()) {
        return answer.readAllBytes();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode post(int port, String path, JsonNode body) {
    try {
      return JSON.readTree(call(port, path, body));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
