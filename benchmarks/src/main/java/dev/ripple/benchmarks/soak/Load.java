package dev.ripple.benchmarks.soak;

import static dev.ripple.pricing.Micros.ONE;

import dev.ripple.pricing.Action;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignBuilder;
import dev.ripple.pricing.Customer;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Group;
import dev.ripple.pricing.Payout;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Traits;
import dev.ripple.pricing.Valuation;
import dev.ripple.pricing.View;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** Draws the events of the campaigns that are not sold with coupons. The customers are made up. */
final class Load {
  /** Customers who know only each other, and the products that they are offered. */
  private record Town(String name, int size, List<SoakCampaign> products) {
    String customer(int number) {
      return name + number;
    }
  }

  private static final Town CITY =
      new Town(
          "c",
          40,
          List.of(
              SoakCampaign.EXACT,
              SoakCampaign.INCENTIVES,
              SoakCampaign.UNCERTAIN,
              SoakCampaign.CAPPED,
              SoakCampaign.LEARNING,
              SoakCampaign.LEARNING_CAPPED,
              SoakCampaign.ENDING));

  /** So small that a campaign which is not a cut is solved exactly, and so has one answer. */
  private static final Town VILLAGE =
      new Town(
          "v", 9, List.of(SoakCampaign.LIST_PRICE, SoakCampaign.UNIFORM, SoakCampaign.SEGMENTED));

  private static final Town CROWD = new Town("n", 300, List.of(SoakCampaign.SLOW));
  private static final int MOST_OPEN_ORDERS = 25;

  private final LongSupplier clock;
  private final Deque<Purchase> openOrders = new ArrayDeque<>();
  private Random random;
  private int orders;

  Load(long seed, LongSupplier clock) {
    this.clock = clock;
    this.random = new Random(seed);
  }

  void reseed(long seed) {
    random = new Random(seed);
  }

  /** The markets as they are at the start. */
  List<Event> opening() {
    List<Event> events = new ArrayList<>();
    for (Town town : List.of(CITY, VILLAGE, CROWD)) {
      for (int number = 0; number < town.size; number++) {
        for (SoakCampaign product : town.products) {
          if (!product.learns()) {
            events.add(valuation(product, town.customer(number), false));
          }
        }
        for (int ties = 0; ties < 3; ties++) {
          events.add(friendship(town, false));
        }
      }
    }
    for (int tie = 0; tie < 4 * CROWD.size; tie++) {
      int from = random.nextInt(CROWD.size);
      events.add(
          new Friendship(
              clock.getAsLong(),
              CROWD.customer(from),
              CROWD.customer((from + 1 + random.nextInt(CROWD.size - 1)) % CROWD.size),
              random.nextLong(-3 * ONE, 3 * ONE),
              true,
              false));
    }
    for (Town town : List.of(CITY, VILLAGE)) {
      town.products.forEach(product -> events.add(product.terms(clock.getAsLong()).build()));
    }
    return events;
  }

  /** One thing that happens. Some events are dated before others that were sent earlier. */
  List<Event> next() {
    Town town = random.nextInt(4) == 0 ? VILLAGE : CITY;
    SoakCampaign product = town.products.get(random.nextInt(town.products.size()));
    String customer = town.customer(random.nextInt(town.size));
    int die = random.nextInt(100);
    if (die < 25) {
      // With a valuation it would learn alone, and share no fit.
      return product.learns()
          ? visit(random.nextInt(CITY.size))
          : List.of(valuation(product, customer, oneIn(12)));
    } else if (die < 42) {
      return List.of(friendship(town, oneIn(3)));
    } else if (die < 47) {
      return List.of(group(town));
    } else if (die < 59) {
      return order(product, customer, product == SoakCampaign.INCENTIVES ? money(0, 3) : 0);
    } else if (die < 62) {
      return List.of(byLatestBuyer(product, customer, this::action));
    } else if (die < 64) {
      return List.of(byLatestBuyer(product, customer, this::payout));
    } else if (die < 68) {
      return List.of(byLatestBuyer(product, customer, this::review));
    } else if (die < 73) {
      return List.of(new Customer(lately(), customer, oneIn(4), oneIn(5)));
    } else if (die < 88) {
      return visit(random.nextInt(CITY.size));
    } else if (die < 95) {
      return List.of(
          new Traits(
              lately(),
              customer,
              Map.of("spend", random.nextInt(500), "plan", oneIn(3) ? "plus" : "basic"),
              oneIn(8)));
    }
    return List.of(terms(product));
  }

  /** Events that leave the service work to do in a few seconds, with no further input. */
  List<Event> timers() {
    long now = clock.getAsLong();
    List<Event> events = new ArrayList<>();
    events.add(SoakCampaign.ENDING.terms(now).endsAt(now + SoakCampaign.SOON.toMillis()).build());
    for (int claims = 0; claims < 3; claims++) {
      events.addAll(order(SoakCampaign.INCENTIVES, CITY.customer(random.nextInt(CITY.size)), ONE));
      events.addAll(visit(random.nextInt(CITY.size)));
    }
    return events;
  }

  private Valuation valuation(SoakCampaign product, String customer, boolean removed) {
    return new Valuation(
        lately(),
        product.id(),
        customer,
        money(30, 70),
        oneIn(2) ? null : (Long) money(1, 4),
        SoakCampaign.SEGMENTS.get(random.nextInt(SoakCampaign.SEGMENTS.size())),
        removed,
        null);
  }

  /** Between near numbers, so that the same ties are stated again and again. */
  private Friendship friendship(Town town, boolean removed) {
    int from = random.nextInt(town.size);
    return new Friendship(
        lately(),
        town.customer(from),
        town.customer((from + 1 + random.nextInt(4)) % town.size),
        money(0, 4),
        oneIn(2),
        removed);
  }

  private Group group(Town town) {
    String id = town.name + "-group-" + random.nextInt(3);
    int first = random.nextInt(town.size);
    List<String> members =
        IntStream.rangeClosed(1, 3)
            .mapToObj(step -> town.customer((first + step) % town.size))
            .toList();
    Integer threshold = town.equals(VILLAGE) && oneIn(2) ? (Integer) 2 : null;
    return new Group(lately(), id, town.customer(first), members, money(0, 6), threshold, oneIn(4));
  }

  /** The oldest order is refunded in time, so that the markets never sell out. */
  private List<Event> order(SoakCampaign product, String customer, long incentive) {
    Purchase order =
        new Purchase(
            clock.getAsLong(),
            product.id(),
            customer,
            "order-" + ++orders,
            money(50, 70),
            incentive,
            null,
            false);
    openOrders.add(order);
    if (openOrders.size() <= MOST_OPEN_ORDERS) {
      return List.of(order);
    }
    Purchase old = openOrders.remove();
    return List.of(order, old.withTime(clock.getAsLong()).withRefunded(true));
  }

  /** Half of these events are about the latest buyer. */
  private Event byLatestBuyer(
      SoakCampaign product, String customer, BiFunction<String, String, Event> about) {
    Purchase latest = oneIn(2) ? openOrders.peekLast() : null;
    return latest == null
        ? about.apply(product.id(), customer)
        : about.apply(latest.productId(), latest.customerId());
  }

  private Review review(String productId, String customer) {
    return new Review(
        clock.getAsLong(), productId, customer, random.nextLong(1, 6) * ONE, oneIn(3), null);
  }

  private Action action(String productId, String customer) {
    String url = oneIn(2) ? null : "https://example.test/" + random.nextInt(10);
    return new Action(
        clock.getAsLong(), productId, customer, oneIn(2) ? "post" : "review", url, oneIn(3));
  }

  /** From few ids, so that payouts are sent again and corrected. */
  private Payout payout(String productId, String customer) {
    return new Payout(
        lately(), productId, customer, "payout-" + random.nextInt(3), money(-1, 3), oneIn(6));
  }

  /** Customers with higher numbers are keener, so there is something to learn. */
  private List<Event> visit(int number) {
    long price = money(50, 80);
    String customer = CITY.customer(number);
    List<Event> events = new ArrayList<>();
    SoakCampaign product = oneIn(2) ? SoakCampaign.LEARNING : SoakCampaign.LEARNING_CAPPED;
    events.add(new View(clock.getAsLong(), product.id(), customer, price, 0));
    if (price < money(35, 55) + number * ONE / 2) {
      events.addAll(order(product, customer, 0));
    }
    return events;
  }

  private Campaign terms(SoakCampaign product) {
    long now = clock.getAsLong();
    CampaignBuilder terms = product.terms(now).costMicros(money(45, 55));
    if (product == SoakCampaign.EXACT && oneIn(3)) {
      terms.timing(Campaign.Timing.SEQUENTIAL);
    }
    if (product == SoakCampaign.ENDING) {
      Duration left = oneIn(3) ? SoakCampaign.SOON : Duration.ofDays(30);
      terms.endsAt(now + left.toMillis()).ended(oneIn(3));
    }
    return terms.build();
  }

  private long lately() {
    return clock.getAsLong() - (oneIn(5) ? random.nextInt(30_000) : 0);
  }

  private long money(int least, int most) {
    return random.nextLong(least * ONE, most * ONE);
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }
}
