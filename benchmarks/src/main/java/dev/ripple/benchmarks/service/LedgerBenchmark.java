package dev.ripple.benchmarks.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import dev.ripple.service.RippleService;
import dev.ripple.service.ServiceConfig;
import dev.ripple.service.client.RippleClient;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Times coupons over HTTP, on one instance and a real broker. Every redemption is of a fresh code.
 */
@Command(
    name = "ledger",
    description = "Time issuing and redeeming coupons, beside the commit interval.")
public final class LedgerBenchmark implements Callable<Integer> {
  private static final String PRODUCT = "p";
  private static final int ALONE = 100;
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Timing(double perSecond, List<Double> millis) {}

  @Option(
      names = "--coupons",
      description = "Timed, after as many to warm up (default: ${DEFAULT-VALUE}).")
  private int coupons = 10_000;

  @Option(names = "--checkouts", description = "Requests at a time (default: ${DEFAULT-VALUE}).")
  private int checkouts = 128;

  @Option(names = "--commit-interval", description = "In ms (default: ${DEFAULT-VALUE}).")
  private int commitMillis = 50;

  private final Map<Integer, String> codes = new ConcurrentHashMap<>();
  private int port;

  @Override
  public Integer call() throws IOException {
    if (coupons < 1 || checkouts < 1 || commitMillis < 1) {
      throw new IllegalArgumentException(
          "--coupons, --checkouts and --commit-interval must be at least 1");
    }
    System.setProperty("http.maxConnections", Integer.toString(checkouts));
    try (Bench bench = new Bench()) {
      ServiceConfig config =
          bench.config("ripple", Map.of("commit.interval.ms", Integer.toString(commitMillis)));
      try (RippleService service = RippleService.start(config);
          RippleClient client = new RippleClient(config)) {
        service.awaitReady(ServiceBenchmark.PATIENCE);
        port = service.httpPort();
        client.send(market());
        if (!client.awaitPriced(ServiceBenchmark.PATIENCE)) {
          throw new IllegalStateException("The service did not price its input in time");
        }
        measure().print();
      }
    }
    return 0;
  }

  /** Pairs of friends, so that every coupon holds an incentive. */
  private List<Event> market() {
    List<Event> events = new ArrayList<>();
    events.add(
        Campaign.builder(0, PRODUCT, "USD", 10 * Micros.ONE)
            .timing(Campaign.Timing.SIMULTANEOUS)
            .defaultValuationMicros(12 * Micros.ONE)
            .incentives(true)
            .defaultInfluenceCostMicros(Micros.ONE)
            .incentiveBudgetMicros(10L * (coupons + ALONE) * Micros.ONE)
            .build());
    IntStream.range(0, 2 * coupons + ALONE)
        .forEach(
            pair ->
                events.add(
                    new Friendship(0, "hub" + pair, "fan" + pair, 5 * Micros.ONE, false, false)));
    return events;
  }

  private Measurements measure() {
    time(0, coupons, checkouts, this::issue);
    time(0, coupons, checkouts, this::redeem);
    Timing issuing = time(coupons, coupons, checkouts, this::issue);
    Timing redeeming = time(coupons, coupons, checkouts, this::redeem);
    Timing issuingAlone = time(2 * coupons, ALONE, 1, this::issue);
    Timing alone = time(2 * coupons, ALONE, 1, this::redeem);
    double p99 = ServiceBenchmark.percentile(redeeming.millis, 99);
    return new Measurements()
        .add("commitIntervalMs", commitMillis)
        .add("checkouts", checkouts)
        .add("redemptionsPerSecond", redeeming.perSecond)
        .add("p50Ms", ServiceBenchmark.percentile(redeeming.millis, 50))
        .add("p99Ms", p99)
        .add("p99InCommitIntervals", p99 / commitMillis)
        .add("p99AloneMs", ServiceBenchmark.percentile(alone.millis, 99))
        .add("issuesPerSecond", issuing.perSecond)
        .add("issueP99Ms", ServiceBenchmark.percentile(issuing.millis, 99))
        .add("issueP99AloneMs", ServiceBenchmark.percentile(issuingAlone.millis, 99));
  }

  private void issue(int pair) {
    JsonNode coupon = post("", fields(pair).put("short", true));
    if (coupon.path("incentive").asDouble() <= 0) {
      throw new IllegalStateException("A coupon holds no incentive: " + coupon);
    }
    codes.put(pair, coupon.path("code").asText());
  }

  private void redeem(int pair) {
    JsonNode answer =
        post("/redeem", fields(pair).put("code", codes.get(pair)).put("orderId", "order" + pair));
    if (!answer.path("valid").asBoolean()) {
      throw new IllegalStateException("A fresh code was refused: " + answer);
    }
  }

  private static ObjectNode fields(int pair) {
    return JSON.createObjectNode().put("productId", PRODUCT).put("customerId", "hub" + pair);
  }

  private static Timing time(int first, int count, int atOnce, IntConsumer request) {
    AtomicInteger next = new AtomicInteger();
    double[] millis = new double[count];
    Runnable caller =
        () -> {
          for (int at = next.getAndIncrement(); at < count; at = next.getAndIncrement()) {
            long asked = System.nanoTime();
            request.accept(first + at);
            millis[at] = (double) (System.nanoTime() - asked) / 1e6;
          }
        };
    long start = System.nanoTime();
    IntStream.range(0, atOnce)
        .mapToObj(one -> CompletableFuture.runAsync(caller, work -> new Thread(work).start()))
        .toList()
        .forEach(CompletableFuture::join);
    return new Timing(
        count * 1e9 / (double) (System.nanoTime() - start), Arrays.stream(millis).boxed().toList());
  }

  /** Any status of 400 or more throws. */
  private JsonNode post(String action, ObjectNode body) {
    try {
      HttpURLConnection call =
          (HttpURLConnection)
              URI.create("http://127.0.0.1:" + port + "/v1/coupons" + action)
                  .toURL()
                  .openConnection(Proxy.NO_PROXY);
      call.setDoOutput(true);
      call.setRequestProperty("Content-Type", "application/json");
      JSON.writeValue(call.getOutputStream(), body);
      try (InputStream answer = call.getInputStream()) {
        return JSON.readTree(answer.readAllBytes());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
