package dev.ripple.service.cluster;

import dev.ripple.service.failure.ExplainedException;
import dev.ripple.service.format.StoreFormat;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks the topics against the settings, and creates those that the layout does not record: all at
 * the first start, and a release's new ones at an upgrade. It never creates a recorded topic again,
 * since an empty topic in place of a lost one would leave wrong offers without a sign.
 */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final String SEE_MANUAL = "Nothing was changed. See docs/operations.md, ";
  private static final Duration METADATA_PATIENCE = Duration.ofSeconds(60);

  private final TopicSettings config;
  private final Cluster cluster;
  private final TopicPlan plan;
  private final LayoutTopic layouts;
  private final boolean firstStart;

  private TopicSetup(TopicSettings config, Cluster cluster) {
    this.config = config;
    this.cluster = cluster;
    this.plan = new TopicPlan(config, cluster.brokers());
    this.layouts = new LayoutTopic(cluster, config.topics());
    Optional<Layout> layout = storedLayout();
    firstStart = layout.isEmpty();
    Map<String, TopicDescription> existing = describePlanned(layout);
    requireNeededTopics(layout, existing.keySet());
    requireShardCount(existing);
    TopicAudit.check(existing, plan, cluster);
    if (firstStart) {
      requireNoEarlierState(existing.keySet());
    }
  }

  /**
   * Changes nothing.
   *
   * @throws ExplainedException if the service must not start on these topics
   */
  public static TopicSetup check(TopicSettings config, Cluster cluster) {
    try {
      return new TopicSetup(config, cluster);
    } catch (ExplainedException e) {
      if (e.getCause() != null) {
        throw e;
      }
      // Another instance may be halfway through the first start.
      Cluster.pause(Duration.ofSeconds(1));
      return new TopicSetup(config, cluster);
    }
  }

  /**
   * Creates the new topics, and then records this release's layout. Call it only while no instance
   * runs on another layout.
   */
  public Layout complete() {
    Optional<Layout> stored = storedLayout();
    Set<String> topics = new HashSet<>(describePlanned(stored).keySet());
    requireNeededTopics(stored, topics);
    if (config.createTopics()) {
      topics.addAll(create(plannedBesides(topics)));
    }
    Layout layout = Layout.of(config.shards(), config.applicationId(), StoreFormat.NEWEST, topics);
    if (!stored.equals(Optional.of(layout))) {
      layouts.write(layout);
    }
    reportShortfalls(layout);
    return layout;
  }

  boolean isFirstStart() {
    return firstStart;
  }

  /** The stored layout, if this release can run on it as it is. */
  Optional<Layout> usableLayout() {
    return storedLayout()
        .filter(layout -> !layout.isOfFirstRelease() && layout.storeFormat() == StoreFormat.NEWEST)
        .filter(layout -> plannedBesides(layout.topics()).stream().allMatch(plan::isOptional));
  }

  boolean couldAddTopicsTo(Layout layout) {
    return plannedBesides(layout.topics()).stream()
        .anyMatch(topic -> config.createTopics() || describeOptional(topic).isPresent());
  }

  /** Logs the rights and the topics that the service goes without. */
  void reportShortfalls(Layout layout) {
    Rights.warnOfMissing(layout, config.topics(), plan, cluster);
    for (String topic : plannedBesides(layout.topics())) {
      LOG.warn(
          "The service runs without the topic {}, and refuses its events. To use it, {}stop every instance and start them again.",
          topic,
          describeOptional(topic).isPresent()
              ? ""
              : "create it with any number of partitions and "
                  + new TreeMap<>(plan.get(topic).configs())
                  + ". Then ");
    }
  }

  private Optional<Layout> storedLayout() {
    Optional<Layout> layout = layouts.read();
    layout.ifPresent(this::requireKnown);
    return layout;
  }

  private List<String> plannedBesides(Set<String> topics) {
    return plan.names().stream().filter(topic -> !topics.contains(topic)).toList();
  }

  private Map<String, TopicDescription> describePlanned(Optional<Layout> layout) {
    Set<String> needed = new HashSet<>(plan.names());
    needed.removeIf(topic -> plan.isOptional(topic) && !isRecorded(topic, layout));
    Map<String, TopicDescription> existing = new HashMap<>(cluster.describe(needed));
    for (String topic : plannedBesides(needed)) {
      describeOptional(topic).ifPresent(description -> existing.put(topic, description));
    }
    return existing;
  }

  /** Access rules that were written for an earlier release may hide a new topic. */
  private Optional<TopicDescription> describeOptional(String topic) {
    try {
      return Optional.ofNullable(cluster.describe(List.of(topic)).get(topic));
    } catch (ExplainedException e) {
      if (e.getCause() instanceof TopicAuthorizationException) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static boolean isRecorded(String topic, Optional<Layout> layout) {
    return layout.isPresent() && layout.get().topics().contains(topic);
  }

  /** Returns those that now exist, which is all but the optional ones that Kafka refused. */
  private Set<String> create(List<String> topics) {
    Set<String> created = TopicCreation.create(topics, cluster, plan);
    long giveUp = System.nanoTime() + METADATA_PATIENCE.toNanos();
    Map<String, TopicDescription> listed = cluster.describe(created);
    while (listed.size() < created.size()) {
      if (System.nanoTime() - giveUp > 0) {
        throw new ExplainedException("Kafka accepted the new topics, but does not list them all.");
      }
      Cluster.pause(Duration.ofMillis(50));
      listed = cluster.describe(created);
    }
    requireShardCount(listed);
    return created;
  }

  private void requireNeededTopics(Optional<Layout> layout, Set<String> existing) {
    List<String> missing = plannedBesides(existing);
    refuseIfMissing(
        missing.stream().filter(topic -> isRecorded(topic, layout)).toList(),
        "The service has run here before, so data may have been lost.");
    if (!config.createTopics()) {
      refuseIfMissing(
          missing.stream().filter(topic -> !plan.isOptional(topic)).toList(),
          "Create them, or set create.topics=true.");
    }
  }

  private static void refuseIfMissing(List<String> topics, String advice) {
    if (!topics.isEmpty()) {
      throw new ExplainedException(
          "Missing topic%s: %s. %s %s\"Topics\"."
              .formatted(
                  topics.size() == 1 ? "" : "s", String.join(", ", topics), advice, SEE_MANUAL));
    }
  }

  private void requireKnown(Layout layout) {
    if (layout.storeFormat() > StoreFormat.NEWEST) {
      throw StoreFormat.unknown(
          "The stored state that " + config.topics().layout() + " describes", layout.storeFormat());
    }
    requireSame(layout);
    Set<String> unknown = new TreeSet<>(layout.topics());
    unknown.removeAll(plan.names());
    if (!unknown.isEmpty()) {
      throw new ExplainedException(
          "The service has run here with %s, which this release does not know. Run the release that added it, or a later one. Nothing was changed."
              .formatted(String.join(", ", unknown)));
    }
  }

  private void requireSame(Layout layout) {
    if (layout.shards() != config.shards()) {
      throw new ExplainedException(
          "shards is %d, but the stored state was written with %d shards. Set shards=%d. %s\"Changing the shard count\"."
              .formatted(config.shards(), layout.shards(), layout.shards(), SEE_MANUAL));
    }
    if (!layout.applicationId().equals(config.applicationId())) {
      throw new ExplainedException(
          "application.id is %s, but the topics %s* belong to %s. Use that id, or another topic.prefix. Nothing was changed."
              .formatted(config.applicationId(), config.topics().prefix(), layout.applicationId()));
    }
  }

  private void requireShardCount(Map<String, TopicDescription> existing) {
    for (String topic : plan.sharded()) {
      TopicDescription description = existing.get(topic);
      if (description != null && description.partitions().size() != config.shards()) {
        throw new ExplainedException(
            "shards is %d, but the topic %s has %d partitions, and must have one for each shard. %s\"Changing the shard count\"."
                .formatted(config.shards(), topic, description.partitions().size(), SEE_MANUAL));
      }
    }
  }

  /**
   * A rebuild must start from nothing: old outputs would never be withdrawn, nor old input read.
   */
  private void requireNoEarlierState(Set<String> existing) {
    List<String> derived = plan.derived().stream().filter(existing::contains).toList();
    Set<String> used = new TreeSet<>();
    cluster
        .ends(cluster.partitions(derived), IsolationLevel.READ_UNCOMMITTED)
        .forEach(
            (partition, end) -> {
              if (end > 0) {
                used.add(partition.topic());
              }
            });
    if (!used.isEmpty()) {
      throw new ExplainedException(
          "The topic %s is missing or empty, as at a first start, but there are records in %s. %s\"Rebuilding\"."
              .formatted(config.topics().layout(), String.join(", ", used), SEE_MANUAL));
    }
    // Without a topic to have offsets for, there is no need to wake the group coordinator.
    if (!existing.isEmpty() && !cluster.committed(config.applicationId()).isEmpty()) {
      throw new ExplainedException(
          "The stores are empty, but the consumer group %s has offsets and would skip input. Delete the group. %s\"Rebuilding\"."
              .formatted(config.applicationId(), SEE_MANUAL));
    }
  }
}
