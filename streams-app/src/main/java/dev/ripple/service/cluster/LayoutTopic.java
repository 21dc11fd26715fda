package dev.ripple.service.cluster;

import dev.ripple.service.ServiceException;
import dev.ripple.service.Topics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** Reads and writes a market's {@link Layout}. Thread-safe. */
public final class LayoutTopic {
  private static final byte[] KEY = "layout".getBytes(StandardCharsets.UTF_8);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private record Reading(Uuid topicId, long end, Optional<Layout> layout) {}

  private final Cluster cluster;
  private final Topics names;
  private final TopicPartition partition;
  private volatile @Nullable Reading last;

  public LayoutTopic(Cluster cluster, Topics names) {
    this.cluster = cluster;
    this.names = names;
    this.partition = new TopicPartition(names.layout(), 0);
  }

  /**
   * The present layout, or empty if the service has never started on these topics. It reads the
   * records only if the topic has changed since the last call.
   */
  public Optional<Layout> read() {
    TopicDescription topic = cluster.describe(List.of(names.layout())).get(names.layout());
    if (topic == null) {
      return Optional.empty();
    }
    long end =
        Objects.requireNonNull(
            cluster.ends(List.of(partition), IsolationLevel.READ_COMMITTED).get(partition));
    Reading reading = last;
    if (reading == null || reading.end != end || !reading.topicId.equals(topic.topicId())) {
      reading = new Reading(topic.topicId(), end, readUpTo(end));
      last = reading;
    }
    return reading.layout;
  }

  void write(Layout layout) {
    byte[] text = layout.toText().getBytes(StandardCharsets.UTF_8);
    Cluster.await(
        "write to " + names.layout(),
        cluster.producer().send(new ProducerRecord<>(names.layout(), 0, KEY, text)));
  }

  private Optional<Layout> readUpTo(long end) {
    byte[] text = null;
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.newConsumer(100)) {
      consumer.assign(List.of(partition));
      long giveUp = System.nanoTime() + PATIENCE.toNanos();
      while (consumer.position(partition) < end) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          text = record.value();
        }
        if (System.nanoTime() - giveUp > 0) {
          throw new ServiceException(
              "Kafka did not deliver the records of " + names.layout() + ".");
        }
      }
    } catch (KafkaException e) {
      throw Cluster.failure("read " + names.layout(), e);
    }
    return Optional.ofNullable(text)
        .map(bytes -> Layout.parse(new String(bytes, StandardCharsets.UTF_8), names));
  }
}
