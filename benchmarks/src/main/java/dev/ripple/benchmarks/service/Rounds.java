package dev.ripple.benchmarks.service;

import dev.ripple.benchmarks.UpdateMix;
import dev.ripple.input.avro.EventRecords;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Purchase;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Rounds of the update mix. Each round's purchases are refunded, or soon all would be owners. */
final class Rounds {
  private final List<Event> scenario;
  private final String productId;
  private final List<Event> history;
  private long time;
  private int seed;

  Rounds(List<Event> scenario, String productId) {
    this.scenario = scenario;
    this.productId = productId;
    this.history = new ArrayList<>(scenario);
    this.time = scenario.stream().mapToLong(Event::time).max().orElseThrow();
  }

  /** The scenario and every event made since. */
  List<Event> history() {
    return history;
  }

  List<Event> next(int size) {
    return dated(UpdateMix.of(scenario, productId, size, ++seed));
  }

  List<Event> refundsOf(List<Event> round) {
    List<Event> refunds = new ArrayList<>();
    for (Event event : round) {
      if (event instanceof Purchase order) {
        refunds.add(
            new Purchase(0, productId, order.customerId(), order.orderId(), null, 0, null, true));
      }
    }
    return dated(refunds);
  }

  private List<Event> dated(List<Event> events) {
    List<Event> dated = new ArrayList<>();
    for (Event event : events) {
      SpecificRecord record = EventRecords.toRecord(event);
      record.put(record.getSchema().getField("time").pos(), Instant.ofEpochMilli(++time));
      dated.add(EventRecords.toEvent(record));
    }
    history.addAll(dated);
    return dated;
  }
}
