package dev.ripple.input.value;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about times that do not say it themselves.
 *
 * @param order null if dates with the year last are refused
 * @param zone null if times with no zone are in UTC
 */
public record TimeStyle(@Nullable DateOrder order, @Nullable ZoneId zone) {
  public static final TimeStyle UNSTATED = new TimeStyle(null, null);
}
