package dev.ripple.benchmarks.service;

import dev.ripple.avro.OfferUpdate;
import dev.ripple.benchmarks.Markets;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Valuation;
import dev.ripple.service.RippleService;
import dev.ripple.service.ServiceConfig;
import dev.ripple.service.client.Change;
import dev.ripple.service.client.Feed;
import dev.ripple.service.client.RippleClient;
import dev.ripple.service.record.OutputKeys;
import dev.ripple.service.record.OutputRecords;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;

/** Ripple, as {@code run} starts it. */
final class Service implements Contender {
  private static final int LOOKUP_CONNECTIONS = 4;

  private final ServiceConfig config;
  final RippleClient client;
  private final Feed<OfferUpdate> feed;
  private final Map<String, OfferUpdate> offers = new HashMap<>();
  private RippleService instance;

  Service(ServiceConfig config) {
    this.config = config;
    this.client = new RippleClient(config);
    this.instance = RippleService.start(config);
    instance.awaitReady(PATIENCE);
    this.feed = client.followOffers();
  }

  @Override
  public ServiceConfig config() {
    return config;
  }

  @Override
  public void awaitDone(long records) {
    secondsToPrice(List.of());
  }

  double secondsToPrice(List<Event> events) {
    long start = System.nanoTime();
    client.send(events);
    if (!client.awaitPriced(PATIENCE)) {
      throw new IllegalStateException("The service did not price its input in time");
    }
    return (double) (System.nanoTime() - start) / 1e9;
  }

  /**
   * An offer does not name its cause, but two kinds of event show in it: a new valuation is its own
   * value, and a purchase withdraws it. A customer with more than one of them is left out.
   */
  @Override
  public Probes probes(List<Event> round, long firstSequence) {
    catchUp();
    Map<String, Integer> awaited = new HashMap<>();
    Set<String> seen = new HashSet<>();
    for (int place = 0; place < round.size(); place++) {
      Event event = round.get(place);
      String key;
      boolean shows = true;
      if (event instanceof Valuation valuation) {
        key = OutputKeys.of(valuation.productId(), valuation.customerId());
        shows =
            offers.containsKey(key)
                && offers.get(key).getOwnValueMicros() != valuation.valuationMicros();
      } else if (event instanceof Purchase order) {
        key = OutputKeys.of(order.productId(), order.customerId());
      } else {
        continue;
      }
      if (seen.add(key) && shows && offers.containsKey(key)) {
        awaited.put(key, place);
      } else {
        awaited.remove(key);
      }
    }
    int count = awaited.size();
    Deserializer<OfferUpdate> values = config.serdes().of(OfferUpdate.class).deserializer();
    return new Probes() {
      @Override
      public int count() {
        return count;
      }

      @Override
      public int eventOf(ConsumerRecord<byte[], byte[]> output) {
        String key = new String(output.key(), StandardCharsets.UTF_8);
        Integer place = awaited.get(key);
        if (place == null) {
          return -1;
        }
        OfferUpdate offer = values.deserialize(output.topic(), output.headers(), output.value());
        boolean isResult =
            round.get(place) instanceof Valuation valuation
                ? offer != null && offer.getOwnValueMicros() == valuation.valuationMicros()
                : offer == null;
        return isResult && awaited.remove(key) != null ? place : -1;
      }
    };
  }

  List<OfferUpdate> offers() {
    catchUp();
    return new ArrayList<>(offers.values());
  }

  /** Reading the topic anew would leave garbage for a timed round to collect. */
  private void catchUp() {
    for (Change<OfferUpdate> change : feed.drain()) {
      offers.compute(
          OutputKeys.of(change.ids().toArray(String[]::new)), (key, old) -> change.value());
    }
  }

  /** Asks for random customers' offers, each with its explanation. */
  double lookupsPerSecond(Duration length) {
    List<OfferUpdate> known = offers();
    LongAdder answers = new LongAdder();
    long end = System.nanoTime() + length.toNanos();
    double seconds =
        Callers.together(
            LOOKUP_CONNECTIONS,
            seed -> {
              for (Random random = new Random(seed);
                  System.nanoTime() - end < 0;
                  answers.increment()) {
                OfferUpdate offer = known.get(random.nextInt(known.size()));
                String customer =
                    URLEncoder.encode(offer.getCustomerId(), StandardCharsets.UTF_8)
                        .replace("+", "%20");
                Callers.call(
                    httpPort(),
                    "/v1/campaigns/" + offer.getProductId() + "/offers/" + customer,
                    null);
              }
            });
    return answers.doubleValue() / seconds;
  }

  int httpPort() {
    return instance.httpPort();
  }

  /** Stops, does {@code meanwhile}, and returns the seconds from the start until all is priced. */
  double restart(Runnable meanwhile) {
    instance.close();
    meanwhile.run();
    long start = System.nanoTime();
    instance = RippleService.start(config);
    awaitDone(0);
    return (System.nanoTime() - start) / 1e9;
  }

  /** Fails unless the committed offers are those of a solve from scratch. */
  void check(List<Event> events, String productId) {
    Pricer pricer = Markets.loaded(events);
    pricer.reprice();
    Set<OfferUpdate> expected =
        pricer.offers(productId).stream()
            .map(offer -> OutputRecords.of(offer, 0))
            .collect(Collectors.toSet());
    List<OfferUpdate> committed = client.offers();
    committed.forEach(offer -> offer.setVersion(0));
    if (expected.isEmpty() || !expected.equals(new HashSet<>(committed))) {
      throw new IllegalStateException("The committed offers differ from a solve from scratch");
    }
  }

  @Override
  public void close() {
    instance.close();
    feed.close();
    client.close();
  }
}
