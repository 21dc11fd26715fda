package dev.ripple.service.cluster;

import dev.ripple.input.avro.EventRecords;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.pricing.Statement;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.serde.AvroSerdes;
import dev.ripple.serde.RegistryException;
import dev.ripple.service.ServiceException;
import dev.ripple.service.Topics;
import dev.ripple.service.format.MessageFormat;
import dev.ripple.service.record.UndatedHeader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.IntConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Writes events to the input topics. Thread-safe. */
public final class EventSender {
  private static final int PROGRESS_STEP = 10_000;

  private final Topics topics;
  private final AvroSerdes serdes;
  private final Cluster cluster;
  private final Set<Kind> withTopic = ConcurrentHashMap.newKeySet();

  public EventSender(Topics topics, AvroSerdes serdes, Cluster cluster) {
    this.topics = topics;
    this.serdes = serdes;
    this.cluster = cluster;
  }

  /** Returns once Kafka has every event, and reports now and then how many are on their way. */
  public void send(List<? extends Statement> events, IntConsumer sentSoFar) {
    Map<Kind, List<Statement>> byKind = new LinkedHashMap<>();
    for (Statement event : events) {
      byKind.computeIfAbsent(Kinds.of(event.event()), kind -> new ArrayList<>()).add(event);
    }
    try {
      byKind.keySet().forEach(this::requireTopic);
      byKind.forEach(this::requireSendable);
      Delivery delivery = new Delivery();
      for (Kind kind : Kinds.SENDING_ORDER) {
        for (Statement event : byKind.getOrDefault(kind, List.of())) {
          if (delivery.send(recordOf(kind, event)) % PROGRESS_STEP == 0) {
            sentSoFar.accept(delivery.sent);
          }
        }
      }
      delivery.await();
      sentSoFar.accept(events.size());
    } catch (RegistryException e) {
      throw new ServiceException(String.valueOf(e.getMessage()), e);
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      throw Cluster.failure("send events to Kafka", e);
    }
  }

  /** Else a broker might create the topic on its own, or the producer wait a long time for it. */
  private void requireTopic(Kind kind) {
    if (!withTopic.contains(kind)) {
      cluster.partitions(List.of(topics.input(kind)));
      withTopic.add(kind);
    }
  }

  /**
   * Finds what would stop a sending halfway: a schema that the registry refuses, or an event that
   * is too large. Only an event that holds a list can be that large.
   */
  private void requireSendable(Kind kind, List<Statement> events) {
    Optional<Field> list =
        kind.fields().stream().filter(field -> field.type().isList()).findFirst();
    for (Statement event : list.isEmpty() ? events.subList(0, 1) : events) {
      int bytes = recordOf(kind, event).value().length;
      if (bytes > MessageFormat.MAX_EVENT_BYTES) {
        throw new InvalidEventException(
            list.map(Field::name).orElse(kind.label()),
            "a list that makes an event of " + bytes + " bytes",
            "an event may have at most " + MessageFormat.MAX_EVENT_BYTES);
      }
    }
  }

  @SuppressWarnings("unchecked") // The record is of its kind's type.
  private ProducerRecord<byte[], byte[]> recordOf(Kind kind, Statement event) {
    String topic = topics.input(kind);
    Serializer<SpecificRecord> serializer =
        (Serializer<SpecificRecord>) serdes.of(EventRecords.typeOf(kind)).serializer();
    Headers headers = new RecordHeaders();
    byte[] value = serializer.serialize(topic, headers, EventRecords.toRecord(event.event()));
    UndatedHeader.write(event, headers);
    return new ProducerRecord<>(topic, null, (byte[]) null, value, headers);
  }

  /** The records of one call. Flushing would also wait for those of other threads. */
  private final class Delivery {
    private final Producer<byte[], byte[]> producer = cluster.producer();
    private final Semaphore answers = new Semaphore(0);
    private volatile @Nullable Exception failure;
    private int sent;

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    int send(ProducerRecord<byte[], byte[]> record) {
      producer.send(
          record,
          (written, error) -> {
            if (error != null) {
              failure = error;
            }
            answers.release();
          });
      requireNoFailure();
      return ++sent;
    }

    void await() {
      try {
        answers.acquire(sent);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
      requireNoFailure();
    }

    private void requireNoFailure() {
      Exception error = failure;
      if (error != null) {
        throw Cluster.failure("send events to Kafka", error);
      }
    }
  }
}
