package dev.ripple.integration;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.Micros;
import dev.ripple.simulation.Quote;
import dev.ripple.simulation.Seller;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

/** Asks whole prices at random, and keeps the events that come of it. */
final class RandomSeller implements Seller {
  final List<Event> events = new ArrayList<>();
  private final IntSupplier prices;

  RandomSeller(IntSupplier prices) {
    this.prices = prices;
  }

  @Override
  public Quote quote(String customerId) {
    return Quote.of(prices.getAsInt() * Micros.ONE);
  }

  @Override
  public void hear(List<Event> heard) {
    events.addAll(heard);
  }
}
