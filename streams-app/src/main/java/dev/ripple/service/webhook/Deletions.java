package dev.ripple.service.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads ahead of a target, to find the keys that have been deleted since. For one thread. */
final class Deletions implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long LONGEST_READ_MILLIS = 1000;

  /** The offsets of one partition that have been read, and each key's last deletion among them. */
  private static final class Stretch {
    final Map<String, Long> lastDeletions = new HashMap<>();
    final long from;
    long to;

    Stretch(long from) {
      this.from = from;
      this.to = from;
    }

    boolean deletes(Message message) {
      return lastDeletions.getOrDefault(message.key(), -1L) > message.offset();
    }
  }

  private final Map<TopicPartition, Stretch> stretches = new HashMap<>();
  private final Supplier<Consumer<byte[], byte[]>> connect;
  private @Nullable Consumer<byte[], byte[]> consumer;

  /** Connects at the first question, which most targets never have. */
  Deletions(Supplier<Consumer<byte[], byte[]>> connect) {
    this.connect = connect;
  }

  /** Whether a deletion of the message's key follows it. Empty if there is more to read first. */
  Optional<Boolean> follow(Message message) {
    Stretch stretch = stretches.get(message.partition());
    if (stretch == null || message.offset() < stretch.from || message.offset() > stretch.to) {
      stretch = new Stretch(message.offset());
      stretches.put(message.partition(), stretch);
    }
    boolean known = stretch.deletes(message) || readToEnd(message.partition(), stretch);
    return known ? Optional.of(stretch.deletes(message)) : Optional.empty();
  }

  /** Frees the memory, once the target has caught up. */
  void forget() {
    stretches.clear();
  }

  @Override
  public void close() {
    if (consumer != null) {
      consumer.close();
    }
  }

  private boolean readToEnd(TopicPartition partition, Stretch stretch) {
    if (consumer == null) {
      consumer = connect.get();
    }
    consumer.assign(List.of(partition));
    consumer.seek(partition, stretch.to);
    long end = Objects.requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
    long giveUp = Courier.now() + LONGEST_READ_MILLIS;
    while (stretch.to < end && Courier.now() < giveUp) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        if (record.value() == null && record.key() != null) {
          stretch.lastDeletions.put(new String(record.key(), UTF_8), record.offset());
        }
      }
      stretch.to = consumer.position(partition);
    }
    return stretch.to >= end;
  }
}
