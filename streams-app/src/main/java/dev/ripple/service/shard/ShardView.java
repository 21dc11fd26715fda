package dev.ripple.service.shard;

import dev.ripple.avro.OfferUpdate;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.IncentiveTotals;
import dev.ripple.pricing.Pricer;
import dev.ripple.service.ledger.Ledger;
import dev.ripple.service.publish.Incentives;
import dev.ripple.service.publish.Offers;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One shard, for the length of one query.
 *
 * @param pricer a query may let it reprice early, and must change nothing else
 * @param ledger a query may only read it; a decision may change it
 * @param offers those last published, to be read only
 * @param incentives to be read only
 */
public record ShardView(
    Pricer pricer,
    Ledger ledger,
    Offers offers,
    Incentives incentives,
    BusyCustomers busy,
    BooleanSupplier caughtUp) {
  /**
   * A customer's offer, or null if they have none yet. One that is not on the topic has version 0.
   */
  public @Nullable OfferUpdate offer(String productId, String customerId) {
    return offers.find(productId, customerId);
  }

  /** Whether every event that has reached the shard is applied, but for {@link #busy} orders. */
  public boolean isCaughtUp() {
    return caughtUp.getAsBoolean();
  }

  /** The same, and none of those orders can use up the product's stock or discount budget. */
  public boolean knowsWhatIsLeft(String productId) {
    return isCaughtUp()
        && !(busy.holdOrdersFor(productId)
            && (pricer.incentives().limitsSales(productId)
                || pricer.campaign(productId).map(Campaign::discountBudgetMicros).isPresent()));
  }

  /** Whether the customer owns the product, and is not open to buy it again. */
  public boolean owns(String productId, String customerId) {
    return pricer.desk().closedUntil(productId, customerId).isPresent();
  }

  /**
   * A live campaign's status, for the topic, the API and the metrics alike. Its {@code settled} is
   * their {@code upToDate}: every event is applied, and the offers are final and published.
   */
  public CampaignStatus status(String productId) {
    CampaignStatus status = pricer.status(productId).orElseThrow();
    return status.withSettled(
        status.settled()
            && isCaughtUp()
            && !busy.holdOrdersFor(productId)
            && !pricer.publication().hasChanges(productId)
            && !pricer.learning().needsTotals(productId));
  }

  /**
   * The pricer's claims as everyone is told of them. One stays pending until the topic has it as
   * overdue, since until then its action may be on its way.
   */
  public List<Claim> confirmed(List<Claim> claims) {
    return claims.stream().map(incentives::confirmed).toList();
  }

  /** Whether the promotion in force has taken its {@code maxSales}. */
  public boolean isSoldOut(String productId) {
    return pricer
        .campaign(productId)
        .filter(terms -> pricer.incentives().salesLeft(terms) == 0)
        .isPresent();
  }

  /** How many of the {@link #confirmed} claims are overdue, in any promotion. */
  public long overdue(String productId) {
    return pricer.incentives().overdue(productId) == 0
        ? 0
        : confirmed(pricer.incentives().claims(productId)).stream()
            .filter(claim -> claim.state() == Claim.State.OVERDUE)
            .count();
  }

  /** The totals of the {@link #confirmed} claims of the promotion that these terms name. */
  public IncentiveTotals incentiveTotals(Campaign terms) {
    IncentiveTotals totals = pricer.incentives().totals(terms);
    if (totals.overdue().count() == 0) {
      return totals;
    }
    List<Claim> claims =
        confirmed(pricer.incentives().claims(terms.productId())).stream()
            .filter(
                claim ->
                    claim.currency().equals(terms.currency())
                        && claim.promotionId().equals(terms.promotion()))
            .toList();
    return totals
        .withPending(tally(claims, Claim.State.PENDING, Claim::amountMicros))
        .withOverdue(tally(claims, Claim.State.OVERDUE, Claim::amountMicros))
        .withLostMicros(tally(claims, Claim.State.OVERDUE, Claim::atCheckoutMicros).amountMicros());
  }

  private static IncentiveTotals.Tally tally(
      List<Claim> claims, Claim.State state, ToLongFunction<Claim> micros) {
    long[] amounts =
        claims.stream().filter(claim -> claim.state() == state).mapToLong(micros).toArray();
    long sum = 0;
    for (long amount : amounts) {
      sum += Math.min(amount, Long.MAX_VALUE - sum);
    }
    return new IncentiveTotals.Tally(amounts.length, sum);
  }
}
