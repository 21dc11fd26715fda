package dev.ripple.pricing.uncertain.model;

import java.util.Map;

/**
 * What is known of a customer themselves.
 *
 * @param traits those that prices may go by
 * @param valuation what the seller has stated, or {@link #UNSTATED}
 * @param hasCompany whether they have a tie or a group
 */
public record Profile(Map<String, ?> traits, long valuation, boolean hasCompany) {
  public static final long UNSTATED = Long.MIN_VALUE;
  public static final Profile STRANGER = new Profile(Map.of(), UNSTATED, false);

  public boolean isStranger() {
    return valuation == UNSTATED && !hasCompany && traits.isEmpty();
  }
}
