package dev.ripple.benchmarks.service;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ripple.benchmarks.Api;
import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Valuation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** One made-up customer orders again and again, while the others ask for coupons. */
@Command(name = "one-customer", description = "Time 100,000 orders of one customer, beside 10,000.")
public final class OneCustomerBenchmark implements Runnable {
  private static final String PRODUCT = "p";
  private static final int OTHERS = 5000;
  private static final int FEW = 10_000;
  private static final int MANY = 100_000;

  /** What all the orders cite. They come newest first, as in an export. */
  enum Cited {
    /** A code of the shop's own. */
    SHOP_CODE,
    /** The customer's one coupon, which holds an incentive. Each order takes it from the last. */
    COUPON
  }

  @Option(names = "--cited", split = ",", description = "Default: ${COMPLETION-CANDIDATES}.")
  private List<Cited> cases = List.of(Cited.values());

  private int rounds;

  @Override
  public void run() {
    try (Bench bench = new Bench()) {
      for (Cited cited : cases) {
        Measurements figures = new Measurements().add("cited", cited.name());
        measure(bench, cited, FEW, new Measurements());
        double few = measure(bench, cited, FEW, new Measurements());
        double many = measure(bench, cited, MANY, figures);
        figures
            .add("fewSeconds", few)
            .add("manySeconds", many)
            .add("timeRatio", many / few)
            .add("loadAverage", Measurements.loadAverage())
            .print();
      }
    }
  }

  private double measure(Bench bench, Cited cited, int count, Measurements figures) {
    try (Service service = new Service(bench.config("round" + rounds++, Map.of()))) {
      service.secondsToPrice(market());
      Api api = service.api();
      JsonNode coupon = api.post("/v1/coupons", Api.about(PRODUCT, "guest")).require(201).json();
      if (coupon.path("incentive").asDouble() <= 0) {
        throw new IllegalStateException("The coupon holds no incentive: " + coupon);
      }
      String code = cited == Cited.COUPON ? coupon.path("code").asText() : "WELCOME10";
      long now = System.currentTimeMillis();
      List<Event> orders =
          IntStream.range(0, count)
              .<Event>mapToObj(
                  at -> new Purchase(now - at, PRODUCT, "guest", "o" + at, null, 0, code, false))
              .toList();

      CompletableFuture<Double> ordering =
          CompletableFuture.supplyAsync(() -> service.secondsToPrice(orders));
      AtomicInteger retried = new AtomicInteger();
      Timing coupons =
          Timing.of(
              1,
              at -> at == 0 || !ordering.isDone(),
              at -> {
                Api.Answer answer = api.post("/v1/coupons", Api.about(PRODUCT, "c" + at % OTHERS));
                retried.addAndGet(answer.require(201).repeated() ? 1 : 0);
              });
      figures.add("longestCouponMs", coupons.longest()).add("couponsRetried", retried.get());
      if (service.client.redemptions().size() != count) {
        throw new IllegalStateException("Not every order has its verdict");
      }
      return ordering.join();
    }
  }

  /** Only the guest has a friend, and so is offered an incentive. */
  private static List<Event> market() {
    List<Event> events = new ArrayList<>();
    events.add(
        Campaign.builder(0, PRODUCT, "USD", 10 * Micros.ONE)
            .timing(Campaign.Timing.SIMULTANEOUS)
            .defaultValuationMicros(12 * Micros.ONE)
            .incentives(true)
            .defaultInfluenceCostMicros(Micros.ONE)
            .incentiveBudgetMicros(10 * Micros.ONE)
            .build());
    events.add(new Friendship(0, "guest", "fan", 5 * Micros.ONE, false, false));
    for (int at = 0; at < OTHERS; at++) {
      events.add(new Valuation(0, PRODUCT, "c" + at, 12 * Micros.ONE, null, null, false, null));
    }
    return events;
  }
}
