package dev.ripple.benchmarks;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Group;
import dev.ripple.pricing.Limits;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Valuation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Seeded, made-up events for one product of a scenario: 30% new ties, 25% removed ties, 25%
 * valuations, 12% purchases and 8% reviews. Every one changes a fact. Ties come and go at the ends
 * of existing ties, so hubs get their share; strengths and valuations are drawn from the
 * scenario's.
 *
 * <p>The full mix is 80% of that, with 6% purchases that claim an incentive, 4% refunds, 7% new
 * groups and 3% removed groups.
 */
public final class UpdateMix {
  private static final long CLAIMED_MICROS = 5 * Micros.ONE;

  private final List<Event> scenario;
  private final String productId;
  private final long seed;
  private final SplittableRandom random;

  /** Positions in the scenario, which may be too large to copy. */
  private final IntArrayList ties = new IntArrayList();

  private final IntArrayList valuations = new IntArrayList();
  private final List<String> customers;
  private final List<String> notOwners;
  private final List<Purchase> orders = new ArrayList<>();
  private final List<String> groupIds = new ArrayList<>();
  private final ArrayDeque<Friendship> newTies = new ArrayDeque<>();
  private long time;
  private long usualValuation;

  private UpdateMix(List<Event> scenario, String productId, long seed) {
    this.scenario = scenario;
    this.productId = productId;
    this.seed = seed;
    this.random = new SplittableRandom(seed);
    Set<String> named = new LinkedHashSet<>();
    for (int at = 0; at < scenario.size(); at++) {
      Event event = scenario.get(at);
      time = Math.max(time, event.time());
      if (event instanceof Friendship tie && !tie.removed()) {
        ties.add(at);
        named.add(tie.from());
        named.add(tie.to());
      } else if (productId.equals(event.productId())) {
        if (event instanceof Valuation valuation) {
          valuations.add(at);
          named.add(valuation.customerId());
        } else if (event instanceof Campaign terms) {
          usualValuation = Objects.requireNonNullElse(terms.defaultValuationMicros(), 0L);
        }
      }
    }
    this.customers = List.copyOf(named);
    this.notOwners = new ArrayList<>(named);
  }

  /** As many events as half the customers. */
  public static List<Event> of(List<Event> scenario, String productId, long seed) {
    UpdateMix mix = new UpdateMix(scenario, productId, seed);
    return mix.generate(mix.usualCount(), mix::nextBasic);
  }

  public static List<Event> of(List<Event> scenario, String productId, int count, long seed) {
    UpdateMix mix = new UpdateMix(scenario, productId, seed);
    return mix.generate(count, mix::nextBasic);
  }

  /** With claims, refunds and groups too. */
  public static List<Event> full(List<Event> scenario, String productId, long seed) {
    UpdateMix mix = new UpdateMix(scenario, productId, seed);
    return mix.generate(mix.usualCount(), mix::nextOfAll);
  }

  private int usualCount() {
    return Math.max(1, customers.size() / 2);
  }

  /** The kinds give null for a percentile whose kind the scenario has run out of. */
  private List<Event> generate(int count, IntFunction<@Nullable Event> kinds) {
    if (customers.isEmpty()) {
      throw new IllegalArgumentException("the scenario has no customers for " + productId);
    }
    proposeNewTies(count);
    List<Event> events = new ArrayList<>(count);
    while (events.size() < count) {
      time++;
      Event event = kinds.apply(random.nextInt(100));
      if (event != null) {
        events.add(event);
      }
    }
    return events;
  }

  private @Nullable Event nextOfAll(int percentile) {
    if (percentile < 80) {
      return nextBasic(random.nextInt(100));
    } else if (percentile < 86) {
      return purchase(CLAIMED_MICROS);
    } else if (percentile < 90) {
      return orders.isEmpty() ? null : refund(takeAny(orders));
    } else if (percentile < 97) {
      return ties.isEmpty() ? null : group();
    }
    return groupIds.isEmpty() ? null : Group.removal(time, asDecoded(takeAny(groupIds)));
  }

  private @Nullable Event nextBasic(int percentile) {
    if (percentile < 30) {
      return newTies.isEmpty() ? null : restated(newTies.remove(), false);
    } else if (percentile < 55) {
      return ties.isEmpty() ? null : restated((Friendship) scenario.get(takeAny(ties)), true);
    } else if (percentile < 80) {
      return valuation();
    } else if (percentile < 92) {
      return purchase(0);
    }
    long rating = random.nextInt(1, 6) * Micros.ONE;
    return orders.isEmpty()
        ? null
        : new Review(time, productId, asDecoded(any(orders).customerId()), rating, false, null);
  }

  private @Nullable Purchase purchase(long claimed) {
    if (notOwners.isEmpty()) {
      return null;
    }
    String buyer = asDecoded(takeAny(notOwners));
    // An order that another seed has refunded would stay refunded.
    Purchase order =
        new Purchase(
            time, productId, buyer, "mix-" + seed + "-" + time, null, claimed, null, false);
    orders.add(order);
    return order;
  }

  private Purchase refund(Purchase order) {
    notOwners.add(order.customerId());
    String buyer = asDecoded(order.customerId());
    String orderId = asDecoded(order.orderId());
    return new Purchase(time, productId, buyer, orderId, null, order.incentiveMicros(), null, true);
  }

  /** Up to three members, who are all needed, so that the market stays a cut problem. */
  private Group group() {
    Friendship model = (Friendship) scenario.get(any(ties));
    List<String> members = new ArrayList<>(List.of(asDecoded(model.from())));
    for (int more = random.nextInt(1, 3); more > 0; more--) {
      String member = ((Friendship) scenario.get(any(ties))).from();
      if (!member.equals(model.to())) {
        members.add(asDecoded(member));
      }
    }
    String id = "mix-" + time;
    groupIds.add(id);
    long strength = members.size() * model.strengthMicros();
    long allowed = Math.min(strength, Limits.MAX_STRENGTH_MICROS);
    return new Group(time, id, asDecoded(model.to()), members, allowed, null, false);
  }

  private Valuation valuation() {
    String customer = asDecoded(any(notOwners.isEmpty() ? customers : notOwners));
    if (valuations.isEmpty()) {
      long drawn = (long) ((double) usualValuation * random.nextDouble(0.5, 1.5));
      return new Valuation(time, productId, customer, drawn, null, null, false, null);
    }
    return ((Valuation) scenario.get(any(valuations))).withTime(time).withCustomerId(customer);
  }

  private void proposeNewTies(int count) {
    Map<List<String>, Friendship> proposed = new LinkedHashMap<>();
    for (int left = ties.isEmpty() ? 0 : count; left > 0; left--) {
      Friendship one = (Friendship) scenario.get(any(ties));
      String to = ((Friendship) scenario.get(any(ties))).to();
      if (!one.from().equals(to)) {
        proposed.put(List.of(one.from(), to), one.withTo(to));
      }
    }
    for (int at : ties) {
      Friendship tie = (Friendship) scenario.get(at);
      proposed.remove(List.of(tie.from(), tie.to()));
      proposed.remove(List.of(tie.to(), tie.from()));
    }
    newTies.addAll(proposed.values());
  }

  private Friendship restated(Friendship tie, boolean removed) {
    return tie.withTime(time)
        .withFrom(asDecoded(tie.from()))
        .withTo(asDecoded(tie.to()))
        .withRemoved(removed);
  }

  private <T> T any(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private <T> T takeAny(List<T> items) {
    Collections.swap(items, random.nextInt(items.size()), items.size() - 1);
    return items.remove(items.size() - 1);
  }

  /** A string of its own, as off the wire, so that no look-up ends early on identity. */
  private static String asDecoded(String id) {
    return String.valueOf(id.toCharArray());
  }
}
