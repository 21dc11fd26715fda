package dev.ripple.service.store;

import dev.ripple.service.format.ShardMessage.Undecoded;
import dev.ripple.service.route.EventDecoder;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Records that wait for the registry: a queue for each schema id, so that none holds up another.
 */
public final class SchemaQueues {
  private static final byte NAME_START = 'U';

  private final KeyValueStore<Bytes, byte[]> store;

  /** None is empty. The first has waited longest for a try. */
  private final Map<Bytes, Backlog> queues = new LinkedHashMap<>();

  public SchemaQueues(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
    Backlog.allStartingWith(store, NAME_START).forEach(queue -> queues.put(queue.name(), queue));
  }

  public boolean isEmpty() {
    return queues.isEmpty();
  }

  public void add(Undecoded record) {
    ByteBuffer id =
        Objects.requireNonNullElse(EventDecoder.schemaIdOf(record), ByteBuffer.allocate(0));
    byte[] name =
        ByteBuffer.allocate(2 + id.remaining())
            .put(NAME_START)
            .put((byte) id.remaining())
            .put(id)
            .array();
    queues.computeIfAbsent(Bytes.wrap(name), unused -> new Backlog(store, name)).add(record);
  }

  /** Offers the first record of each queue in turn, until one is taken; returns whether one was. */
  public boolean offerOne(Predicate<Undecoded> taker, Slice slice) {
    for (int left = queues.size(); left > 0; left--) {
      Backlog queue = queues.values().iterator().next();
      queues.remove(queue.name());
      boolean taken = taker.test((Undecoded) queue.first());
      if (taken) {
        queue.removeFirst();
      }
      if (!queue.isEmpty()) {
        queues.put(queue.name(), queue);
      }
      if (taken || slice.isOver()) {
        return taken;
      }
    }
    return false;
  }
}
