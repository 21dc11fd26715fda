package dev.ripple.pricing.engine;

import dev.ripple.pricing.Budget;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.IncentiveTotals;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.facts.Holding;
import dev.ripple.pricing.facts.ProductFacts;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.incentive.Claims;
import dev.ripple.pricing.offer.Quotes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a product's incentives have cost, and what came of them. */
public final class IncentiveReport {
  private IncentiveReport() {}

  public static IncentiveTotals totals(Product product) {
    Claims claims = product.commitments().claims();
    String currency = Objects.requireNonNull(product.facts().terms()).currency();
    CampaignStatus status = product.isLive() ? product.status() : null;
    return new IncentiveTotals(
        status == null
            ? new IncentiveTotals.Tally(0, 0)
            : new IncentiveTotals.Tally(status.influencers(), status.incentiveSpendMicros()),
        claims.claimed(currency, product.facts().erasedClaims()),
        claims.tally(Claim.State.PENDING, currency),
        claims.tally(Claim.State.FULFILLED, currency),
        claims.tally(Claim.State.OVERDUE, currency),
        claims.tally(Claim.State.LATE, currency),
        claims.tally(Claim.State.CANCELLED, currency),
        valueAtRisk(product));
  }

  /** What the status says of limits that are exceeded; null if none is. */
  static @Nullable String excess(Budget budget, String currency) {
    List<String> parts = new ArrayList<>();
    if (budget.overspentMicros() > 0) {
      parts.add(
          "incentiveBudget by "
              + Micros.toDecimal(budget.overspentMicros(), currency).toPlainString()
              + " "
              + currency);
    }
    if (budget.influencersOver() > 0) {
      parts.add("maxInfluencers by " + budget.influencersOver());
    }
    return parts.isEmpty()
        ? null
        : "the incentives held and spent are over "
            + String.join(" and ", parts)
            + ": the limit was lowered, or orders claimed with no coupon that was held for them";
  }

  /** The first orders of friends whom the owner influences and who bought later, oldest first. */
  public static List<Purchase> followers(ProductFacts facts, SocialGraph graph, int owner) {
    Purchase own = firstOrder(facts, owner);
    if (own == null) {
      return List.of();
    }
    List<Purchase> later = new ArrayList<>();
    int[] row = graph.links().row(owner);
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(owner); at += 2) {
      Purchase order = graph.strength(row[at + 1]) > 0 ? firstOrder(facts, row[at]) : null;
      if (order != null && order.time() > own.time()) {
        later.add(order);
      }
    }
    later.sort(Comparator.comparingLong(Purchase::time).thenComparing(Purchase::customerId));
    return List.copyOf(later);
  }

  /** With incentives off an owner influences unpaid, so a missed review takes nothing away. */
  private static long valueAtRisk(Product product) {
    Quotes quotes = product.quotes();
    Campaign terms = product.facts().terms();
    return quotes == null || terms == null || !terms.incentives()
        ? 0
        : product
            .commitments()
            .claims()
            .pendingCustomers()
            .mapToLong(quotes::effectThroughTies)
            .sum();
  }

  private static @Nullable Purchase firstOrder(ProductFacts facts, int customer) {
    Holding holding = facts.holding(customer);
    return holding == null
        ? null
        : holding.orders().stream().filter(order -> !order.refunded()).findFirst().orElse(null);
  }
}
