package dev.ripple.benchmarks.soak;

import static dev.ripple.pricing.Micros.ONE;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignBuilder;
import dev.ripple.service.route.Routing;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The soak's campaigns, one of each kind, spread over the shards. */
enum SoakCampaign {
  EXACT(0),
  INCENTIVES(1),
  LIST_PRICE(2),
  UNIFORM(0),
  SEGMENTED(1),
  UNCERTAIN(2),
  /** Uncertain, under a budget for discounts that runs out and is refunded. */
  CAPPED(1),
  LEARNING(0),
  /** Shares its fit with {@link #LEARNING} from another shard, and has a budget for discounts. */
  LEARNING_CAPPED(2),
  ENDING(1),
  /** Sold with coupons, under a list price and a budget. */
  BUDGET(2),
  /** Sold with coupons, with no limit. */
  COUPONS(0),
  /** Sold with coupons that expire in seconds. */
  FLASH(1),
  /** Too hard to solve in time. It is alone on its shard, and live only during a handover. */
  SLOW(3);

  static final int SHARDS = 4;

  /** Whatever falls due during a soak does so this long after it was set. */
  static final Duration SOON = Duration.ofSeconds(5);

  static final List<String> SEGMENTS = List.of("student", "adult");

  private final String id;

  SoakCampaign(int shard) {
    String stem = name().toLowerCase(Locale.ROOT).replace('_', '-');
    Routing routing = new Routing(SHARDS);
    id =
        Stream.iterate(1, number -> number + 1)
            .map(number -> stem + "-" + number)
            .filter(candidate -> routing.shardOf(candidate) == shard)
            .findFirst()
            .orElseThrow();
  }

  String id() {
    return id;
  }

  boolean learns() {
    return terms(0).build().learn();
  }

  CampaignBuilder terms(long time) {
    CampaignBuilder terms =
        Campaign.builder(time, id, "USD", 50 * ONE).timing(Campaign.Timing.SIMULTANEOUS);
    return switch (this) {
      case EXACT, ENDING -> terms;
      case INCENTIVES -> paying(terms).actionWindow(SOON);
      case LIST_PRICE -> terms.listPriceMicros(65 * ONE).floorPriceMicros(45 * ONE);
      case UNIFORM -> terms.strategy(Campaign.Strategy.UNIFORM);
      case SEGMENTED -> terms.strategy(Campaign.Strategy.SEGMENTED).segmentOrder(SEGMENTS);
      case UNCERTAIN -> terms.valuationSpreadMicros(10 * ONE).influenceMicros(ONE / 4);
      case CAPPED ->
          terms
              .valuationSpreadMicros(10 * ONE)
              .influenceMicros(ONE / 4)
              .listPriceMicros(80 * ONE)
              .discountBudgetMicros(250 * ONE);
      case LEARNING -> learning(terms);
      case LEARNING_CAPPED -> learning(terms).discountBudgetMicros(250 * ONE);
      case BUDGET -> paying(terms).listPriceMicros(90 * ONE).incentiveBudgetMicros(8 * ONE);
      case COUPONS -> paying(terms);
      case FLASH -> paying(terms).couponValidity(SOON);
      case SLOW -> paying(terms).listPriceMicros(62 * ONE).incentiveBudgetMicros(100 * ONE);
    };
  }

  private static CampaignBuilder learning(CampaignBuilder terms) {
    return terms
        .timing(Campaign.Timing.SEQUENTIAL)
        .learn(true)
        .listPriceMicros(80 * ONE)
        .conversionWindow(SOON);
  }

  private static CampaignBuilder paying(CampaignBuilder terms) {
    return terms.incentives(true).defaultInfluenceCostMicros(2 * ONE);
  }
}
