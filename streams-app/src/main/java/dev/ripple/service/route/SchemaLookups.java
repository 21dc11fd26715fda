package dev.ripple.service.route;

import dev.ripple.pricing.kind.Kind;
import dev.ripple.serde.RegistryException;
import dev.ripple.service.format.Origin;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps calls to the registry off the stream thread, where a long one would abort the transaction.
 * A schema id that has been read once is in the serde's cache, and is read on the caller's thread.
 */
final class SchemaLookups {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaLookups.class);
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final long RETRY_AFTER_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int MOST_LOOKUPS = 256;

  /** The registry may resolve one id differently for each topic's subject. */
  private record SchemaKey(Kind kind, ByteBuffer id) {}

  private final Executor background;
  private final Set<SchemaKey> cached = ConcurrentHashMap.newKeySet();
  private final Map<SchemaKey, Lookup> lookups = new HashMap<>();
  private long impatientUntil = System.nanoTime();
  private long silentUntil = System.nanoTime();

  SchemaLookups(Executor background) {
    this.background = background;
  }

  /** What {@code reading} gives or throws; null while the registry has not given the schema. */
  @Nullable IndexedRecord read(
      @Nullable ByteBuffer schemaId,
      Origin origin,
      boolean mayWait,
      Supplier<IndexedRecord> reading) {
    SchemaKey schema = schemaId == null ? null : new SchemaKey(origin.kind(), schemaId);
    try {
      return schema == null || cached.contains(schema)
          ? reading.get()
          : lookUp(schema, origin, mayWait, reading);
    } catch (RegistryException e) {
      if (schema != null) {
        cached.remove(schema);
      }
      return null;
    }
  }

  private synchronized @Nullable IndexedRecord lookUp(
      SchemaKey schema, Origin origin, boolean mayWait, Supplier<IndexedRecord> reading) {
    lookups.values().removeIf(Lookup::isStale);
    Lookup lookup = lookups.get(schema);
    if (lookup == null && lookups.size() < MOST_LOOKUPS) {
      lookup = new Lookup(origin);
      lookups.put(schema, lookup);
      start(lookup, schema, reading);
      if (mayWait) {
        await(lookup);
      }
    }
    if (lookup == null || !lookup.origin.equals(origin) || lookup.ended.getCount() > 0) {
      return null;
    }
    if (lookup.failure instanceof RegistryException failure) {
      warn(origin, failure.getMessage());
    } else {
      lookups.remove(schema);
    }
    if (lookup.failure != null) {
      throw lookup.failure;
    }
    return lookup.record;
  }

  private void start(Lookup lookup, SchemaKey schema, Supplier<IndexedRecord> reading) {
    background.execute(
        () -> {
          try {
            lookup.record = reading.get();
            cached.add(schema);
          } catch (RuntimeException e) {
            lookup.failure = e;
          } finally {
            lookup.endedAt = System.nanoTime();
            lookup.ended.countDown();
          }
        });
  }

  /** A registry that is away is not waited for again at once, whatever the schema. */
  private void await(Lookup lookup) {
    long now = System.nanoTime();
    if (now - impatientUntil < 0) {
      return;
    }
    try {
      if (!lookup.ended.await(PATIENCE_NANOS, TimeUnit.NANOSECONDS)) {
        warn(lookup.origin, "the registry is slow");
        impatientUntil = now + PAUSE_NANOS;
      } else if (lookup.failure instanceof RegistryException failure && failure.isOutage()) {
        impatientUntil = now + PAUSE_NANOS;
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private void warn(Origin origin, @Nullable String reason) {
    long now = System.nanoTime();
    if (now - silentUntil >= 0) {
      silentUntil = now + PAUSE_NANOS;
      LOG.warn("Records of {} wait for their schema: {}", origin.kind().label(), reason);
    }
  }

  /** The reading of one record. Others of its schema wait for it, but its faults are its own. */
  private static final class Lookup {
    final Origin origin;
    final CountDownLatch ended = new CountDownLatch(1);
    volatile @Nullable IndexedRecord record;
    volatile @Nullable RuntimeException failure;
    volatile long endedAt;

    Lookup(Origin origin) {
      this.origin = origin;
    }

    boolean isStale() {
      return ended.getCount() == 0 && System.nanoTime() - endedAt > RETRY_AFTER_NANOS;
    }
  }
}
