package dev.ripple.pricing.facts;

import dev.ripple.pricing.Fact;
import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.FactLog;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Passes changes on to the log. Without one it builds no keys. */
final class FactJournal {
  private final @Nullable FactLog log;
  private boolean restoring;

  FactJournal(@Nullable FactLog log) {
    this.log = log;
  }

  void setRestoring(boolean restoring) {
    this.restoring = restoring;
  }

  boolean isRestoring() {
    return restoring;
  }

  boolean isOn() {
    return log != null && !restoring;
  }

  void put(Fact fact, FactKey.Kind kind, String... ids) {
    if (log != null && !restoring) {
      log.put(FactKey.of(kind, ids), fact);
    }
  }

  void put(Fact fact, Supplier<FactKey> key) {
    if (log != null && !restoring) {
      log.put(key.get(), fact);
    }
  }

  void delete(FactKey.Kind kind, String... ids) {
    delete(FactKey.of(kind, ids));
  }

  void delete(FactKey key) {
    if (log != null && !restoring) {
      log.delete(key);
    }
  }
}
