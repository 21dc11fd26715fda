package dev.ripple.simulation;

/**
 * What a customer is shown.
 *
 * @param paysForReview whether the incentive is on offer, even if it is zero
 * @param expectsInfluence whether the seller counts on this customer to buy and sway their friends
 */
record Quote(
    long priceMicros, long incentiveMicros, boolean paysForReview, boolean expectsInfluence) {}
