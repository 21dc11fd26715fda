package dev.ripple.service;

import dev.ripple.pricing.Limits;
import dev.ripple.serde.AvroSerdes;
import dev.ripple.service.cluster.TopicSettings;
import dev.ripple.service.coupon.CouponSigner;
import dev.ripple.service.http.HttpSettings;
import dev.ripple.service.webhook.Target;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** The checked settings of a service or a client. Not a record, whose text would show secrets. */
public final class ServiceConfig {
  private static final String TOPIC_PREFIX = "topic.prefix";
  private static final String APPLICATION_ID = "application.id";
  private static final String SHARDS = "shards";
  private static final String INPUT_PARTITIONS = "input.partitions";
  private static final String INPUT_RETENTION = "input.retention.ms";
  private static final String REPLICATION_FACTOR = "replication.factor";
  private static final String CREATE_TOPICS = "create.topics";
  private static final String COMPACTION_DEADLINE = "compaction.deadline.ms";
  private static final String SOLVE_TIME_LIMIT = "solve.time.limit.ms";
  private static final String SOLVE_THREADS = "solve.threads";
  private static final String SOLVE_PERCENT = "solve.time.percent";
  private static final String COUPON_SECRET = "coupon.secret";
  private static final Set<String> OWN_NAMES =
      Set.of(
          TOPIC_PREFIX,
          APPLICATION_ID,
          SHARDS,
          INPUT_PARTITIONS,
          INPUT_RETENTION,
          REPLICATION_FACTOR,
          CREATE_TOPICS,
          COMPACTION_DEADLINE,
          SOLVE_TIME_LIMIT,
          SOLVE_THREADS,
          SOLVE_PERCENT,
          COUPON_SECRET);
  private static final int MOST_PARTITIONS = 1024;

  private final Map<String, String> settings = new TreeMap<>();
  private final Topics topics;
  private final String applicationId;
  private final int shards;
  private final int inputPartitions;
  private final long inputRetentionMillis;
  private final short replicationFactor;
  private final boolean createTopics;
  private final Duration compactionDeadline;
  private final Duration solveTimeLimit;
  private final int solveThreads;
  private final long solvePercent;
  private final HttpSettings http;
  private final List<Target> webhooks;
  private final KafkaSettings kafka;
  private final AvroSerdes serdes;

  private ServiceConfig(Map<String, String> given) {
    settings.put("bootstrap.servers", "127.0.0.1:9092");
    settings.put("schema.registry.url", "http://127.0.0.1:8081");
    settings.putAll(given);
    Map<String, String> forKafka = new TreeMap<>(settings);
    forKafka
        .keySet()
        .removeIf(
            name ->
                OWN_NAMES.contains(name)
                    || HttpSettings.NAMES.contains(name)
                    || Target.isSetting(name)
                    || AvroSerdes.isSetting(name));
    kafka = new KafkaSettings(forKafka);
    topics = new Topics(name(TOPIC_PREFIX, "ripple."));
    applicationId = name(APPLICATION_ID, topics.prefix().replaceFirst("(?<=.)[._-]$", ""));
    shards = (int) number(SHARDS, 4, 1, MOST_PARTITIONS);
    inputPartitions = (int) number(INPUT_PARTITIONS, 1, 1, MOST_PARTITIONS);
    inputRetentionMillis =
        numberOrMinusOne(INPUT_RETENTION, TimeUnit.DAYS.toMillis(30), Long.MAX_VALUE);
    replicationFactor = (short) numberOrMinusOne(REPLICATION_FACTOR, -1, Short.MAX_VALUE);
    createTopics = flag(CREATE_TOPICS, true);
    compactionDeadline = duration(COMPACTION_DEADLINE, Duration.ofDays(1));
    solveTimeLimit = duration(SOLVE_TIME_LIMIT, Duration.ofSeconds(10));
    solveThreads =
        (int)
            number(SOLVE_THREADS, Math.max(2, Runtime.getRuntime().availableProcessors()), 1, 1024);
    solvePercent = number(SOLVE_PERCENT, 15, 1, 100);
    http = HttpSettings.from(settings);
    webhooks = Target.allIn(settings);
    Optional.ofNullable(couponSecret()).ifPresent(CouponSigner::of);
    try {
      serdes = new AvroSerdes(settings);
    } catch (ConfigException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /**
   * Checks the settings and fills in the defaults. It opens no connection.
   *
   * @throws IllegalArgumentException naming the setting that is unknown or wrong
   */
  public static ServiceConfig from(Map<String, String> settings) {
    return new ServiceConfig(settings);
  }

  public Topics topics() {
    return topics;
  }

  /** The consumer group, and the start of the changelogs' names. */
  public String applicationId() {
    return applicationId;
  }

  public int shards() {
    return shards;
  }

  public int inputPartitions() {
    return inputPartitions;
  }

  /** How long new input and dead-letter topics keep a record; -1 is for ever. */
  public long inputRetentionMillis() {
    return inputRetentionMillis;
  }

  /** Of new topics; -1 is one on each broker, up to three. */
  public short replicationFactor() {
    return replicationFactor;
  }

  public boolean createTopics() {
    return createTopics;
  }

  /** How long new compacted topics may keep a value that has been replaced or deleted. */
  public Duration compactionDeadline() {
    return compactionDeadline;
  }

  public Duration solveTimeLimit() {
    return solveTimeLimit;
  }

  public int solveThreads() {
    return solveThreads;
  }

  /** The share of the solver threads' time for the slow solves that nobody waits for. */
  public double solveShare() {
    return (double) solvePercent / 100;
  }

  /** What any Kafka client needs to connect: addresses, SASL and TLS. A fresh, mutable map. */
  public Map<String, Object> kafkaSettings() {
    return kafka.connection();
  }

  /** What Kafka Streams runs with. A fresh, mutable map. */
  public Map<String, Object> streamsSettings() {
    Map<String, Object> streams = kafka.streams();
    streams.put(APPLICATION_ID, applicationId);
    streams.put(REPLICATION_FACTOR, (int) replicationFactor);
    return streams;
  }

  /** The serdes of the configured registry, with one cache for all who use these settings. */
  public AvroSerdes serdes() {
    return serdes;
  }

  /** Internal: the settings that the topics are checked against and created with. */
  public TopicSettings topicSettings() {
    return new TopicSettings(
        topics,
        applicationId,
        shards,
        inputPartitions,
        inputRetentionMillis,
        replicationFactor,
        createTopics,
        compactionDeadline);
  }

  public HttpSettings http() {
    return http;
  }

  List<Target> webhooks() {
    return webhooks;
  }

  /** What a consumer beside the stream needs to connect, and to stay in a group. */
  Map<String, Object> memberSettings() {
    return kafka.member();
  }

  @Nullable String couponSecret() {
    String secret = settings.getOrDefault(COUPON_SECRET, "");
    return secret.isBlank() ? null : secret;
  }

  @Override
  public String toString() {
    return "ServiceConfig" + settings.keySet();
  }

  private String name(String setting, String fallback) {
    String name = settings.getOrDefault(setting, fallback).strip();
    if (!name.matches("[A-Za-z0-9._-]{1,200}")) {
      throw refusal(setting, "1 to 200 letters, digits, dots, hyphens or underscores");
    }
    return name;
  }

  private Duration duration(String setting, Duration fallback) {
    return Duration.ofMillis(
        number(setting, fallback.toMillis(), 1, Limits.MAX_DURATION.toMillis()));
  }

  private long numberOrMinusOne(String setting, long fallback, long most) {
    return settings.getOrDefault(setting, "").strip().equals("-1")
        ? -1
        : number(setting, fallback, 1, most);
  }

  private long number(String setting, long fallback, long least, long most) {
    String text = settings.get(setting);
    if (text == null) {
      return fallback;
    }
    long number = text.strip().matches("[0-9]{1,18}") ? Long.parseLong(text.strip()) : -1;
    if (number < least || number > most) {
      throw refusal(setting, "a whole number from " + least + " to " + most);
    }
    return number;
  }

  private boolean flag(String setting, boolean fallback) {
    String text = settings.getOrDefault(setting, String.valueOf(fallback)).strip();
    if (!text.matches("(?i)true|false")) {
      throw refusal(setting, "true or false");
    }
    return Boolean.parseBoolean(text);
  }

  private IllegalArgumentException refusal(String setting, String wanted) {
    return new IllegalArgumentException(
        "%s is \"%s\". Give %s.".formatted(setting, settings.get(setting), wanted));
  }
}
