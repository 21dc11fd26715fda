package dev.ripple.service.shard;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.Fact;
import dev.ripple.pricing.Limits;
import dev.ripple.pricing.View;
import dev.ripple.pricing.kind.Events;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Keeps an event that is dated ahead from outranking what is said after it. Such an event keeps its
 * time, so that those of one clock stay in order. Until that time, a correction or an erasure is
 * dated just after it.
 */
final class FastClocks {
  /** Less than this is the usual difference between a producer's clock and a broker's. */
  private static final long NOTICED_MILLIS = 1000;

  /** What is dated from {@code since} on was said after the event of this {@code time}. */
  private record Ahead(List<String> key, long time, long since) {}

  private final Map<List<String>, Ahead> byKey = new HashMap<>();
  private final PriorityQueue<Ahead> soonestFirst =
      new PriorityQueue<>(Comparator.comparingLong(Ahead::time));

  /** After a restart. Earlier releases stored events that were up to 30 days ahead. */
  void restore(Fact fact, long now) {
    Fact stated = fact instanceof Fact.RedactedGroup redacted ? redacted.group() : fact;
    if (stated instanceof Event event && event.time() > now + NOTICED_MILLIS) {
      note(event, now - Limits.MAX_TIME_AHEAD.toMillis());
    }
  }

  /** The event, at the time at which it is to be applied. */
  Event place(Event event, long arrivedAt) {
    while (!soonestFirst.isEmpty() && soonestFirst.element().time < arrivedAt) {
      Ahead passed = soonestFirst.remove();
      byKey.remove(passed.key, passed);
    }
    if (event.time() > arrivedAt + NOTICED_MILLIS && !Events.isErasure(event)) {
      note(event, arrivedAt - NOTICED_MILLIS);
      return event;
    }
    if (byKey.isEmpty()) {
      return event;
    }
    long time = event.time();
    for (List<String> key : Events.isErasure(event) ? erasureKeys(event) : factKeys(event)) {
      Ahead ahead = byKey.get(key);
      time = ahead != null && event.time() >= ahead.since ? Math.max(time, ahead.time + 1) : time;
    }
    Event placed = Events.at(time, event);
    if (time != event.time() && !Events.isErasure(event)) {
      note(placed, event.time() + 1);
    }
    return placed;
  }

  private void note(Event event, long since) {
    for (List<List<String>> keys : List.of(factKeys(event), erasureKeys(event))) {
      for (List<String> key : keys) {
        Ahead known = byKey.get(key);
        if (known == null || known.time < event.time()) {
          Ahead ahead = new Ahead(key, event.time(), since);
          byKey.put(key, ahead);
          soonestFirst.add(ahead);
        }
      }
    }
  }

  /** A view replaces no other. */
  private static List<List<String>> factKeys(Event event) {
    return event instanceof View
        ? List.of()
        : Events.parts(event).stream().map(Events::key).toList();
  }

  private static List<List<String>> erasureKeys(Event event) {
    return Events.customerIds(event).stream().map(List::of).toList();
  }
}
