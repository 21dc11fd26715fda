package dev.ripple.simulation;

import dev.ripple.pricing.Limits;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.View;
import dev.ripple.pricing.market.Ratings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One run of one policy: customers come, weigh their quote, and perhaps buy and review. */
final class Trial {
  private static final long FIVE_STARS = 5 * Micros.ONE;
  private static final int SEARCHES_A_ROUND = 4;

  private final Population market;
  private final Tastes tastes;
  private final Assumptions assumptions;
  private final Draw draw;
  private final Seller seller;
  private final boolean[] owns;

  /** How much each owner truly sways their friends. One who keeps quiet sways nobody. */
  private final long[] factorMicros;

  private long profitMicros;
  private long incentiveMicros;
  private int buyers;
  private int influencers;

  Trial(Population market, Tastes tastes, Assumptions assumptions, Draw draw, Seller seller) {
    this.market = market;
    this.tastes = tastes;
    this.assumptions = assumptions;
    this.draw = draw;
    this.seller = seller;
    owns = new boolean[market.ids.size()];
    factorMicros = new long[owns.length];
  }

  RunResult play() {
    hearFromOwners();
    seller.reprice(market.launchTime);
    int crowd = market.openCustomers();
    long allVisits = (long) crowd * assumptions.visits();
    double millisBetween = (double) assumptions.round().toMillis() / crowd;
    int visitsBetweenSearches = (crowd + SEARCHES_A_ROUND - 1) / SEARCHES_A_ROUND;
    List<Long> curve = new ArrayList<>(List.of(0L));
    Supplier<List<Integer>> arrivals = draw.arrivals();
    long visit = 0;
    for (int round = 0; round < assumptions.visits(); round++) {
      for (int customer : arrivals.get()) {
        long time = market.launchTime + 1 + (long) ((double) visit * millisBetween);
        seller.reprice(time);
        if (visit > 0 && visit % visitsBetweenSearches == 0) {
          seller.search();
        }
        if (!owns[customer]) {
          visit(customer, time);
        }
        visit++;
        while (curve.size() * allVisits <= visit * RunResult.CURVE_STEPS) {
          curve.add(profitMicros);
        }
      }
    }
    return new RunResult(seller.plan(), profitMicros, buyers, influencers, incentiveMicros, curve);
  }

  /** Those who own the product already and have said nothing yet behave as new buyers do. */
  private void hearFromOwners() {
    for (int person = 0; person < owns.length; person++) {
      Population.Ownership ownership = market.ownership[person];
      owns[person] = ownership != Population.Ownership.NONE;
      if (ownership == Population.Ownership.REVIEWED) {
        factorMicros[person] = Ratings.factor(market.campaign, market.ratingMicros[person]);
      } else if (ownership == Population.Ownership.UNPAID
          || ownership == Population.Ownership.PROMISED) {
        perhapsReview(person, ownership == Population.Ownership.PROMISED, market.launchTime);
      }
    }
  }

  private void visit(int customer, long time) {
    Quote quote = seller.quote(customer);
    if (quote == null) {
      return;
    }
    long most = Limits.MAX_AMOUNT_MICROS;
    seller.hear(
        new View(
            time,
            market.campaign.productId(),
            market.ids.get(customer),
            Math.min(quote.priceMicros(), most),
            Math.min(quote.incentiveMicros(), most)));
    long reward =
        quote.paysForReview() ? quote.incentiveMicros() - tastes.reviewCostMicros(customer) : 0;
    long value = tastes.valueMicros(customer, this::countedAt);
    if (Math.addExact(value, reward) < quote.priceMicros()) {
      return;
    }
    owns[customer] = true;
    buyers++;
    influencers += quote.paysForReview() ? 1 : 0;
    incentiveMicros = Math.addExact(incentiveMicros, quote.incentiveMicros());
    long margin =
        Offer.marginMicros(
            quote.priceMicros(), quote.incentiveMicros(), market.campaign.costMicros());
    profitMicros = Math.addExact(profitMicros, margin);
    // The engine has no use for the amount paid, and a hub's price may be past the limit on it.
    seller.hear(
        new Purchase(
            time,
            market.campaign.productId(),
            market.ids.get(customer),
            "simulated-" + time,
            null,
            quote.incentiveMicros(),
            null,
            false));
    perhapsReview(customer, quote.paysForReview(), time);
  }

  private long countedAt(int friend) {
    if (owns[friend] || assumptions.outlook() == Trust.WAIT_AND_SEE) {
      return factorMicros[friend];
    }
    Quote theirs = seller.quote(friend);
    return theirs != null && theirs.expectsInfluence() ? Micros.ONE : 0;
  }

  private void perhapsReview(int owner, boolean paid, long time) {
    if (paid ? !draw.defaults[owner] : draw.reviewsUnpaid[owner]) {
      factorMicros[owner] = Ratings.factor(market.campaign, FIVE_STARS);
      seller.hear(
          new Review(
              time, market.campaign.productId(), market.ids.get(owner), FIVE_STARS, false, null));
    }
  }
}
