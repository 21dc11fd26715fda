package dev.ripple.service.store;

import java.util.Locale;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;

/** The stores of a shard. Each is RocksDB, with a compacted changelog of one partition a shard. */
public enum ShardStore {
  /** The latest fact under each key. */
  FACTS,
  /** What the output topics hold. */
  PUBLISHED,
  /** Events that have arrived and cannot be applied yet. Empty in normal running. */
  BACKLOG;

  public String storeName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The name that Kafka Streams gives the changelog. */
  public String changelog(String applicationId) {
    return applicationId + "-" + storeName() + "-changelog";
  }

  public KeyValueStore<Bytes, byte[]> in(ProcessorContext<?, ?> context) {
    return context.getStateStore(storeName());
  }
}
