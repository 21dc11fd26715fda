package dev.ripple.pricing;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Members who together influence one customer. A removal needs only its time and {@code groupId}:
 * the rest is dropped.
 *
 * @param members held sorted, each once
 * @param threshold how many members it takes; null for all
 */
@RecordBuilder
public record Group(
    long time,
    String groupId,
    String customerId,
    List<String> members,
    long strengthMicros,
    @Nullable Integer threshold,
    boolean removed)
    implements Event, GroupBuilder.With {
  public Group {
    Limits.requireTime(time);
    Limits.requireId("groupId", groupId);
    if (removed) {
      customerId = "";
      members = List.of();
      strengthMicros = 0;
      threshold = null;
    } else {
      Limits.requireId("customerId", customerId);
      Limits.requireWithin("strength", strengthMicros, Limits.MAX_STRENGTH_MICROS);
      members = checkedMembers(members, customerId);
      if (threshold != null && threshold < 1) {
        throw new InvalidEventException("threshold", threshold, "it must be at least 1");
      }
    }
  }

  public static Group removal(long time, String groupId) {
    return new Group(time, groupId, "", List.of(), 0, null, true);
  }

  private static List<String> checkedMembers(List<String> members, String customerId) {
    if (members.isEmpty() || members.size() > Limits.MAX_GROUP_SIZE) {
      throw new InvalidEventException(
          "members",
          "a list of " + members.size(),
          "a group has 1 to " + Limits.MAX_GROUP_SIZE + " members");
    }
    members.forEach(member -> Limits.requireId("members", member));
    if (members.contains(customerId)) {
      throw new InvalidEventException(
          "members", members, "it must not hold \"" + customerId + "\", whom the group influences");
    }
    return List.copyOf(new TreeSet<>(members));
  }
}
