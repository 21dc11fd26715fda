package dev.ripple.simulation;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Asks each customer's value today, if that covers the cost. It reads the value off a sequential
 * campaign, whose offers count owners alone, and ignores whom that campaign would serve.
 */
final class TodaysValueSeller implements Seller {
  private final EngineSeller engine;
  private final Campaign terms;
  private final long minorUnit;
  private final Set<Integer> optedOut;
  private final Forecast plan;

  TodaysValueSeller(EngineSeller engine, Population market) {
    this.engine = engine;
    terms = market.campaign;
    minorUnit = Micros.minorUnit(terms.currency());
    optedOut = market.optedOutNumbers();
    long profit = market.openNumbers().mapToLong(this::plannedMargin).reduce(0, Math::addExact);
    plan = new Forecast(profit, CampaignStatus.Status.OPTIMAL);
  }

  @Override
  public Forecast plan() {
    return plan;
  }

  @Override
  public @Nullable Quote quote(int customer) {
    Long list = terms.listPriceMicros();
    if (optedOut.contains(customer)) {
      Quote open = engine.quote(customer);
      return open == null ? null : new Quote(open.priceMicros(), 0, false, false);
    }
    Offer offer = engine.offer(customer);
    if (offer != null) {
      long value = offer.valueMicros();
      long price = list == null ? value : Math.min(value, list);
      if (price >= terms.floorPriceMicros() && rounded(price) >= terms.costMicros()) {
        return new Quote(rounded(price), 0, false, true);
      }
    }
    return list == null ? null : new Quote(rounded(list), 0, false, false);
  }

  @Override
  public void hear(Event event) {
    engine.hear(event);
  }

  @Override
  public void reprice(long time) {
    engine.reprice(time);
  }

  private long plannedMargin(int customer) {
    Quote quote = quote(customer);
    return quote != null && quote.expectsInfluence()
        ? Offer.marginMicros(quote.priceMicros(), 0, terms.costMicros())
        : 0;
  }

  private long rounded(long price) {
    return Micros.roundDown(price, minorUnit);
  }
}
