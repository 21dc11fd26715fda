package dev.ripple.benchmarks.service;

import dev.ripple.pricing.Event;
import dev.ripple.service.ServiceConfig;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A running topology that the benchmark feeds and times. */
interface Contender extends AutoCloseable {
  Duration PATIENCE = Duration.ofHours(1);

  ServiceConfig config();

  /** Where its results go. */
  default String outputTopic() {
    return config().topics().offers();
  }

  /** Returns once the results of all input are committed. {@code records} is all ever sent. */
  void awaitDone(long records);

  /** Chooses the events of a round whose results can be recognised in the output. */
  Probes probes(List<Event> round, long firstSequence);

  @Override
  void close();

  /** Ties output records to the events that caused them. */
  interface Probes {
    int count();

    /** The place in the round of the event that this record is the first result of, or -1. */
    int eventOf(ConsumerRecord<byte[], byte[]> output);
  }
}
