package dev.ripple.pricing;

import io.soabase.recordbuilder.core.RecordBuilder;

/** {@code from} influences {@code to}; if mutual, the event states both directions. */
@RecordBuilder
public record Friendship(
    long time, String from, String to, long strengthMicros, boolean mutual, boolean removed)
    implements Event, FriendshipBuilder.With {
  public Friendship {
    Limits.requireTime(time);
    Limits.requireId("from", from);
    Limits.requireId("to", to);
    Limits.requireWithin("strength", strengthMicros, Limits.MAX_STRENGTH_MICROS);
    if (from.equals(to)) {
      throw new InvalidEventException(
          "to", to, "it must differ from \"from\": nobody influences themselves");
    }
  }
}
