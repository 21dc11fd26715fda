package dev.ripple.simulation;

/**
 * What a customer is shown.
 *
 * @param paysForReview whether the incentive is on offer, even if it is zero
 * @param expectsInfluence whether the seller counts on this customer to buy and sway their friends
 */
public record Quote(
    long priceMicros, long incentiveMicros, boolean paysForReview, boolean expectsInfluence) {
  /** A price and nothing else. */
  public static Quote of(long priceMicros) {
    return new Quote(priceMicros, 0, false, false);
  }
}
