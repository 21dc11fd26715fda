package dev.ripple.pricing.incentive;

import dev.ripple.pricing.Budget;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.IncentiveTotals;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.ProductFacts;
import java.util.Objects;
import java.util.function.IntConsumer;

/**
 * What one product's budget is bound to: its claims and its holds, kept in step with each other.
 */
public final class Commitments {
  private static final int NO_VERSION = -1;

  private final FactBook book;
  private final ProductFacts facts;
  private final Claims claims = new Claims();
  private final Holds holds = new Holds();
  private long now = Long.MIN_VALUE;
  private int termsVersion;

  public Commitments(FactBook book, ProductFacts facts) {
    this.book = book;
    this.facts = facts;
  }

  public Claims claims() {
    return claims;
  }

  public Holds holds() {
    return holds;
  }

  /** The time that deadlines are judged by. */
  public long now() {
    return now;
  }

  public void setNow(long time) {
    now = time;
  }

  /** The product must have had a campaign. */
  public Budget budget() {
    Campaign terms = Objects.requireNonNull(facts.terms());
    IncentiveTotals.Tally erased = facts.erasedClaims();
    return new Budget(
        terms.incentiveBudgetMicros(),
        holds.totalMicros(),
        claims.claimed(terms.currency(), erased).amountMicros(),
        erased.amountMicros(),
        terms.maxInfluencers(),
        claims.claimants() + erased.count() + holds.holdersWithoutClaim());
  }

  /** Sets what is held for a customer, and returns whether that is a change. */
  public boolean hold(String customerId, long micros) {
    if (holds.of(customerId) == micros) {
      return false;
    }
    holds.set(customerId, micros, claims.isClaimant(book.customers().node(customerId)));
    return true;
  }

  /** Reads a customer's orders and reviews again, and returns whether their claims changed. */
  public boolean update(int customer) {
    if (facts.terms() == null || !claims.update(customer, facts.holding(customer), facts, now)) {
      return false;
    }
    String customerId = book.graph().id(customer);
    holds.set(customerId, holds.of(customerId), claims.isClaimant(customer));
    return true;
  }

  /** Updates every claim if the terms that claims depend on are new. */
  public void followTerms(IntConsumer changedCustomer) {
    if (termsVersion != facts.claimTermsVersion()) {
      termsVersion = facts.claimTermsVersion();
      facts.forEachHolder(
          customer -> {
            if (update(customer)) {
              changedCustomer.accept(customer);
            }
          });
    }
  }

  /** Has the next {@link #followTerms} update every claim, whatever the terms. */
  public void distrust() {
    termsVersion = NO_VERSION;
  }

  /** Updates the claims whose deadlines have passed. */
  public void markOverdue(IntConsumer lateCustomer) {
    for (int late = claims.nextOverdue(now); late >= 0; late = claims.nextOverdue(now)) {
      update(late);
      lateCustomer.accept(late);
    }
  }
}
