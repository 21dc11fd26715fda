package dev.ripple.simulation;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Valuation;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One policy at work in one run. */
interface Seller {
  /** Launches the campaign on what the seller knows in this draw. */
  static Seller launch(Policy policy, Population market, Draw draw, Assumptions assumptions) {
    Campaign terms = policy.terms(market.campaign);
    Function<Campaign, EngineSeller> engine =
        some -> new EngineSeller(some, draw.valuations, market, draw, assumptions);
    return switch (policy) {
      case SINGLE_PRICE -> new SinglePriceSeller(engine.apply(terms), market);
      case TODAYS_VALUE ->
          new TodaysValueSeller(
              engine.apply(terms.toBuilder().listPriceMicros(null).floorPriceMicros(0).build()),
              market);
      case UNCERTAIN -> allowingForNoise(terms, market, draw, assumptions);
      default -> engine.apply(terms);
    };
  }

  private static Seller allowingForNoise(
      Campaign terms, Population market, Draw draw, Assumptions assumptions) {
    List<Valuation> valuations = Noise.allowedFor(draw.valuations, assumptions.valuationNoise());
    long usual =
        Math.round(
            valuations.stream()
                .mapToDouble(one -> Objects.requireNonNull(one.spreadMicros()))
                .average()
                .orElseThrow());
    return new EngineSeller(
        terms.toBuilder()
            .valuationSpreadMicros(Math.max(terms.valuationSpreadMicros(), usual))
            .build(),
        valuations,
        market,
        draw,
        assumptions);
  }

  /** What the seller expected at launch, and what was proved of it. */
  Forecast plan();

  /** What an open customer would be shown now; null if they cannot buy at any price. */
  @Nullable Quote quote(int customer);

  /** Takes in a view, a purchase or a review. */
  default void hear(Event event) {}

  /** Brings the offers up to date, as the service does after every event. */
  default void reprice(long time) {}

  /** Runs the search that the service would run when idle, if the campaign needs one. */
  default void search() {}
}
