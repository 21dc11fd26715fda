package dev.ripple.benchmarks.engine;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Valuation;
import java.util.List;

/** The heap that a campaign holds, facts and published offers included. */
final class Footprint {
  private Footprint() {}

  static void measure(List<Event> events, String productId, Measurements figures) {
    long ties =
        events.stream()
            .mapToLong(e -> e instanceof Friendship tie ? (tie.mutual() ? 2 : 1) : 0)
            .sum();
    long empty = Measurements.heapInUse();
    TimedPricer replay = new TimedPricer(events, productId);
    long first = Measurements.heapInUse();
    String second = productId + " again";
    for (Event event : events) {
      if (productId.equals(event.productId())) {
        replay.pricer().apply(forProduct(event, second));
      }
    }
    replay.publish();
    long both = Measurements.heapInUse();
    // Using the pricer here also keeps it on the heap until it has been measured.
    if (replay.pricer().productIds().size() != 2) {
      throw new IllegalStateException("the second campaign is not live");
    }
    figures
        .add("bytesPerTieFirstCampaign", (double) (first - empty) / (double) ties)
        .add("bytesPerTieFurtherCampaign", (double) (both - first) / (double) ties)
        .add(
            "bytesPerCustomerFurtherCampaign",
            (double) (both - first) / replay.status().openCustomers());
  }

  private static Event forProduct(Event event, String productId) {
    if (event instanceof Campaign terms) {
      return terms.toBuilder().productId(productId).build();
    }
    return event instanceof Valuation stated ? stated.withProductId(productId) : event;
  }
}
