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
import dev.ripple.pricing.incentive.Commitments;
import dev.ripple.pricing.offer.Quotes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What each product's incentives hold, what they have cost, and what came of them. */
public record IncentiveAccounts(Catalogue catalogue) {
  /**
   * Sets aside so much of the budget, and a place among the influencers, for a customer whose
   * coupon is out; 0 frees both. Nobody else is offered what is held. Holds are not logged: give
   * them again after a restart. Call {@code reprice} next.
   */
  public void hold(String productId, String customerId, long micros) {
    if (micros < 0) {
      throw new IllegalArgumentException("A hold of " + micros + " millionths is negative");
    }
    Product product = catalogue.product(productId);
    if (product.commitments().hold(customerId, micros)) {
      product.updateAllowance();
      if (node(customerId) >= 0) {
        product.customerChanged(node(customerId));
      }
    }
  }

  /** What is held for each customer who has a hold. */
  public Map<String, Long> holds(String productId) {
    return commitments(productId).map(all -> all.holds().all()).orElse(Map.of());
  }

  /** Empty if the product never had a campaign. */
  public Optional<Budget> budget(String productId) {
    return catalogue.withTerms(productId).map(product -> product.commitments().budget());
  }

  /** Every claim on the product, by customer and order. */
  public List<Claim> claims(String productId) {
    return commitments(productId).map(all -> all.claims().all()).orElse(List.of());
  }

  /** The customer's claims on the product, oldest first. */
  public List<Claim> claims(String productId, String customerId) {
    return commitments(productId).map(all -> all.claims().of(node(customerId))).orElse(List.of());
  }

  /** Empty if the product never had a campaign. */
  public Optional<IncentiveTotals> totals(String productId) {
    return catalogue.withTerms(productId).map(IncentiveAccounts::totals);
  }

  private static IncentiveTotals totals(Product product) {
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

  /** The status, with a note of any limit that is exceeded. */
  static CampaignStatus notingExcess(CampaignStatus status, Budget budget) {
    String currency = status.currency();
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
        ? status
        : status.noting(
            "the incentives held and spent are over "
                + String.join(" and ", parts)
                + ": the limit was lowered, or orders claimed with no coupon that was held for them");
  }

  /** The first orders of friends whom the owner influences and who bought later, oldest first. */
  public List<Purchase> followers(String productId, String customerId) {
    SocialGraph graph = catalogue.book().graph();
    int owner = node(customerId);
    ProductFacts facts = catalogue.find(productId).map(Product::facts).orElse(null);
    Purchase own = facts == null ? null : firstOrder(facts, owner);
    if (facts == null || own == null) {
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

  private Optional<Commitments> commitments(String productId) {
    return catalogue.find(productId).map(Product::commitments);
  }

  private int node(String customerId) {
    return catalogue.book().customers().node(customerId);
  }
}
