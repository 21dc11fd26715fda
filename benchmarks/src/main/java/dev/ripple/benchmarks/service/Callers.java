package dev.ripple.benchmarks.service;

import dev.ripple.avro.OfferUpdate;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Asks the HTTP API for random customers' offers, each with its explanation. */
final class Callers {
  private static final int CONNECTIONS = 4;

  private Callers() {}

  static double perSecond(int port, List<OfferUpdate> offers, Duration length) {
    long end = System.nanoTime() + length.toNanos();
    List<CompletableFuture<Integer>> connections =
        IntStream.range(0, CONNECTIONS)
            .mapToObj(
                seed ->
                    CompletableFuture.supplyAsync(
                        () -> ask(port, offers, seed, end), work -> new Thread(work).start()))
            .toList();
    return connections.stream().mapToInt(CompletableFuture::join).sum()
        * 1e3
        / (double) length.toMillis();
  }

  private static int ask(int port, List<OfferUpdate> offers, int seed, long end) {
    Random random = new Random(seed);
    int answers = 0;
    for (; System.nanoTime() - end < 0; answers++) {
      OfferUpdate offer = offers.get(random.nextInt(offers.size()));
      URI uri =
          URI.create(
              "http://127.0.0.1:"
                  + port
                  + "/v1/campaigns/"
                  + escape(offer.getProductId())
                  + "/offers/"
                  + escape(offer.getCustomerId()));
      try {
        HttpURLConnection call = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
        // Any status of 400 or more throws here. Reading to the end keeps the connection.
        try (InputStream body = call.getInputStream()) {
          body.readAllBytes();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return answers;
  }

  private static String escape(String id) {
    return URLEncoder.encode(id, StandardCharsets.UTF_8).replace("+", "%20");
  }
}
