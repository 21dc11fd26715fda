package dev.ripple.benchmarks.service;

import dev.ripple.benchmarks.Api;
import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Customer;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

/** Loads made-up customers, and erases a third of them while the others ask for coupons. */
@Command(name = "erasure", description = "Time erasing a third of the customers, beside loading.")
public final class ErasureBenchmark implements Runnable {
  private static final String PRODUCT = "p";
  private static final int CUSTOMERS = 30_000;
  private static final int TIES = 90_000;
  private static final int WARM_UPS = 2;
  private static final int ROUNDS = 3;

  @Override
  public void run() {
    Measurements figures = new Measurements();
    try (Bench bench = new Bench()) {
      for (int round = -WARM_UPS; round < ROUNDS; round++) {
        try (Service service = new Service(bench.config("round" + (WARM_UPS + round), Map.of()))) {
          measure(service, round < 0 ? new Measurements() : figures);
        }
      }
    }
    figures
        .add("timeRatio", figures.median("eraseSeconds") / figures.median("loadSeconds"))
        .add("writtenRatio", figures.median("eraseMb") / figures.median("loadMb"))
        .add("loadAverage", Measurements.loadAverage())
        .print();
  }

  private static void measure(Service service, Measurements figures) {
    List<Event> events =
        new ArrayList<>(new MadeUpShop(1, CUSTOMERS, ErasureBenchmark::id).ties(TIES).toList());
    events.add(
        Campaign.builder(0, PRODUCT, "USD", 10 * Micros.ONE)
            .defaultValuationMicros(12 * Micros.ONE)
            .build());
    figures.sample("loadSeconds", service.secondsToPrice(events));
    long loaded = service.changelogBytes();
    long now = System.currentTimeMillis();
    List<Event> erasures =
        IntStream.range(0, CUSTOMERS / 3)
            .<Event>mapToObj(at -> new Customer(now, id(3 * at + 2), null, true))
            .toList();
    Api api = service.api();
    CompletableFuture<Double> erasing =
        CompletableFuture.supplyAsync(() -> service.secondsToPrice(erasures));
    AtomicInteger retried = new AtomicInteger();
    Timing coupons =
        Timing.of(
            1,
            at -> at == 0 || !erasing.isDone(),
            at -> {
              // The first customers are hubs, so they keep a friend, and with that their offer.
              Api.Answer answer = api.post("/v1/coupons", Api.about(PRODUCT, id(3 * at)));
              retried.addAndGet(answer.require(201).repeated() ? 1 : 0);
            });
    figures
        .sample("eraseSeconds", erasing.join())
        .sample("loadMb", (double) loaded / 1e6)
        .sample("eraseMb", (double) (service.changelogBytes() - loaded) / 1e6)
        .sample("longestCouponMs", coupons.longest())
        .sample("couponsRetried", retried.get());
  }

  private static String id(int number) {
    return "customer-" + number;
  }
}
