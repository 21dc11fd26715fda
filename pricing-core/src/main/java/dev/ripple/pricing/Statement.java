package dev.ripple.pricing;

/** What a user tells Ripple: an event with a time of its own, or one that had none. */
public sealed interface Statement permits Event, Undated {
  /** The event, with the time that it was sent if it had none. */
  Event event();
}
