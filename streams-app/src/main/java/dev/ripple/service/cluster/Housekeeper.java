package dev.ripple.service.cluster;

import dev.ripple.service.ServiceException;
import dev.ripple.service.format.MessageFormat;
import dev.ripple.service.format.ShardMessage.Watermark;
import dev.ripple.service.shard.LocalShards;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An instance's background chores: it sends watermarks to the shards that wait for one, deletes the
 * messages that they have consumed, lets quiet partitions be compacted, and notices when a topic
 * disappears.
 *
 * <p>A watermark is a message that tells a shard that it has been sent every event that Kafka held
 * at a certain time. Only then may the shard treat deadlines before that time as missed.
 */
public final class Housekeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Housekeeper.class);
  private static final Duration ROUND = Duration.ofMillis(100);
  private static final long RESEND_MILLIS = 1000;
  private static final long TIDY_MILLIS = 10_000;
  private static final long AFTER_REFUSAL_MILLIS = 600_000;

  private final String shardTopic;
  private final String group;
  private final Cluster cluster;
  private final LocalShards local;
  private final Consumer<ServiceException> onFailure;
  private final InputProgress progress;
  private final QuietPartitions quietPartitions;

  private final Map<String, TopicDescription> topicsAtStart;
  private final Thread thread = new Thread(this::run, "ripple-housekeeper");
  private final Map<TopicPartition, Long> purged = new HashMap<>();
  private volatile boolean closed;
  private InputProgress.@Nullable Mark mark;
  private long markedAt;
  private long purgeFrom;
  private Map<Integer, Long> lastAnswered = Map.of();
  private Set<String> lastLost = Set.of();

  /** {@code onFailure} is called with a fault that the service must stop for. */
  public Housekeeper(
      TopicSettings config,
      Layout layout,
      Cluster cluster,
      LocalShards local,
      Consumer<ServiceException> onFailure) {
    this.shardTopic = config.topics().shards();
    this.group = layout.applicationId();
    this.cluster = cluster;
    this.local = local;
    this.onFailure = onFailure;
    this.progress = new InputProgress(cluster, config.topics(), layout);
    this.quietPartitions = new QuietPartitions(config, cluster);
    this.topicsAtStart = cluster.describe(layout.topics());
  }

  public void start() {
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(TimeUnit.SECONDS.toMillis(5));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    long tidiedAt = System.currentTimeMillis();
    while (!closed) {
      try {
        Cluster.pause(ROUND);
        if (System.currentTimeMillis() - tidiedAt >= TIDY_MILLIS) {
          tidiedAt = System.currentTimeMillis();
          watchTopics();
          if (tidiedAt >= purgeFrom) {
            purge();
          }
          closeQuietSegments();
        }
        sendWatermarks();
      } catch (RuntimeException e) {
        if (!closed) {
          LOG.warn("Deadlines wait for Kafka: {}", e.getMessage());
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RESEND_MILLIS));
        }
      }
    }
    Thread.interrupted();
    progress.close();
  }

  private void sendWatermarks() {
    if (mark == null) {
      long now = System.currentTimeMillis();
      Map<Integer, Long> due = local.awaitingWatermark(now);
      if (due.isEmpty() || (due.equals(lastAnswered) && now - markedAt < RESEND_MILLIS)) {
        return;
      }
      markedAt = now;
      mark = progress.mark();
    }
    if (mark.awaitRouted(ROUND)) {
      mark = null;
      lastAnswered = local.awaitingWatermark(markedAt);
      byte[] watermark = MessageFormat.write(new Watermark(markedAt));
      for (int shard : lastAnswered.keySet()) {
        Cluster.await(
            "send a watermark",
            cluster.producer().send(new ProducerRecord<>(shardTopic, shard, null, watermark)));
      }
    }
  }

  private void purge() {
    Map<TopicPartition, RecordsToDelete> consumed = new HashMap<>();
    cluster
        .committed(group)
        .forEach(
            (partition, offset) -> {
              if (partition.topic().equals(shardTopic)
                  && local.holds(partition.partition())
                  && !offset.equals(purged.get(partition))) {
                consumed.put(partition, RecordsToDelete.beforeOffset(offset));
              }
            });
    if (consumed.isEmpty()) {
      return;
    }
    try {
      Cluster.await(
          "delete records from " + shardTopic, cluster.admin().deleteRecords(consumed).all());
      consumed.forEach((partition, records) -> purged.put(partition, records.beforeOffset()));
    } catch (ServiceException e) {
      notePurgeFailed(e);
    }
  }

  private void closeQuietSegments() {
    try {
      quietPartitions.closeSegmentsIfDue(local.numbers());
    } catch (ServiceException | KafkaException e) {
      if (!closed) {
        LOG.warn("Erased values stay in quiet partitions for now: {}", e.getMessage());
      }
    }
  }

  /** Deadlines do not depend on a purge, so they go on. A refusal is not asked for again soon. */
  private void notePurgeFailed(ServiceException failure) {
    if (failure.getCause() instanceof RetriableException) {
      LOG.warn("{}", failure.getMessage());
      return;
    }
    purgeFrom = System.currentTimeMillis() + AFTER_REFUSAL_MILLIS;
    LOG.warn(
        "{} Without it, every event stays in that topic for ever, those of erased customers too, and the topic keeps growing. All else goes on.",
        failure.getCause() instanceof AuthorizationException
            ? "The service lacks the right Delete on " + shardTopic + "."
            : "Kafka refuses the request DeleteRecords (" + failure.getMessage() + ").");
  }

  /**
   * A broker that is catching up may not know a topic, so only a topic that is missing in two
   * checks in a row counts as deleted.
   */
  private void watchTopics() {
    Map<String, TopicDescription> now = cluster.describe(topicsAtStart.keySet());
    Set<String> lost = new TreeSet<>();
    topicsAtStart.forEach(
        (topic, before) -> {
          TopicDescription after = now.get(topic);
          if (after == null || !after.topicId().equals(before.topicId())) {
            lost.add(topic);
          }
        });
    if (!Collections.disjoint(lost, lastLost)) {
      onFailure.accept(
          new ServiceException(
              "Deleted while the service ran: %s. See docs/operations.md, \"Topics\"."
                  .formatted(String.join(", ", lost))));
    }
    lastLost = lost;
  }
}
