package dev.ripple.cli.demo;

import static dev.ripple.simulation.WorldRun.DAYS;
import static dev.ripple.simulation.WorldRun.VISIT_CHANCE;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ripple.cli.output.OfferRow;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.simulation.World;
import dev.ripple.simulation.WorldEvents;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A made-up shop sells for twenty days at the service's prices, and starts with no valuations.
 *
 * <p>The service keeps the real time. So the days are dated in the past, where their views are
 * decided at once, and each evening the campaign's end is set as far ahead as the season has left.
 */
public final class Season implements Act {
  static final String PRODUCT = "espresso-maker";

  private static final Duration DAY = Duration.ofDays(1);

  /** The real time that a day takes, unless the machine needs longer. */
  private static final Duration PACE = Duration.ofMillis(1500);

  private static final Duration RETRY = Duration.ofMillis(100);

  private final World world;
  private final Stage stage;
  private final Reports reports;
  private final InstantSource clock;
  private final Chronicle ledger;
  private final WorldEvents events;
  private final int usualPrice;
  private final Map<String, OfferRow> offers = new HashMap<>();

  public Season(World world, Stage stage, Reports reports, InstantSource clock, PrintWriter out) {
    this.world = world;
    this.stage = stage;
    this.reports = reports;
    this.clock = clock;
    usualPrice = world.bestSinglePrice(DAYS, VISIT_CHANCE);
    ledger = new Chronicle(world, usualPrice, out);
    events = new WorldEvents(world, PRODUCT, clock.millis() - DAYS * DAY.toMillis(), DAY);
  }

  @Override
  public boolean open(Consumer<String> progress) {
    progress.accept("Sending the shop's customers");
    stage.send(Stream.concat(events.ties(), events.traits()).toList());
    stage.send(List.of(termsAfter(0)));
    return awaitOffers();
  }

  @Override
  public void play(@Nullable Duration duration) {
    long end = duration == null ? Long.MAX_VALUE : clock.millis() + duration.toMillis();
    ledger.introduce();
    Shop shop = new Shop(end);
    world.play(shop, DAYS, VISIT_CHANCE);
    ledger.conclude();
    if (!shop.closed) {
      ledger.invite();
      while (clock.millis() < end && !awaitStop(clock.millis() + PACE.toMillis(), end)) {
        // The dashboard stays up.
      }
    }
  }

  /** Shows the published offers, and sends what the visitors did. Once closed, it sends nothing. */
  private final class Shop implements World.Shop {
    private final long end;
    private long morning = clock.millis();
    private boolean closed;

    Shop(long end) {
      this.end = end;
    }

    @Override
    public World.Shown show(int customer) {
      OfferRow offer = Objects.requireNonNull(offers.get(WorldEvents.id(customer)));
      return new World.Shown(Objects.requireNonNull(offer.price()).doubleValue(), 0);
    }

    @Override
    public void close(int day, List<World.Visit> visits) {
      if (closed) {
        return;
      }
      stage.send(
          Stream.<Event>concat(
                  visits.stream().flatMap(visit -> events.of(day, visit)),
                  Stream.of(termsAfter(day + 1)))
              .toList());
      Optional<JsonNode> report = awaitOffers() ? awaitReport() : Optional.empty();
      report.ifPresent(made -> ledger.enter(visits, made));
      closed =
          report.isEmpty() || awaitStop(morning + PACE.toMillis(), end) || clock.millis() >= end;
      morning = clock.millis();
    }
  }

  /** After the last day, the offers stay up for one more, to be looked at. */
  private Campaign termsAfter(int days) {
    return Campaign.builder(events.at(0) + days, PRODUCT, "USD", WorldEvents.money(World.COST))
        .learn(true)
        .listPriceMicros(WorldEvents.money(world.kind().listPrice()))
        .usualPriceMicros(WorldEvents.money(usualPrice))
        .conversionWindow(Duration.ofHours(1))
        .endsAt(clock.millis() + Math.max(1, DAYS - days) * DAY.toMillis())
        .build();
  }

  /** False if the user stopped it first. */
  private boolean awaitOffers() {
    while (!stage.awaitPriced()) {
      if (stage.awaitStop(Duration.ZERO)) {
        return false;
      }
    }
    stage.newOffers().stream()
        .filter(offer -> !offer.isWithdrawn())
        .forEach(offer -> offers.put(offer.customerId(), offer));
    return true;
  }

  /** Empty if the user stopped it first. */
  private Optional<JsonNode> awaitReport() {
    long now = clock.millis();
    Optional<JsonNode> report = reports.since(now, PRODUCT);
    while (report.isEmpty() && !stage.awaitStop(RETRY)) {
      report = reports.since(now, PRODUCT);
    }
    return report;
  }

  private boolean awaitStop(long until, long end) {
    return stage.awaitStop(Duration.ofMillis(Math.max(0, Math.min(until, end) - clock.millis())));
  }
}
