package dev.ripple.simulation;

import dev.ripple.pricing.CampaignBuilder;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Report;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A made-up {@link World} sold to by the engine, beside the best single price in hindsight.
 *
 * @param report the engine's own account at the end
 */
public record WorldRun(
    double profit, double singlePriceProfit, double trueInfluence, Report report) {
  public static final int DAYS = 20;
  public static final double VISIT_CHANCE = 0.06;

  private static final String PRODUCT = "p";
  private static final long LAUNCH = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();

  /**
   * Sells for twenty days, with a slow solve each night.
   *
   * @param told whether the engine is given the true averages, and so need not learn them
   */
  public static WorldRun play(World world, boolean told) {
    int usual = world.bestSinglePrice(DAYS, VISIT_CHANCE);
    WorldEvents events = new WorldEvents(world, PRODUCT, LAUNCH, Duration.ofDays(1));
    CampaignBuilder terms = events.terms(usual, DAYS).learn(!told);
    if (told) {
      terms
          .valuationSpreadMicros(WorldEvents.money(World.SPREAD))
          .influenceMicros(WorldEvents.money(world.influence()))
          .dilutionMicros(WorldEvents.money(world.kind().dilution()));
    }
    Pricer pricer = new Pricer();
    pricer.throwOnFault();
    Stream.concat(events.ties(), told ? events.valuations() : events.traits())
        .forEach(pricer::apply);
    pricer.apply(terms.build());
    pricer.advanceClock(LAUNCH);
    pricer.reprice();
    World.Shop shop =
        new World.Shop() {
          @Override
          public World.Shown show(int customer) {
            Offer offer = pricer.offer(PRODUCT, WorldEvents.id(customer)).orElseThrow();
            return new World.Shown(
                (double) Objects.requireNonNull(offer.priceMicros()) / Micros.ONE,
                (double) offer.incentiveMicros() / Micros.ONE);
          }

          @Override
          public void close(int day, List<World.Visit> visits) {
            visits.stream().flatMap(visit -> events.of(day, visit)).forEach(pricer::apply);
            pricer.advanceClock(events.at(day + 1));
            if (day + 1 < DAYS) {
              pricer.solve(PRODUCT, Method.AUTO, Duration.ofSeconds(10));
            }
          }
        };
    double profit = world.play(shop, DAYS, VISIT_CHANCE);
    return new WorldRun(
        profit,
        world.profitAt(usual, DAYS, VISIT_CHANCE),
        world.influence(),
        pricer.prepareReport(PRODUCT, events.at(DAYS)).orElseThrow().get());
  }

  public boolean liftHoldsTruth() {
    return holds(report.lift(), profit - singlePriceProfit);
  }

  public boolean influenceHoldsTruth() {
    return holds(report.influence(), trueInfluence);
  }

  public boolean reportsClearInfluence() {
    return report.influence() != null && report.influence().isClear();
  }

  /** An interval that is not given holds nothing. */
  private static boolean holds(Report.@Nullable Estimate estimate, double truth) {
    return estimate != null
        && estimate.lowMicros() <= WorldEvents.money(truth)
        && WorldEvents.money(truth) <= estimate.highMicros();
  }
}
