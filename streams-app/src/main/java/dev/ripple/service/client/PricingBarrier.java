package dev.ripple.service.client;

import dev.ripple.service.Topics;
import dev.ripple.service.cluster.Cluster;
import dev.ripple.service.cluster.InputProgress;
import dev.ripple.service.cluster.Layout;
import dev.ripple.service.format.MessageFormat;
import dev.ripple.service.format.ShardMessage;
import dev.ripple.service.topic.Outlet;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/**
 * One wait for the service to price all present input. First it waits until the router has
 * committed that input. Then it writes a marker, the barrier, to each shard, which answers with a
 * receipt once it has published all that came before. Last, it waits until the transactions that
 * held the receipts are complete in every output topic too.
 */
final class PricingBarrier {
  private static final Duration POLL = Duration.ofMillis(50);

  /** A shard that moves or restarts forgets its barriers. */
  private static final long RESEND_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Cluster cluster;

  private final Topics topics;
  private final Duration patience;
  private final long start = System.nanoTime();
  private final String id = UUID.randomUUID().toString();

  PricingBarrier(Cluster cluster, Topics topics, Duration patience) {
    this.cluster = cluster;

    this.topics = topics;
    this.patience = patience;
  }

  boolean await(Layout layout) {
    try (InputProgress progress = new InputProgress(cluster, topics, layout)) {
      return progress.mark().awaitRouted(timeLeft())
          && awaitReceipts(layout.shards())
          && awaitOutputs();
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      throw Cluster.failure("wait for the service", e);
    }
  }

  private boolean awaitReceipts(int shards) {
    Set<Integer> silent = IntStream.range(0, shards).boxed().collect(Collectors.toSet());
    byte[] key = id.getBytes(StandardCharsets.UTF_8);
    try (KafkaConsumer<byte[], byte[]> receipts = cluster.newConsumer(500)) {
      List<TopicPartition> partitions = cluster.partitions(List.of(topics.receipts()));
      receipts.assign(partitions);
      cluster.ends(partitions, IsolationLevel.READ_COMMITTED).forEach(receipts::seek);
      long resendAt = System.nanoTime();
      while (!silent.isEmpty()) {
        if (timeLeft().isNegative()) {
          return false;
        }
        if (System.nanoTime() - resendAt >= 0) {
          sendTo(silent);
          resendAt = System.nanoTime() + RESEND_NANOS;
        }
        for (ConsumerRecord<byte[], byte[]> receipt : receipts.poll(POLL)) {
          if (Arrays.equals(receipt.key(), key)) {
            silent.remove(Integer.valueOf(new String(receipt.value(), StandardCharsets.UTF_8)));
          }
        }
      }
    }
    return true;
  }

  private void sendTo(Set<Integer> shards) {
    byte[] barrier = MessageFormat.write(new ShardMessage.Barrier(id));
    shards.stream()
        .map(
            shard ->
                cluster
                    .producer()
                    .send(new ProducerRecord<>(topics.shards(), shard, null, barrier)))
        .toList()
        .forEach(written -> Cluster.await("write to " + topics.shards(), written));
  }

  private boolean awaitOutputs() {
    List<String> outputs = Outlet.published().stream().map(topics::output).toList();
    Map<TopicPartition, Long> written =
        cluster.ends(cluster.partitions(outputs), IsolationLevel.READ_UNCOMMITTED);
    while (true) {
      Map<TopicPartition, Long> visible =
          cluster.ends(written.keySet(), IsolationLevel.READ_COMMITTED);
      written.entrySet().removeIf(end -> visible.getOrDefault(end.getKey(), 0L) >= end.getValue());
      if (written.isEmpty() || timeLeft().isNegative()) {
        return written.isEmpty();
      }
      Cluster.pause(Duration.ofMillis(10));
    }
  }

  private Duration timeLeft() {
    return patience.minusNanos(System.nanoTime() - start);
  }
}
