package dev.ripple.embedded;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.Feature;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** One broker or controller, which can stop and start again. */
public final class KafkaNode {
  private static final String PROTOCOLS = "listener.security.protocol.map";
  private static final String PLAIN = "CLIENT:PLAINTEXT,BROKER:PLAINTEXT,CONTROLLER:PLAINTEXT";

  private final int id;
  private final String clusterId;
  private final String directory;
  private final Properties settings = new Properties();
  private @Nullable KafkaRaftServer server;

  public KafkaNode(
      Path parent,
      String clusterId,
      int id,
      String roles,
      String listeners,
      Map<String, String> shared) {
    this.id = id;
    this.clusterId = clusterId;
    this.directory = parent.resolve("node-" + id).toAbsolutePath().toString();
    settings.putAll(shared);
    settings.setProperty("node.id", String.valueOf(id));
    settings.setProperty("process.roles", roles);
    settings.setProperty("listeners", listeners + shared.getOrDefault("listeners", ""));
    settings.computeIfPresent("advertised.listeners", (name, detours) -> listeners + detours);
    settings.setProperty("log.dirs", directory);
  }

  /**
   * What all nodes of a cluster share. Clients connect to the listener named CLIENT, and the nodes
   * to each other's BROKER and CONTROLLER. Topics are not created automatically.
   *
   * @param controller as {@code id@host:port}
   */
  public static Map<String, String> settings(int brokers, String controller) {
    String replicas = String.valueOf(Math.min(brokers, 3));
    String inSync = brokers >= 3 ? "2" : "1";
    Map<String, String> settings = new HashMap<>();
    settings.put(PROTOCOLS, PLAIN);
    settings.put("controller.quorum.voters", controller);
    settings.put("inter.broker.listener.name", "BROKER");
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("auto.create.topics.enable", "false");
    // Kafka's own topics want three replicas, and with fewer brokers clients wait without a word.
    settings.put("default.replication.factor", replicas);
    settings.put("offsets.topic.replication.factor", replicas);
    settings.put("transaction.state.log.replication.factor", replicas);
    settings.put("share.coordinator.state.topic.replication.factor", replicas);
    settings.put("min.insync.replicas", inSync);
    settings.put("transaction.state.log.min.isr", inSync);
    settings.put("share.coordinator.state.topic.min.isr", inSync);
    // Sized for one machine and a quick start.
    settings.put("offsets.topic.num.partitions", replicas);
    settings.put("transaction.state.log.num.partitions", replicas);
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("broker.heartbeat.interval.ms", "500");
    settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(32 << 20));
    settings.put("num.network.threads", "2");
    settings.put("num.io.threads", "4");
    settings.put("background.threads", "2");
    return settings;
  }

  /**
   * Adds a listener on {@code port} to a broker's settings. The clients that come that way are sent
   * on to {@code advertised}: the address of a {@link Proxy} to that port.
   */
  public static void addDetour(
      Map<String, String> settings, String name, int port, String advertised) {
    settings.merge("listeners", "," + name + "://" + Loopback.HOST + ":" + port, String::concat);
    settings.merge("advertised.listeners", "," + name + "://" + advertised, String::concat);
    settings.put(PROTOCOLS, settings.getOrDefault(PROTOCOLS, PLAIN) + "," + name + ":PLAINTEXT");
  }

  public synchronized void start() {
    if (server == null) {
      formatIfNew();
      server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
      server.startup();
    }
  }

  public synchronized void stop() {
    if (server != null) {
      server.shutdown();
      server.awaitShutdown();
      server = null;
    }
  }

  private void formatIfNew() {
    try {
      new Formatter()
          .setPrintStream(
              new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
          .setSupportedFeatures(Feature.PRODUCTION_FEATURES)
          .setReleaseVersion(MetadataVersion.latestProduction())
          .setClusterId(clusterId)
          .setNodeId(id)
          .setControllerListenerName("CONTROLLER")
          .addDirectory(directory)
          .setMetadataLogDirectory(directory)
          .setIgnoreFormatted(true)
          .run();
    } catch (Exception e) {
      throw new IllegalStateException("cannot prepare " + directory + ": " + e.getMessage(), e);
    }
  }
}
