package dev.ripple.cli;

import dev.ripple.pricing.kind.Durations;
import java.time.Duration;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's duration: 500ms, 10s, 2m, 1h, ISO-8601, or a bare number of seconds. */
final class DurationConverter implements ITypeConverter<Duration> {
  private static final Duration LONGEST = Duration.ofDays(36_500);

  @Override
  public Duration convert(String text) {
    Duration duration = Durations.parse(text.matches("[\\d.]+") ? text + "s" : text);
    if (duration == null
        || duration.isNegative()
        || duration.isZero()
        || duration.compareTo(LONGEST) > 0) {
      throw new TypeConversionException(
          "'" + text + "' is not a positive duration such as 500ms, 10s or 2m");
    }
    return duration;
  }
}
