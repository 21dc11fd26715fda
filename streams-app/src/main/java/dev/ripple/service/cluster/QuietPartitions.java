package dev.ripple.service.cluster;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Lets Kafka compact the partitions that nothing writes to. It compacts only closed segments, and
 * closes one only when a record arrives, so erased values would stay there for ever. The record
 * that is written here is aborted, and no reader of committed records sees it.
 */
final class QuietPartitions {
  private static final Duration LONGEST_INTERVAL = Duration.ofMinutes(10);

  /** As for the stream: after a crash, readers wait this long. */
  private static final int TRANSACTION_MILLIS = 10_000;

  private final TopicSettings config;
  private final Cluster cluster;
  private long lookedAt = System.currentTimeMillis();

  QuietPartitions(TopicSettings config, Cluster cluster) {
    this.config = config;
    this.cluster = cluster;
  }

  /** Each instance sees to the partitions that have its shards' numbers. */
  void closeSegmentsIfDue(Set<Integer> shards) {
    long now = System.currentTimeMillis();
    long deadline = config.compactionDeadline().toMillis();
    if (shards.isEmpty() || now - lookedAt < Math.min(deadline, LONGEST_INTERVAL.toMillis())) {
      return;
    }
    lookedAt = now;
    List<TopicPartition> own =
        cluster.partitions(config.compactedFacts()).stream()
            .filter(one -> shards.contains(one.partition() % config.shards()))
            .toList();
    List<TopicPartition> quiet = withOnlyRecordsBefore(now - deadline, own);
    if (!quiet.isEmpty()) {
      writeAndAbort(quiet, config.applicationId() + "-compaction-" + Collections.min(shards));
    }
  }

  private List<TopicPartition> withOnlyRecordsBefore(long time, List<TopicPartition> partitions) {
    Map<TopicPartition, OffsetSpec> firstSince = new HashMap<>();
    cluster
        .ends(partitions, IsolationLevel.READ_UNCOMMITTED)
        .forEach(
            (partition, end) -> {
              if (end > 0) {
                firstSince.put(partition, OffsetSpec.forTimestamp(Math.max(0, time)));
              }
            });
    return Cluster.await("find the quiet partitions", cluster.admin().listOffsets(firstSince).all())
        .entrySet()
        .stream()
        .filter(first -> first.getValue().offset() < 0)
        .map(Map.Entry::getKey)
        .toList();
  }

  private void writeAndAbort(List<TopicPartition> partitions, String transactionalId) {
    try (Producer<byte[], byte[]> producer =
        cluster.newProducer(
            Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                transactionalId,
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                TRANSACTION_MILLIS))) {
      producer.initTransactions();
      producer.beginTransaction();
      try {
        partitions.stream()
            .map(
                one ->
                    producer.send(
                        new ProducerRecord<>(one.topic(), one.partition(), new byte[0], null)))
            .toList()
            .forEach(written -> Cluster.await("close a segment", written));
      } finally {
        producer.abortTransaction();
      }
    }
  }
}
