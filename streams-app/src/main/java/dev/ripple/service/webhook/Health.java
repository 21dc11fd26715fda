package dev.ripple.service.webhook;

import dev.ripple.service.metrics.WebhookMetrics;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the operator how a target is doing, in metrics and in about one line a minute. */
final class Health {
  private static final Logger LOG = LoggerFactory.getLogger(Webhooks.class);
  private static final long MINUTE = TimeUnit.MINUTES.toMillis(1);

  private final String name;
  private final WebhookMetrics metrics;

  /** The latest trouble since the last line, or since the target was last up to date. */
  private @Nullable String trouble;

  private long quietUntil = Long.MIN_VALUE;
  private boolean warned;

  Health(String name, WebhookMetrics metrics) {
    this.name = name;
    this.metrics = metrics;
  }

  void delivered() {
    metrics.attempt(true);
  }

  void failed(Message message, DeliveryResult outcome) {
    metrics.attempt(false);
    trouble = "The last failure was of " + message.id() + ": " + outcome.description() + ".";
  }

  /** The target's partitions have gone to other instances. */
  void leave() {
    metrics.setBacklog(0, Long.MAX_VALUE);
    metrics.setUp(true);
  }

  void gone() {
    LOG.error(
        "Webhook {} answered 410 Gone, and gets nothing more until this instance restarts. Nothing is skipped.",
        name);
  }

  /**
   * Kafka or the registry keeps the changes from being read, or their delivery from being noted.
   */
  void obstructed(RuntimeException cause) {
    metrics.setUp(false);
    if (isTimeToWarn()) {
      LOG.warn("Webhook {} is behind, and waits for Kafka or the registry: {}", name, cause + "");
    }
  }

  void skipped(String place, String reason) {
    LOG.warn("Webhook {} passes over {}, which Ripple did not write: {}", name, place, reason);
  }

  /**
   * @param oldestTime when the oldest waiting change was published; the end of time if none waits
   */
  void report(long lag, long oldestTime, boolean up) {
    metrics.setBacklog(lag, oldestTime);
    metrics.setUp(up);
    long delay = Math.max(0, System.currentTimeMillis() - oldestTime);
    if (oldestTime == Long.MAX_VALUE) {
      if (warned && up) {
        LOG.info("Webhook {} has caught up.", name);
        warned = false;
      }
      trouble = null;
    } else if ((trouble != null || delay > MINUTE) && isTimeToWarn()) {
      LOG.warn(
          "Webhook {} is behind by {} s and up to {} changes.{}",
          name,
          TimeUnit.MILLISECONDS.toSeconds(delay),
          lag,
          trouble == null ? "" : " " + trouble);
      trouble = null;
    }
  }

  private boolean isTimeToWarn() {
    long now = Courier.now();
    if (now < quietUntil) {
      return false;
    }
    quietUntil = now + MINUTE;
    warned = true;
    return true;
  }
}
