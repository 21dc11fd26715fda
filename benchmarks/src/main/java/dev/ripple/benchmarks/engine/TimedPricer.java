package dev.ripple.benchmarks.engine;

import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Pricer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One campaign in a pricer, followed event by event through the public API. */
final class TimedPricer implements ChangeListener {
  private final Pricer pricer = new Pricer();
  private final String productId;
  private long reported;

  /** Loads the events, settles the campaign and reads out its first offers. */
  TimedPricer(Iterable<Event> events, String productId) {
    this.productId = productId;
    pricer.throwOnFault();
    events.forEach(pricer::apply);
    pricer.solve(productId, Method.AUTO, Duration.ofSeconds(10));
    pricer.drainChanges(Integer.MAX_VALUE, this);
    reported = 0;
  }

  Pricer pricer() {
    return pricer;
  }

  CampaignStatus status() {
    return pricer.status(productId).orElseThrow();
  }

  /** The offers and withdrawals that updates have caused. */
  long reported() {
    return reported;
  }

  /** The nanoseconds of each update, with the reading out of its changed offers; sorted. */
  long[] time(List<Event> updates) {
    long[] nanos = new long[updates.size()];
    long last = System.nanoTime();
    for (int at = 0; at < nanos.length; at++) {
      pricer.apply(updates.get(at));
      pricer.reprice();
      pricer.drainChanges(Integer.MAX_VALUE, this);
      long now = System.nanoTime();
      nanos[at] = now - last;
      last = now;
    }
    Arrays.sort(nanos);
    return nanos;
  }

  /** The status and every action, small enough to keep after the pricer is gone. */
  EngineAnswer outcome() {
    Map<String, Offer.Action> actions = new HashMap<>();
    pricer.offers(productId).forEach(offer -> actions.put(offer.customerId(), offer.action()));
    return new EngineAnswer(status(), actions);
  }

  @Override
  public void offerChanged(Offer offer) {
    reported++;
  }

  @Override
  public void offerWithdrawn(String productId, String customerId) {
    reported++;
  }
}
