package dev.ripple.benchmarks.service;

import dev.ripple.benchmarks.UpdateMix;
import dev.ripple.input.avro.EventRecords;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Purchase;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Rounds of the update mix. Each round's purchases are refunded, or soon all would be owners. */
final class Rounds {
  /** Each event is a millisecond after the last, and none may get ahead of the clock. */
  private static final long HEAD_START = Duration.ofDays(1).toMillis();

  private final List<Event> scenario;
  private final String productId;
  private final List<Event> history;
  private long time;
  private int seed;

  Rounds(List<Event> scenario, String productId) {
    this.scenario =
        scenario.stream().map(event -> at(Math.max(0, event.time() - HEAD_START), event)).toList();
    this.productId = productId;
    this.history = new ArrayList<>(this.scenario);
    this.time = history.stream().mapToLong(Event::time).max().orElseThrow();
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
        refunds.add(order.withRefunded(true));
      }
    }
    return dated(refunds);
  }

  private List<Event> dated(List<Event> events) {
    List<Event> dated = events.stream().map(event -> at(++time, event)).toList();
    history.addAll(dated);
    return dated;
  }

  private static Event at(long time, Event event) {
    SpecificRecord record = EventRecords.toRecord(event);
    record.put(record.getSchema().getField("time").pos(), Instant.ofEpochMilli(time));
    return EventRecords.toEvent(record);
  }
}
