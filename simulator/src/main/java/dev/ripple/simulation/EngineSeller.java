package dev.ripple.simulation;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Valuation;
import dev.ripple.pricing.View;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Quotes what the engine offers, and tells it of every purchase and review. */
final class EngineSeller implements Seller {
  private final Pricer pricer = new Pricer();
  private final Campaign terms;
  private final List<String> ids;
  private final Duration timeLimit;
  private final Forecast plan;

  EngineSeller(
      Campaign terms,
      List<Valuation> valuations,
      Population market,
      Draw draw,
      Assumptions assumptions) {
    pricer.throwOnFault();
    this.terms = terms;
    this.ids = market.ids;
    this.timeLimit = assumptions.timeLimit();
    pricer.advanceClock(market.launchTime);
    if (terms.influenceMicros() != 0) {
      draw.describeNetwork(pricer::apply);
    }
    Stream.of(market.optOuts, valuations, market.purchases, market.reviews)
        .forEach(events -> events.forEach(pricer::apply));
    long end = market.launchTime + 2 + assumptions.round().toMillis() * assumptions.visits();
    pricer.apply(
        terms.uncertain() ? terms.toBuilder().time(market.launchTime).endsAt(end).build() : terms);
    CampaignStatus status = pricer.solve(terms.productId(), Method.AUTO, timeLimit);
    plan = new Forecast(status.profitMicros(), status.status());
  }

  @Override
  public Forecast plan() {
    return plan;
  }

  @Override
  public @Nullable Quote quote(int customer) {
    Offer offer = offer(customer);
    Long price = offer == null ? null : offer.priceMicros();
    if (offer == null || price == null) {
      return null;
    }
    boolean paid = offer.action() == Offer.Action.INFLUENCE;
    Double chance = offer.chance();
    boolean buys = chance == null ? offer.action() != Offer.Action.NONE : chance > 0.5;
    boolean sways = buys && (paid || !terms.incentives());
    return new Quote(price, offer.incentiveMicros(), paid, sways);
  }

  @Nullable Offer offer(int customer) {
    return pricer.offer(terms.productId(), ids.get(customer)).orElse(null);
  }

  @Override
  public void hear(Event event) {
    if (terms.uncertain() || !(event instanceof View)) {
      pricer.apply(event);
    }
  }

  @Override
  public void reprice(long time) {
    pricer.advanceClock(time);
    pricer.reprice();
  }

  @Override
  public void search() {
    if (!pricer.status(terms.productId()).orElseThrow().settled()) {
      pricer.solve(terms.productId(), Method.AUTO, timeLimit);
    }
  }
}
