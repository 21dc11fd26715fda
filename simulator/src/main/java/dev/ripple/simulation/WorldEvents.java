package dev.ripple.simulation;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignBuilder;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Traits;
import dev.ripple.pricing.Valuation;
import dev.ripple.pricing.View;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The events that a shop in a made-up {@link World} would send. */
public final class WorldEvents {
  private final World world;
  private final String productId;
  private final long launch;
  private final Duration day;

  /**
   * @param day how long one of the world's days takes
   */
  public WorldEvents(World world, String productId, long launch, Duration day) {
    this.world = world;
    this.productId = productId;
    this.launch = launch;
    this.day = day;
  }

  public static String id(int customer) {
    return "customer-" + customer;
  }

  /** The time so many days after the launch. */
  public long at(double days) {
    return launch + Math.round(days * (double) day.toMillis());
  }

  /** A campaign that knows its cost and prices, and nothing of its customers. */
  public CampaignBuilder terms(int usualPrice, int days) {
    return Campaign.builder(launch, productId, "USD", money(World.COST))
        .listPriceMicros(money(world.kind().listPrice()))
        .usualPriceMicros(money(usualPrice))
        .endsAt(at(days))
        .conversionWindow(day.dividedBy(24))
        .actionWindow(day.dividedBy(4))
        .incentives(world.kind().needsReviews())
        .defaultInfluenceCostMicros(money(World.REVIEW_COST));
  }

  public Stream<Event> ties() {
    return customers()
        .flatMap(
            to ->
                Arrays.stream(world.friendsOf(to))
                    .mapToObj(
                        from ->
                            new Friendship(launch, id(from), id(to), Micros.ONE, false, false)));
  }

  public Stream<Event> traits() {
    return customers().map(one -> new Traits(launch, id(one), world.traits(one), false));
  }

  /** The true mean valuations, for a seller who is told them. */
  public Stream<Event> valuations() {
    return customers()
        .map(
            one ->
                new Valuation(
                    launch,
                    productId,
                    id(one),
                    money(world.expectedValue(one)),
                    null,
                    null,
                    false,
                    null));
  }

  /** A view at noon, then perhaps a purchase and a review. */
  public Stream<Event> of(int dayNumber, World.Visit visit) {
    String customer = id(visit.customer());
    long price = money(visit.shown().price());
    long incentive = money(visit.shown().incentive());
    Stream.Builder<Event> events =
        Stream.<Event>builder()
            .add(new View(at(dayNumber + 0.5), productId, customer, price, incentive));
    if (visit.bought()) {
      events.add(
          new Purchase(
              at(dayNumber + 0.52),
              productId,
              customer,
              "order-" + visit.customer(),
              price,
              incentive,
              null,
              false));
    }
    if (visit.reviewed()) {
      events.add(new Review(at(dayNumber + 0.6), productId, customer, 5 * Micros.ONE, false, null));
    }
    return events.build();
  }

  public static long money(double amount) {
    return Math.round(amount * Micros.ONE);
  }

  private Stream<Integer> customers() {
    return IntStream.range(0, world.size()).boxed();
  }
}
