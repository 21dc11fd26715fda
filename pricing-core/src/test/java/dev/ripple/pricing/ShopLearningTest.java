package dev.ripple.pricing;

import static dev.ripple.pricing.SampleMarkets.money;
import static dev.ripple.pricing.SeededShop.DAY;
import static dev.ripple.pricing.SeededShop.NOW;
import static dev.ripple.pricing.SeededShop.meanPrice;
import static dev.ripple.pricing.SeededShop.prices;
import static dev.ripple.pricing.SeededShop.quote;
import static dev.ripple.pricing.SeededShop.report;
import static dev.ripple.pricing.SeededShop.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the products of a {@link SeededShop} learn together, and what they then charge. */
class ShopLearningTest {
  @Test
  void aNewProductStartsFromTheRestAndABestSellerSpeaksForItself() {
    SeededShop shop = new SeededShop(20_000);
    IntStream.range(0, 12).forEach(at -> shop.sell("dear" + at, 1500, customer -> 2.5));
    shop.sell("best", 20_000, customer -> 0.5).sell("new", 0, customer -> 0);
    Pricer pricer = shop.solved();

    // At a keenness of 2.5 the best price is about 30.
    assertThat(meanPrice(pricer, "new", any -> true)).isBetween(28.0, 35.0);
    assertThat(meanPrice(pricer, "best", any -> true)).isGreaterThan(39);
  }

  @Test
  void onlyThoseWhomADiscountSwaysGetOne() {
    SeededShop shop = new SeededShop(6000);
    IntStream.range(0, 4)
        .forEach(at -> shop.sell("p" + at, 6000, customer -> customer % 3 == 0 ? 3 : 0.5));
    Pricer pricer = shop.solved();

    assertThat(meanPrice(pricer, "p0", customer -> customer % 3 == 0)).isBetween(27.0, 33.0);
    assertThat(shareAt(40, prices(pricer, "p0", customer -> customer % 3 != 0)))
        .isGreaterThan(0.97);
  }

  @Test
  void aDiscountMustAlsoPayForTheLaterSaleThatItReplaces() {
    // A keenness of 1.6 pays for a cut at one visit, but not where decliners come back every week.
    double[] prices = new double[2];
    for (int visitsEach : new int[] {1, 5}) {
      SeededShop shop = new SeededShop(12_000);
      shop.events.add(terms("p").build());
      for (int at = 0; at < 12_000; at++) {
        boolean owns = false;
        for (int visit = 0; visit < visitsEach && !owns; visit++) {
          long time = (28 * DAY * visit + shop.random.nextLong(20 * DAY)) / visitsEach;
          double price = shop.random.nextBoolean() ? 30 : 40;
          owns = shop.visit("p", "c" + at, time, price, -2.3 + 1.6 * (40 - price) / 20);
        }
      }
      prices[visitsEach / 5] = meanPrice(shop.solved(), "p", any -> true);
    }
    assertThat(prices[0]).isBetween(32.0, 37.0);
    assertThat(prices[1]).isGreaterThan(39);
  }

  @Test
  void guestsGetACutOnKnownCustomersEvidenceOnlyIfItIsLarge() {
    Pricer keen = new SeededShop(20_000).sell("p", 20_000, customer -> 1.45).solved();
    assertThat(meanPrice(keen, "p", any -> true)).isLessThan(38);
    assertThat(quote(keen, "p", "guest")).isEqualTo(40);
    Pricer keener = new SeededShop(20_000).sell("p", 20_000, customer -> 3).solved();
    assertThat(quote(keener, "p", "guest")).isBetween(27.0, 33.0);
  }

  @Test
  void fewSalesAtOnePriceLeaveTheUsualPriceButForAFewWhoAreDrawnEachWeek() {
    SeededShop shop = new SeededShop(5000);
    shop.events.add(terms("p").build());
    IntStream.range(0, 5000)
        .forEach(at -> shop.visit("p", "c" + at, 28 * DAY * at / 5000, 40, -3.5));
    Pricer pricer = shop.solved();
    double[] prices = prices(pricer, "p", any -> true);

    assertThat(shareAt(40, prices)).isBetween(0.88, 0.99);
    assertThat(shareAt(40, prices) + shareAt(30, prices)).isCloseTo(1, within(0.01));
    assertThat(quote(pricer, "p", "guest")).isEqualTo(40);
    assertThat(report(pricer, "p").lift()).isEqualTo(new Report.Estimate(0, 0, 0));

    pricer.advanceClock(NOW + DAY);
    IntStream.range(0, 50)
        .forEach(again -> pricer.apply(new View(NOW + again, "p", "c7", money(40), 0)));
    assertThat(prices(pricer, "p", any -> true)).as("reloading").isEqualTo(prices);

    pricer.advanceClock(NOW + 7 * DAY);
    double[] next = prices(pricer, "p", any -> true);
    long both =
        IntStream.range(0, prices.length).filter(at -> prices[at] < 40 && next[at] < 40).count();
    assertThat(shareAt(40, next)).isBetween(0.88, 0.99);
    assertThat((double) both).isLessThan(0.25 * (1 - shareAt(40, prices)) * prices.length);
  }

  @Test
  void aShopThatSellsTooLittleToLearnInTimeProbesLess() {
    double[] probed =
        IntStream.of(20_000, 100)
            .mapToDouble(
                visits -> {
                  SeededShop shop = new SeededShop(20_000);
                  shop.events.add(terms("p").build());
                  IntStream.range(0, visits)
                      .forEach(at -> shop.visit("p", "c" + at, 28 * DAY * at / visits, 40, -3.5));
                  return 1 - shareAt(40, prices(shop.solved(), "p", any -> true));
                })
            .toArray();

    assertThat(probed[1]).isLessThan(probed[0] / 2);
  }

  @Test
  void aHolidayWithLowPricesForAllDoesNotPassForKeenness() {
    SeededShop shop = new SeededShop(20_000);
    shop.events.add(terms("p").build());
    for (int at = 0; at < 20_000; at++) {
      long time = 28 * DAY * at / 20_000;
      boolean holiday = time / DAY == 15 || time / DAY == 16;
      shop.visit("p", "c" + at, time, holiday ? 32 : 40, holiday ? -2.1 : -3);
    }
    Pricer pricer = shop.solved();

    assertThat(shareAt(40, prices(pricer, "p", any -> true))).isGreaterThan(0.85);
    assertThat(report(pricer, "p").valuationSpread()).isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void growthDoesNotPassForInfluence(int seed) {
    Pricer pricer = adoption(seed, 0, 3);

    assertThat(report(pricer, "p").friendOdds().lowMicros()).isEqualTo(Micros.ONE);
    assertThat(Arrays.stream(prices(pricer, "p", any -> true)).min().orElseThrow())
        .isGreaterThanOrEqualTo(20);
  }

  @Test
  void aHistoryAtOnePriceTellsWhatTheNetworkIsWorth() {
    Pricer pricer = adoption(1, Math.log(1.6), 1);
    ShopReport shop = pricer.shopReport(NOW).get(0);

    assertThat(report(pricer, "p").valuationSpread()).isNull();
    assertThat(shop.friendOdds().lowMicros()).isBetween(money(1.2), money(1.6));
    assertThat(shop.friendOdds().highMicros()).isBetween(money(1.6), money(2));
    assertThat(shop.notes()).anyMatch(note -> note.startsWith("Friends sway each other"));
  }

  @Test
  void theShopsReportCountsEveryProductAndSaysWhenMoneyWasLost() {
    SeededShop shop = new SeededShop(8000);
    IntStream.range(0, 40).forEach(at -> shop.sell("p" + at, at == 0 ? 8000 : 40, customer -> 0.3));
    shop.events.add(Campaign.builder(0, "euro", "EUR", 0).build());
    Pricer pricer = shop.solved();
    List<Report> each = IntStream.range(0, 40).mapToObj(at -> report(pricer, "p" + at)).toList();
    List<ShopReport> reports = pricer.shopReport(NOW);
    ShopReport dollars = reports.get(1);

    assertThat(reports).extracting(ShopReport::currency).containsExactly("EUR", "USD");
    assertThat(reports.get(0).lift()).isNull();
    assertThat(dollars.discountsMicros())
        .isEqualTo(
            money(10)
                * shop.events.stream()
                    .filter(
                        event -> event instanceof Purchase order && order.paidMicros() == money(30))
                    .count());
    assertThat(dollars.realisedProfitMicros())
        .isEqualTo(each.stream().mapToLong(Report::realisedProfitMicros).sum());
    assertThat(dollars.lift().micros())
        .isCloseTo(each.stream().mapToLong(one -> one.lift().micros()).sum(), within(100L));
    assertThat(dollars.lift().highMicros()).isNegative();
    assertThat(dollars.notes().get(0)).startsWith("Ripple has lost money");
  }

  @Test
  void oneSaleOrOneCustomersTraitsRefitOnlyTheProductsThatTheyConcern() {
    SeededShop shop = new SeededShop(3000);
    IntStream.range(0, 30)
        .forEach(
            at ->
                shop.sell("p" + at, at < 2 ? 3000 : 100, customer -> customer % 3 == 0 ? 3 : 0.5));
    Pricer pricer = shop.solved();
    double before = quote(pricer, "p9", "c2999");

    pricer.apply(new Traits(NOW, "c2999", Map.of("channel", "deals", "age", 40), false));
    pricer.reprice();
    assertThat(quote(pricer, "p9", "c2999")).isLessThan(before - 2);
    assertThat(SampleMarkets.runSlowSolves(pricer)).isEmpty();

    pricer.apply(new View(DAY, "p9", "late", money(40), 0));
    pricer.apply(new Purchase(DAY, "p9", "late", "o", money(40), 0, null, false));
    pricer.reprice();
    assertThat(SampleMarkets.runSlowSolves(pricer)).containsExactly("p9");
    assertThat(SampleMarkets.runSlowSolves(pricer)).isEmpty();
  }

  @Test
  void inASmallShopASolveLeavesNoTraceOfTheLastCustomersEarlierTraits() {
    SeededShop shop = new SeededShop(200);
    IntStream.range(0, 2).forEach(at -> shop.sell("p" + at, 150, customer -> 1 + customer % 3));
    Pricer followed = shop.solved();
    Traits changed = new Traits(NOW, "c0", Map.of("channel", "deals", "age", 100), false);

    followed.apply(changed);
    followed.solve("p0", Method.AUTO, SampleMarkets.PATIENCE);
    shop.events.add(changed);

    assertThat(shop.solved().offers("p0"))
        .isNotEmpty()
        .allSatisfy(
            fresh ->
                assertThat(followed.offer("p0", fresh.customerId()).orElseThrow().chance())
                    .isCloseTo(fresh.chance(), within(1e-4)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void shardsThatHearEventsInAnyOrderAndRestartEndWhereASolveDoes(int count) {
    SeededShop shop = new SeededShop(1500);
    IntStream.range(0, 8)
        .forEach(
            at -> shop.sell("p" + at, 1500 / (1 + at), customer -> customer % 3 == 0 ? 3 : 0.9));
    IntStream.range(1, 1500)
        .forEach(
            at ->
                shop.events.add(SampleMarkets.friends("c" + at, "c" + shop.random.nextInt(at), 1)));
    Pricer solved = shop.solved();
    Collections.shuffle(shop.events, new Random(count));
    Shards shards = new Shards(count);
    for (int at = 0; at < shop.events.size(); at++) {
      shards.apply(shop.events.get(at));
      if (at % 900 == 0) {
        shards.workOnce();
      }
      if (at % 2500 == 2499) {
        shards.restart(at % count);
      }
    }
    shards.finish();

    for (String productId : solved.productIds()) {
      double[] expected = prices(solved, productId, any -> true);
      double[] streamed = prices(shards.of(productId), productId, any -> true);
      assertThat(streamed).hasSameSizeAs(expected);
      assertThat(
              IntStream.range(0, expected.length)
                  .filter(at -> Math.abs(streamed[at] / expected[at] - 1) > 0.01)
                  .count())
          .as(productId)
          .isLessThanOrEqualTo(expected.length / 100);
    }
  }

  /** Pricers that each hold some products, and hear each other's parts. */
  private static final class Shards {
    private final List<StoredFacts> stores = new ArrayList<>();
    private final List<Pricer> pricers = new ArrayList<>();
    private final Deque<Fact.ShopPart> sent = new ArrayDeque<>();

    Shards(int count) {
      for (int shard = 0; shard < count; shard++) {
        stores.add(new StoredFacts());
        pricers.add(null);
        restart(shard);
      }
    }

    Pricer of(String productId) {
      return pricers.get(productId.hashCode() % pricers.size());
    }

    void restart(int shard) {
      Pricer pricer = new Pricer(stores.get(shard));
      pricer.throwOnFault();
      pricer.learning().joinAs(shard, sent::add);
      List.copyOf(stores.get(shard).facts.values()).forEach(pricer.facts()::restore);
      pricer.advanceClock(NOW);
      pricers.set(shard, pricer);
    }

    void apply(Event event) {
      (event.productId() == null ? pricers : List.of(of(event.productId())))
          .forEach(pricer -> pricer.apply(event));
    }

    void workOnce() {
      for (Pricer pricer : pricers) {
        pricer.reprice(SampleMarkets.PATIENCE);
        SampleMarkets.slowSolves(pricer, SampleMarkets.PATIENCE)
            .forEach(
                solve -> {
                  solve.run();
                  pricer.solves().adopt(solve);
                });
        pricer.reprice(SampleMarkets.PATIENCE);
        pricer.drainChanges(
            Integer.MAX_VALUE,
            new ChangeListener() {
              @Override
              public void offerChanged(Offer offer) {}

              @Override
              public void offerWithdrawn(String productId, String customerId) {}
            });
      }
      while (!sent.isEmpty()) {
        Fact.ShopPart part = sent.remove();
        pricers.forEach(pricer -> pricer.learning().take(part));
      }
    }

    /** As for a client that waits. */
    void finish() {
      pricers.forEach(pricer -> pricer.learning().insist(NOW));
      for (int round = 0; round < 12; round++) {
        workOnce();
      }
      assertThat(pricers.stream().map(pricer -> pricer.learning().agreement()).distinct())
          .singleElement()
          .matches(OptionalLong::isPresent);
    }
  }

  /** Everyone has about six friends and comes once a week, at one price, while demand grows. */
  private static Pricer adoption(int seed, double pull, double growth) {
    SeededShop shop = new SeededShop(4000);
    shop.random.setSeed(seed);
    List<List<Integer>> friends =
        Stream.<List<Integer>>generate(ArrayList::new).limit(4000).toList();
    for (int at = 0; at < 3 * 4000; at++) {
      int one = at % 4000;
      int other = (one + 1 + shop.random.nextInt(3999)) % 4000;
      friends.get(one).add(other);
      friends.get(other).add(one);
      shop.events.add(SampleMarkets.friends("c" + one, "c" + other, 1));
    }
    shop.events.add(terms("p").build());
    BitSet owners = new BitSet();
    for (int at = 0; at < 4 * 4000; at++) {
      int one = at % 4000;
      double logOdds =
          -3.5
              + growth * at / 16_000
              + pull * friends.get(one).stream().filter(owners::get).count();
      owners.set(
          one, owners.get(one) || shop.visit("p", "c" + one, 28 * DAY * at / 16_000, 40, logOdds));
    }
    return shop.solved();
  }

  private static double shareAt(double price, double[] prices) {
    return (double) Arrays.stream(prices).filter(one -> one == price).count() / prices.length;
  }
}
