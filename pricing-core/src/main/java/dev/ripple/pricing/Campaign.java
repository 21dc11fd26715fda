package dev.ripple.pricing;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The terms on which one product is priced. {@link #builder} fills in the defaults.
 *
 * @param influenceMicros money per unit of strength
 * @param ratingFactorMicros the factors of one to five stars
 * @param actionWindow how long a paid influencer has to post a review
 * @param valuationSpreadMicros the standard deviation of a true value around its estimate
 * @param learn whether valuations, spread, influence and dilution are estimated from events
 * @param dilutionMicros from 0 to 1: a tie counts its strength over n to this power, where n ties
 *     lead to the customer
 * @param usualPriceMicros what everyone would pay without Ripple; null for the list price
 * @param endsAt when offers are withdrawn, in epoch milliseconds; null for never
 * @param conversionWindow how soon after a view a purchase counts as that view's sale; null for the
 *     default of {@link #window}
 * @param priceStepMicros prices are the list price less whole steps; null for a minor unit
 * @param publish which offers are reported as changes, and so go on the topic
 */
public record Campaign(
    long time,
    String productId,
    String currency,
    long costMicros,
    Strategy strategy,
    Timing timing,
    long influenceMicros,
    @Nullable Long defaultValuationMicros,
    @Nullable Long listPriceMicros,
    long floorPriceMicros,
    boolean incentives,
    long defaultInfluenceCostMicros,
    @Nullable Long incentiveBudgetMicros,
    @Nullable Integer maxInfluencers,
    List<String> segmentOrder,
    List<Long> ratingFactorMicros,
    Duration actionWindow,
    Duration couponValidity,
    boolean ended,
    long valuationSpreadMicros,
    boolean learn,
    long dilutionMicros,
    @Nullable Long usualPriceMicros,
    @Nullable Long endsAt,
    @Nullable Duration conversionWindow,
    @Nullable Long priceStepMicros,
    Publish publish)
    implements Event {

  public static final List<Long> DEFAULT_RATING_FACTOR_MICROS =
      List.of(-Micros.ONE, -Micros.ONE / 2, 0L, Micros.ONE, Micros.ONE);

  private static final Duration DEFAULT_CONVERSION_WINDOW = Duration.ofDays(1);

  /** Who shares a price. */
  public enum Strategy {
    PERSONALISED,
    UNIFORM,
    SEGMENTED
  }

  /** Whether a price counts friends who are expected to buy, or only those who have. */
  public enum Timing {
    SIMULTANEOUS,
    SEQUENTIAL
  }

  /** Whose offers are published. The others can still be looked up. */
  public enum Publish {
    ALL,
    /** Those below the list price, or with an incentive. */
    DISCOUNTS
  }

  public Campaign {
    Limits.requireTime(time);
    Limits.requireId("productId", productId);
    Micros.minorUnit(currency);
    Limits.requireAmount("cost", costMicros);
    Limits.requireAmount("influence", influenceMicros);
    Limits.requireAmount("listPrice", listPriceMicros);
    Limits.requireAmount("floorPrice", floorPriceMicros);
    Limits.requireAmount("defaultInfluenceCost", defaultInfluenceCostMicros);
    Limits.requireAmount("incentiveBudget", incentiveBudgetMicros);
    Limits.requireDuration("actionWindow", actionWindow);
    Limits.requireDuration("couponValidity", couponValidity);
    Limits.requireAmount("valuationSpread", valuationSpreadMicros);
    Limits.requireBetween("dilution", dilutionMicros, 0, Micros.ONE);
    Limits.requireAmount("usualPrice", usualPriceMicros);
    if (conversionWindow != null) {
      Limits.requireDuration("conversionWindow", conversionWindow);
    }
    Limits.requireAmount("priceStep", priceStepMicros);
    if (endsAt != null) {
      Limits.requireTime("endsAt", endsAt);
    }
    if (priceStepMicros != null) {
      checkStep(priceStepMicros, currency);
    }
    if (learn) {
      checkLearning(strategy, timing, listPriceMicros);
    } else if (valuationSpreadMicros == 0) {
      checkCertain(dilutionMicros, priceStepMicros);
    }
    if (publish == Publish.DISCOUNTS && listPriceMicros == null) {
      throw new InvalidEventException("publish", "discounts", "that needs a listPrice");
    }
    if (defaultValuationMicros != null) {
      Limits.requireWithin("defaultValuation", defaultValuationMicros, Limits.MAX_AMOUNT_MICROS);
    }
    if (listPriceMicros != null && floorPriceMicros > listPriceMicros) {
      throw new InvalidEventException(
          "floorPrice",
          Micros.toDecimal(floorPriceMicros),
          "it must not be above listPrice, which is " + Micros.toDecimal(listPriceMicros));
    }
    if (maxInfluencers != null && maxInfluencers < 0) {
      throw new InvalidEventException("maxInfluencers", maxInfluencers, "it must not be negative");
    }
    if (timing == Timing.SEQUENTIAL && strategy != Strategy.PERSONALISED) {
      throw new InvalidEventException(
          "timing",
          "sequential",
          "a "
              + strategy.name().toLowerCase(Locale.ROOT)
              + " campaign must state timing: simultaneous, as its prices count on friends who are"
              + " only expected to buy");
    }
    segmentOrder = checkedSegments(segmentOrder);
    ratingFactorMicros = checkedFactors(ratingFactorMicros);
  }

  /** Whether valuations are only estimates, so that prices maximise expected profit. */
  public boolean uncertain() {
    return valuationSpreadMicros > 0 || learn;
  }

  /**
   * The conversion window. By default it is a day, or as long as a coupon lasts if that is longer.
   */
  public Duration window() {
    return conversionWindow != null
        ? conversionWindow
        : Collections.max(List.of(DEFAULT_CONVERSION_WINDOW, couponValidity));
  }

  public static Builder builder(long time, String productId, String currency, long costMicros) {
    return new Builder(time, productId, currency, costMicros);
  }

  /** A builder that holds these terms. */
  public Builder toBuilder() {
    return new Builder(time, productId, currency, costMicros)
        .strategy(strategy)
        .timing(timing)
        .influenceMicros(influenceMicros)
        .defaultValuationMicros(defaultValuationMicros)
        .listPriceMicros(listPriceMicros)
        .floorPriceMicros(floorPriceMicros)
        .incentives(incentives)
        .defaultInfluenceCostMicros(defaultInfluenceCostMicros)
        .incentiveBudgetMicros(incentiveBudgetMicros)
        .maxInfluencers(maxInfluencers)
        .segmentOrder(segmentOrder)
        .ratingFactorMicros(ratingFactorMicros)
        .actionWindow(actionWindow)
        .couponValidity(couponValidity)
        .ended(ended)
        .valuationSpreadMicros(valuationSpreadMicros)
        .learn(learn)
        .dilutionMicros(dilutionMicros)
        .usualPriceMicros(usualPriceMicros)
        .endsAt(endsAt)
        .conversionWindow(conversionWindow)
        .priceStepMicros(priceStepMicros)
        .publish(publish);
  }

  private static void checkStep(long stepMicros, String currency) {
    long minorUnit = Micros.minorUnit(currency);
    if (stepMicros == 0 || stepMicros % minorUnit != 0) {
      throw new InvalidEventException(
          "priceStep",
          Micros.toDecimal(stepMicros),
          "it must be a positive multiple of " + Micros.toDecimal(minorUnit) + " " + currency);
    }
  }

  private static void checkLearning(
      Strategy strategy, Timing timing, @Nullable Long listPriceMicros) {
    if (listPriceMicros == null) {
      throw new InvalidEventException("learn", true, "that needs a listPrice");
    }
    if (strategy != Strategy.PERSONALISED) {
      throw new InvalidEventException(
          "learn",
          true,
          "that needs strategy personalised, not " + strategy.name().toLowerCase(Locale.ROOT));
    }
    if (timing != Timing.SEQUENTIAL) {
      throw new InvalidEventException("timing", "simultaneous", "learn needs timing: sequential");
    }
  }

  private static void checkCertain(long dilutionMicros, @Nullable Long priceStepMicros) {
    String rule = "that needs a valuationSpread above 0, or learn";
    if (dilutionMicros != 0) {
      throw new InvalidEventException("dilution", Micros.toDecimal(dilutionMicros), rule);
    }
    if (priceStepMicros != null) {
      throw new InvalidEventException("priceStep", Micros.toDecimal(priceStepMicros), rule);
    }
  }

  private static List<String> checkedSegments(List<String> order) {
    if (order.size() > Limits.MAX_ORDERED_SEGMENTS) {
      throw new InvalidEventException(
          "segmentOrder",
          order,
          "it must name at most " + Limits.MAX_ORDERED_SEGMENTS + " segments");
    }
    order.forEach(segment -> Limits.requireId("segmentOrder", segment));
    if (Set.copyOf(order).size() < order.size()) {
      throw new InvalidEventException("segmentOrder", order, "it must not name a segment twice");
    }
    return List.copyOf(order);
  }

  private static List<Long> checkedFactors(List<Long> factors) {
    if (factors.size() != DEFAULT_RATING_FACTOR_MICROS.size()) {
      throw new InvalidEventException(
          "ratingFactors",
          factors.stream().map(Micros::toDecimal).toList(),
          "it must hold five factors, for one to five stars");
    }
    factors.forEach(
        factor -> Limits.requireWithin("ratingFactors", factor, Limits.MAX_RATING_FACTOR_MICROS));
    return List.copyOf(factors);
  }

  /** Collects terms; {@link #build} checks them. */
  public static final class Builder {
    private long time;
    private String productId;
    private String currency;
    private long costMicros;
    private Strategy strategy = Strategy.PERSONALISED;
    private Timing timing = Timing.SEQUENTIAL;
    private long influenceMicros = Micros.ONE;
    private @Nullable Long defaultValuationMicros;
    private @Nullable Long listPriceMicros;
    private long floorPriceMicros;
    private boolean incentives;
    private long defaultInfluenceCostMicros;
    private @Nullable Long incentiveBudgetMicros;
    private @Nullable Integer maxInfluencers;
    private List<String> segmentOrder = List.of();
    private List<Long> ratingFactorMicros = DEFAULT_RATING_FACTOR_MICROS;
    private Duration actionWindow = Duration.ofDays(14);
    private Duration couponValidity = Duration.ofDays(1);
    private boolean ended;
    private long valuationSpreadMicros;
    private boolean learn;
    private long dilutionMicros;
    private @Nullable Long usualPriceMicros;
    private @Nullable Long endsAt;
    private @Nullable Duration conversionWindow;
    private @Nullable Long priceStepMicros;
    private Publish publish = Publish.ALL;

    private Builder(long time, String productId, String currency, long costMicros) {
      this.time = time;
      this.productId = productId;
      this.currency = currency;
      this.costMicros = costMicros;
    }

    public Builder time(long time) {
      this.time = time;
      return this;
    }

    public Builder productId(String productId) {
      this.productId = productId;
      return this;
    }

    public Builder currency(String currency) {
      this.currency = currency;
      return this;
    }

    public Builder costMicros(long costMicros) {
      this.costMicros = costMicros;
      return this;
    }

    public Builder strategy(Strategy strategy) {
      this.strategy = strategy;
      return this;
    }

    /** Sequential by default. A uniform or segmented campaign must be simultaneous. */
    public Builder timing(Timing timing) {
      this.timing = timing;
      return this;
    }

    public Builder influenceMicros(long influenceMicros) {
      this.influenceMicros = influenceMicros;
      return this;
    }

    public Builder defaultValuationMicros(@Nullable Long defaultValuationMicros) {
      this.defaultValuationMicros = defaultValuationMicros;
      return this;
    }

    public Builder listPriceMicros(@Nullable Long listPriceMicros) {
      this.listPriceMicros = listPriceMicros;
      return this;
    }

    public Builder floorPriceMicros(long floorPriceMicros) {
      this.floorPriceMicros = floorPriceMicros;
      return this;
    }

    public Builder incentives(boolean incentives) {
      this.incentives = incentives;
      return this;
    }

    public Builder defaultInfluenceCostMicros(long defaultInfluenceCostMicros) {
      this.defaultInfluenceCostMicros = defaultInfluenceCostMicros;
      return this;
    }

    public Builder incentiveBudgetMicros(@Nullable Long incentiveBudgetMicros) {
      this.incentiveBudgetMicros = incentiveBudgetMicros;
      return this;
    }

    public Builder maxInfluencers(@Nullable Integer maxInfluencers) {
      this.maxInfluencers = maxInfluencers;
      return this;
    }

    public Builder segmentOrder(List<String> segmentOrder) {
      this.segmentOrder = segmentOrder;
      return this;
    }

    public Builder ratingFactorMicros(List<Long> ratingFactorMicros) {
      this.ratingFactorMicros = ratingFactorMicros;
      return this;
    }

    public Builder actionWindow(Duration actionWindow) {
      this.actionWindow = actionWindow;
      return this;
    }

    public Builder couponValidity(Duration couponValidity) {
      this.couponValidity = couponValidity;
      return this;
    }

    public Builder ended(boolean ended) {
      this.ended = ended;
      return this;
    }

    public Builder valuationSpreadMicros(long valuationSpreadMicros) {
      this.valuationSpreadMicros = valuationSpreadMicros;
      return this;
    }

    public Builder learn(boolean learn) {
      this.learn = learn;
      return this;
    }

    public Builder dilutionMicros(long dilutionMicros) {
      this.dilutionMicros = dilutionMicros;
      return this;
    }

    public Builder usualPriceMicros(@Nullable Long usualPriceMicros) {
      this.usualPriceMicros = usualPriceMicros;
      return this;
    }

    public Builder endsAt(@Nullable Long endsAt) {
      this.endsAt = endsAt;
      return this;
    }

    public Builder conversionWindow(@Nullable Duration conversionWindow) {
      this.conversionWindow = conversionWindow;
      return this;
    }

    public Builder priceStepMicros(@Nullable Long priceStepMicros) {
      this.priceStepMicros = priceStepMicros;
      return this;
    }

    public Builder publish(Publish publish) {
      this.publish = publish;
      return this;
    }

    public Campaign build() {
      return new Campaign(
          time,
          productId,
          currency,
          costMicros,
          strategy,
          timing,
          influenceMicros,
          defaultValuationMicros,
          listPriceMicros,
          floorPriceMicros,
          incentives,
          defaultInfluenceCostMicros,
          incentiveBudgetMicros,
          maxInfluencers,
          segmentOrder,
          ratingFactorMicros,
          actionWindow,
          couponValidity,
          ended,
          valuationSpreadMicros,
          learn,
          dilutionMicros,
          usualPriceMicros,
          endsAt,
          conversionWindow,
          priceStepMicros,
          publish);
    }
  }
}
