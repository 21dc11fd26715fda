package dev.ripple.service.client;

import dev.ripple.serde.RegistryException;
import dev.ripple.service.ServiceException;
import dev.ripple.service.cluster.Cluster;
import dev.ripple.service.record.OutputKeys;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.Deserializer;

/** The committed records of one output topic, from its beginning. For one thread. */
public final class Feed<T> implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);

  /** Longer than a dead instance's transaction stays open. */
  private static final Duration LONGEST_STALL = Duration.ofSeconds(90);

  private final Cluster cluster;
  private final String topic;
  private final Deserializer<T> values;
  private final Function<String, List<String>> idsOfKey;
  private final List<TopicPartition> partitions;
  private final KafkaConsumer<byte[], byte[]> consumer;

  Feed(
      Cluster cluster,
      String topic,
      Deserializer<T> values,
      Function<String, List<String>> idsOfKey) {
    this.cluster = cluster;
    this.topic = topic;
    this.values = values;
    this.idsOfKey = idsOfKey;
    this.partitions = cluster.partitions(List.of(topic));
    this.consumer = cluster.newConsumer(10_000);
    consumer.assign(partitions);
  }

  /** Reads to the topic's present end, and gives the latest value of each key that is left. */
  public List<T> catchUp() {
    Map<Object, T> latest = new LinkedHashMap<>();
    readToEnd(
        change -> {
          // As text, since lists of similar ids have colliding hash codes.
          Object key =
              change.ids().isEmpty()
                  ? new Object()
                  : OutputKeys.of(change.ids().toArray(String[]::new));
          if (change.value() == null) {
            latest.remove(key);
          } else {
            latest.put(key, change.value());
          }
        });
    return new ArrayList<>(latest.values());
  }

  /** Reads to the topic's present end, and gives every record on the way. */
  public List<Change<T>> drain() {
    List<Change<T>> changes = new ArrayList<>();
    readToEnd(changes::add);
    return changes;
  }

  /** Passes over all that the topic holds now, without reading it. */
  public void skipToEnd() {
    cluster.ends(partitions, IsolationLevel.READ_COMMITTED).forEach(consumer::seek);
  }

  /** The next records, or none if none comes in this time. */
  public List<Change<T>> poll(Duration patience) {
    List<Change<T>> changes = new ArrayList<>();
    try {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(patience)) {
        changes.add(
            new Change<>(
                record.key() == null
                    ? List.of()
                    : idsOfKey.apply(new String(record.key(), StandardCharsets.UTF_8)),
                record.value() == null
                    ? null
                    : values.deserialize(topic, record.headers(), record.value()),
                record.timestamp()));
      }
    } catch (InterruptException e) {
      throw e;
    } catch (RegistryException e) {
      throw new ServiceException(String.valueOf(e.getMessage()), e);
    } catch (KafkaException e) {
      throw Cluster.failure("read " + topic, e);
    }
    return changes;
  }

  @Override
  public void close() {
    consumer.close();
  }

  private void readToEnd(Consumer<Change<T>> reader) {
    Map<TopicPartition, Long> ends = cluster.ends(partitions, IsolationLevel.READ_UNCOMMITTED);
    long progressAt = System.nanoTime();
    try {
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        List<Change<T>> changes = poll(POLL);
        changes.forEach(reader);
        if (!changes.isEmpty()) {
          progressAt = System.nanoTime();
        } else if (System.nanoTime() - progressAt > LONGEST_STALL.toNanos()) {
          throw new ServiceException(
              "Could not read "
                  + topic
                  + " to its end: Kafka is away, or a transaction stays open.");
        }
      }
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      throw Cluster.failure("read " + topic, e);
    }
  }
}
