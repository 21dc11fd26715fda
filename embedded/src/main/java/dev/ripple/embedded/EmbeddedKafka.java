package dev.ripple.embedded;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Uuid;

/** A Kafka broker that is its own controller, and keeps its data in a directory. */
public final class EmbeddedKafka implements AutoCloseable {
  private static final int NODE_ID = 1;

  private final KafkaNode node;
  private final String address;

  private EmbeddedKafka(Path directory, int port, Map<String, String> overrides) {
    String controller = Loopback.freeAddress();
    Map<String, String> settings = KafkaNode.settings(1, NODE_ID + "@" + controller);
    settings.putAll(overrides);
    address = port == 0 ? Loopback.freeAddress() : Loopback.HOST + ":" + port;
    String listeners =
        "CLIENT://%s,BROKER://%s,CONTROLLER://%s"
            .formatted(address, Loopback.freeAddress(), controller);

    String clusterId = clusterId(directory.resolve("node-" + NODE_ID));
    CrashRecovery.fenceIfKilled(directory, clusterId, NODE_ID);
    node = new KafkaNode(directory, clusterId, NODE_ID, "broker,controller", listeners, settings);
  }

  /** Returns once the broker serves clients. Port 0 means any free one. */
  public static EmbeddedKafka start(Path directory, int port) {
    return start(directory, port, Map.of());
  }

  /** The same, with further broker settings. {@link KafkaNode#settings} names the listeners. */
  public static EmbeddedKafka start(Path directory, int port, Map<String, String> overrides) {
    EmbeddedKafka kafka = new EmbeddedKafka(directory, port, overrides);
    try {
      kafka.node.start();
    } catch (RuntimeException e) {
      kafka.close();
      throw e;
    }
    return kafka;
  }

  public String bootstrapServers() {
    return address;
  }

  @Override
  public void close() {
    node.stop();
  }

  private static String clusterId(Path nodeDirectory) {
    Path file = nodeDirectory.resolve("meta.properties");
    Properties meta = new Properties();
    if (Files.exists(file)) {
      try (Reader reader = Files.newBufferedReader(file)) {
        meta.load(reader);
      } catch (IOException e) {
        throw new UncheckedIOException("cannot read " + file, e);
      }
    }
    return meta.getProperty("cluster.id", Uuid.randomUuid().toString());
  }
}
