package dev.ripple.pricing;

/**
 * Receives every change to what a {@link Pricer} knows. Passing the surviving facts to {@link
 * dev.ripple.pricing.facts.FactBook#restore}, in any order, rebuilds the same state.
 */
public interface FactLog {
  void put(FactKey key, Fact fact);

  void delete(FactKey key);
}
