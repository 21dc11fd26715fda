package dev.ripple.pricing.uncertain.history;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Traits;
import dev.ripple.pricing.facts.AllowedOrder;
import dev.ripple.pricing.facts.CustomerTraits;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.Holding;
import dev.ripple.pricing.facts.ProductFacts;
import dev.ripple.pricing.facts.Valuations;
import dev.ripple.pricing.facts.Views;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.market.Ratings;
import dev.ripple.pricing.uncertain.model.Nudges;
import dev.ripple.pricing.uncertain.model.Profile;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A snapshot of all that has happened to one product. Later events do not reach it. */
public final class History {

  public final Campaign terms;
  public final long now;
  public final SocialGraph graph;
  public final Views views;
  public final CustomerTraits traits;
  public final Int2ObjectOpenHashMap<Buyer> buyers = new Int2ObjectOpenHashMap<>();

  /** Whether the amounts of a time are in the currency of these terms. */
  public final LongPredicate inCurrency;

  private final long[] valuations;
  private final long[] reviewCosts;

  /**
   * @param forFit whether to copy the valuations, which only a fit needs
   */
  public History(FactBook book, ProductFacts facts, Campaign terms, long now, boolean forFit) {
    this.terms = terms;
    this.now = now;
    this.inCurrency = facts.currencySnapshot();
    this.graph = book.graph().snapshot();
    this.views = facts.views().snapshot();
    this.traits = book.traits().snapshot();
    this.valuations = new long[forFit ? graph.nodes() : 0];
    this.reviewCosts = new long[terms.incentives() ? valuations.length : 0];
    Valuations stated = facts.valuations();
    long usualCost = terms.defaultInfluenceCostMicros();
    Arrays.setAll(valuations, node -> valuation(node, stated));
    Arrays.setAll(
        reviewCosts,
        node -> stated.has(node) ? stated.influenceCostMicros(node, usualCost) : usualCost);
    facts.forEachHolder(customer -> addBuyer(customer, facts));
  }

  /** What the seller has stated, or {@link Profile#UNSTATED}. */
  public long valuation(int customer) {
    return valuations[customer];
  }

  public Profile profile(int customer) {
    return profile(customer, graph, traits, valuations[customer]);
  }

  /** The same by the facts as they are now. */
  public static Profile profile(int customer, FactBook book, ProductFacts facts) {
    return profile(customer, book.graph(), book.traits(), valuation(customer, facts.valuations()));
  }

  /** Null if the campaign has no list price either. */
  public @Nullable Long usualPrice() {
    return terms.usualPriceMicros() != null ? terms.usualPriceMicros() : terms.listPriceMicros();
  }

  public double unreviewedFactor() {
    return (double) Ratings.factorWithoutReview(terms) / Micros.ONE;
  }

  double asked(int customer, long price, long incentive) {
    long reviewCost =
        reviewCosts.length == 0 ? terms.defaultInfluenceCostMicros() : reviewCosts[customer];
    return (double) (price - (incentive == 0 ? 0 : incentive - reviewCost));
  }

  /** How long after a view this order is still its sale. A coupon is an offer while it lasts. */
  long windowFor(Purchase order) {
    long window = terms.window().toMillis();
    return order.couponCode() == null
        ? window
        : Math.max(window, terms.couponValidity().toMillis());
  }

  /**
   * The price of a sale that followed a view of another. Whatever was paid beyond both that and the
   * list price is no price, but tax, say.
   */
  long priceOfSale(Purchase order, long shown) {
    Long paid = order.paidMicros();
    long most = Math.max(shown, Objects.requireNonNullElse(terms.listPriceMicros(), shown));
    return paid == null || !inCurrency.test(order.time()) ? shown : Math.min(paid, most);
  }

  public int[] viewers() {
    return IntStream.range(0, graph.nodes()).filter(views::has).toArray();
  }

  public long boughtAt(int customer) {
    Buyer buyer = buyers.get(customer);
    return buyer == null ? Buyer.NEVER : buyer.boughtAt();
  }

  /** Whether the customer has a tie or a group. */
  public boolean hasCompany(int customer) {
    return hasCompany(customer, graph);
  }

  /** A well mixed number for the customer, which does not depend on the order of events. */
  public long hash(int customer) {
    return Nudges.hash("", graph.id(customer));
  }

  private static Profile profile(
      int customer, SocialGraph graph, CustomerTraits traits, long valuation) {
    Traits stated = traits.of(customer);
    return new Profile(
        stated == null ? Map.of() : stated.traits(), valuation, hasCompany(customer, graph));
  }

  private static long valuation(int customer, Valuations stated) {
    return stated.has(customer) ? stated.valueMicros(customer) : Profile.UNSTATED;
  }

  private static boolean hasCompany(int customer, SocialGraph graph) {
    return graph.links().end(customer) > SocialGraph.FIRST_NEIGHBOUR;
  }

  private void addBuyer(int customer, ProductFacts facts) {
    Holding holding = Objects.requireNonNull(facts.holding(customer));
    if (holding.owns()) {
      List<Purchase> orders =
          facts.allowedOrders(holding).stream()
              .map(AllowedOrder::asAllowed)
              .filter(order -> !order.refunded())
              .toList();
      Review review = holding.review();
      long reviewedAt =
          Math.max(
              orders.get(0).time(),
              Objects.requireNonNullElse(holding.firstReviewedAt(), Buyer.NEVER));
      double factor =
          review == null ? 0 : (double) Ratings.factor(terms, review.ratingMicros()) / Micros.ONE;
      buyers.put(customer, new Buyer(customer, orders, reviewedAt, factor));
    }
  }
}
