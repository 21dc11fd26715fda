package dev.ripple.input.avro;

import dev.ripple.input.value.BadValueException;
import dev.ripple.serde.AvroTypes;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Reads a count since 1970 in the unit that its schema states. */
final class AvroTimes {
  /** The years 2000 to 2100 in epoch seconds. As milliseconds they fall in early 1970. */
  private static final long ERA_START = 946_684_800L;

  private static final long ERA_END = 4_102_444_800L;

  /** The units that a producer may use by mistake, each a thousandth of the one before. */
  private static final List<TimeUnit> COARSER =
      List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS);

  /** By the words that may end a field's folded name. */
  static final Map<TimeUnit, String> SUFFIXES =
      Map.of(
          TimeUnit.SECONDS, "secs?|seconds",
          TimeUnit.MILLISECONDS, "ms|millis|milliseconds",
          TimeUnit.MICROSECONDS, "us|micros|microseconds",
          TimeUnit.NANOSECONDS, "ns|nanos|nanoseconds");

  private AvroTimes() {}

  /**
   * A count in milliseconds, rounded down. One with no unit is milliseconds already.
   *
   * @param named the unit that the field states outside its type, if any
   */
  static long millis(BigDecimal count, Schema type, @Nullable TimeUnit named) {
    TimeUnit typed = AvroTypes.timeUnitOf(type);
    String meaning = AvroTypes.meaningOf(type);
    if (typed == null && meaning != null && !AvroTypes.isDecimal(type)) {
      throw new BadValueException("is a " + meaning + ", not a timestamp");
    }
    if (typed != null && named != null && typed != named) {
      throw new BadValueException(
          "is in %s by its name, but in %s by its type".formatted(word(named), word(typed)));
    }
    TimeUnit unit =
        typed != null ? typed : Objects.requireNonNullElse(named, TimeUnit.MILLISECONDS);
    requireRightUnit(count.longValue(), unit);
    try {
      return count
          .multiply(BigDecimal.valueOf(unit.toNanos(1), 6))
          .setScale(0, RoundingMode.FLOOR)
          .longValueExact();
    } catch (ArithmeticException e) {
      throw new BadValueException(count.toString(), "is too far from 1970");
    }
  }

  /**
   * Refuses a count that would be a date of this century in a coarser unit than the stated one.
   * Smaller counts pass, since some producers only number their events.
   */
  static long requireRightUnit(long count, TimeUnit stated) {
    long scale = 1;
    for (TimeUnit coarser : COARSER) {
      if (coarser.compareTo(stated) > 0 && count >= ERA_START * scale && count < ERA_END * scale) {
        throw new BadValueException(
            "%d in %s is a date in 1970: it looks like %s"
                .formatted(count, word(stated), word(coarser)));
      }
      scale *= 1000;
    }
    return count;
  }

  private static String word(TimeUnit unit) {
    return unit.name().toLowerCase(Locale.ROOT);
  }
}
