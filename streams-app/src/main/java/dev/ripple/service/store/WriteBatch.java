package dev.ripple.service.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Collects writes to a store. RocksDB takes a sorted batch in half the time of its single writes.
 */
public final class WriteBatch {
  private final KeyValueStore<Bytes, byte[]> store;
  private final List<KeyValue<Bytes, byte[]>> writes = new ArrayList<>();

  public WriteBatch(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  /** A null value deletes. */
  public void put(Bytes key, byte @Nullable [] value) {
    writes.add(KeyValue.pair(key, value));
  }

  public void flush() {
    if (!writes.isEmpty()) {
      // The sort is stable, so the last write to a key stays last.
      writes.sort((one, other) -> Arrays.compareUnsigned(one.key.get(), other.key.get()));
      store.putAll(writes);
      writes.clear();
    }
  }
}
