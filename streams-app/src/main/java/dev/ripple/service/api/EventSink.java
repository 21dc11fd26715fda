package dev.ripple.service.api;

import dev.ripple.pricing.Statement;
import java.util.List;

/** Where posted events go. Called from many threads. */
@FunctionalInterface
public interface EventSink {
  /**
   * Returns once Kafka has every event. After an {@link dev.ripple.pricing.InvalidEventException}
   * none has been sent; after any other, some may have been.
   */
  void send(List<Statement> events);
}
