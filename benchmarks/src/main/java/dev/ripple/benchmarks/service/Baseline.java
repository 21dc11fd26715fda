package dev.ripple.benchmarks.service;

import dev.ripple.pricing.Event;
import dev.ripple.service.ServiceConfig;
import dev.ripple.service.cluster.Cluster;
import dev.ripple.service.cluster.TopicSetup;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.apache.kafka.streams.state.Stores;

/**
 * Two hops, one RocksDB write and one output for each event, with the service's own Kafka settings.
 * It passes bytes along: it decodes nothing, encodes nothing and reads nothing from its store.
 */
final class Baseline implements Contender {
  private static final String STORE = "events";

  private final ServiceConfig config;
  private final Cluster cluster;
  private final KafkaStreams streams;
  private final AtomicLong processed = new AtomicLong();

  Baseline(ServiceConfig config, Cluster cluster, Class<? extends RocksDBConfigSetter> tuning) {
    this.config = config;
    this.cluster = cluster;
    TopicSetup.check(config.topicSettings(), cluster).complete();
    Topology topology =
        new Topology()
            .addSource("inputs", config.topics().inputs().toArray(String[]::new))
            .addSink("to-middle", config.topics().shards(), "inputs")
            .addSource("middle", config.topics().shards())
            .addProcessor("write", Writer::new, "middle")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray()),
                "write")
            .addSink("output", outputTopic(), "write");
    Map<String, Object> settings = config.streamsSettings();
    settings.put(StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    settings.put(StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, tuning);
    streams = new KafkaStreams(topology, new StreamsConfig(settings));
    streams.start();
  }

  @Override
  public ServiceConfig config() {
    return config;
  }

  @Override
  public void awaitDone(long records) {
    List<TopicPartition> output = cluster.partitions(List.of(outputTopic()));
    long giveUp = System.nanoTime() + PATIENCE.toNanos();
    boolean settled = false;
    while (!settled) {
      if (System.nanoTime() - giveUp > 0 || processed.get() > records) {
        throw new IllegalStateException(
            "The baseline processed " + processed + " of " + records + " records");
      }
      boolean allProcessed = processed.get() == records;
      Map<TopicPartition, Long> written = cluster.ends(output, IsolationLevel.READ_UNCOMMITTED);
      Cluster.pause(Duration.ofMillis(200));
      settled = allProcessed && written.equals(cluster.ends(output, IsolationLevel.READ_COMMITTED));
    }
  }

  @Override
  public Probes probes(List<Event> round, long firstSequence) {
    return new Probes() {
      @Override
      public int count() {
        return round.size();
      }

      @Override
      public int eventOf(ConsumerRecord<byte[], byte[]> output) {
        return Math.toIntExact(Feeder.sequenceOf(output.key()) - firstSequence);
      }
    };
  }

  @Override
  public void close() {
    streams.close();
  }

  private final class Writer implements Processor<byte[], byte[], byte[], byte[]> {
    @SuppressWarnings("NullAway.Init") // Kafka Streams calls init() first.
    private ProcessorContext<byte[], byte[]> context;

    @SuppressWarnings("NullAway.Init")
    private KeyValueStore<Bytes, byte[]> store;

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
      this.context = context;
      this.store = context.getStateStore(STORE);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      store.put(Bytes.wrap(record.key()), record.value());
      context.forward(record.withTimestamp(context.currentSystemTimeMs()));
      processed.incrementAndGet();
    }
  }
}
