package dev.ripple.service.cluster;

import dev.ripple.service.Topics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts into words the rights that the brokers' access rules withhold. */
final class Rights {
  static final String SEE_MANUAL = "See docs/operations.md, \"Access rights\".";

  private static final Logger LOG = LoggerFactory.getLogger(Rights.class);

  private Rights() {}

  /** What to add to Kafka's message, which does not name the right. */
  static String advice(AuthorizationException refusal) {
    if (refusal instanceof TransactionalIdAuthorizationException) {
      return "The service needs the right Write on the transactional ids that start with its application.id and a hyphen. "
          + SEE_MANUAL;
    }
    if (refusal instanceof GroupAuthorizationException) {
      return "The service needs the right Read on that group, and a client Describe. " + SEE_MANUAL;
    }
    return "A right is missing. " + SEE_MANUAL;
  }

  /**
   * Logs the rights on topics that the service lacks. It only warns, since not every broker reports
   * them truly: a right that is really missing stops the service when it is needed.
   */
  static void warnOfMissing(Topics names, TopicPlan plan, Cluster cluster) {
    Map<String, TopicDescription> topics =
        cluster.describe(
            plan.names(), new DescribeTopicsOptions().includeAuthorizedOperations(true));
    Predicate<String> input = names.inputs()::contains;
    Predicate<String> state = plan.sharded()::contains;
    Predicate<String> forStart = Set.of(names.layout(), names.couponKey())::contains;
    String stops = "the service stops as soon as it needs it";
    warn(topics, AclOperation.READ, "Read", input.or(state), stops);
    warn(topics, AclOperation.WRITE, "Write", input.or(forStart).negate(), stops);
    warn(topics, AclOperation.WRITE, "Write", input, "the HTTP API cannot send such events");
  }

  private static void warn(
      Map<String, TopicDescription> topics,
      AclOperation right,
      String label,
      Predicate<String> needsIt,
      String cost) {
    List<String> lacking =
        topics.values().stream()
            .filter(topic -> needsIt.test(topic.name()) && lacks(topic, right))
            .map(TopicDescription::name)
            .sorted()
            .toList();
    if (!lacking.isEmpty()) {
      LOG.warn(
          "The service lacks the right {} on {}. Without it, {}. {}",
          label,
          String.join(", ", lacking),
          cost,
          SEE_MANUAL);
    }
  }

  /** A broker that reports nothing, not even the Describe that it has just allowed, cannot tell. */
  private static boolean lacks(TopicDescription topic, AclOperation right) {
    Set<AclOperation> granted = topic.authorizedOperations();
    return granted != null && !granted.isEmpty() && !granted.contains(right);
  }
}
