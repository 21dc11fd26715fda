package dev.ripple.simulation;

import org.jspecify.annotations.Nullable;

/** Keeps to the offers made at launch, whatever happens. */
final class SinglePriceSeller implements Seller {
  private final Forecast plan;
  private final @Nullable Quote[] quotes;

  SinglePriceSeller(Seller atLaunch, Population market) {
    plan = atLaunch.plan();
    quotes = new Quote[market.ids.size()];
    market.openNumbers().forEach(customer -> quotes[customer] = atLaunch.quote(customer));
  }

  @Override
  public Forecast plan() {
    return plan;
  }

  @Override
  public @Nullable Quote quote(int customer) {
    return quotes[customer];
  }
}
