package dev.ripple.service.record;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.pricing.Statement;
import dev.ripple.pricing.Undated;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka header of an event whose row had no time. It holds the time of the sending, and for a
 * row of a file a blank and the file's number.
 */
public final class UndatedHeader {
  private static final String NAME = "ripple.undated";
  private static final int LONGEST = 64;
  private static final Pattern FORM = Pattern.compile("(-?[0-9]{1,15})(?: (-?[0-9]{1,18}))?");

  private UndatedHeader() {}

  public static void write(Statement statement, Headers headers) {
    if (statement instanceof Undated row) {
      headers.add(
          NAME,
          (row.sentAt() + (row.file() == null ? "" : " " + row.file()))
              .getBytes(StandardCharsets.US_ASCII));
    }
  }

  /** The header's value, if there is one. */
  public static byte @Nullable [] in(Headers headers) {
    Header header = headers.lastHeader(NAME);
    byte[] value = header == null ? null : header.value();
    return value == null ? null : Arrays.copyOf(value, Math.min(value.length, LONGEST));
  }

  /**
   * The event, marked as the header says.
   *
   * @throws InvalidEventException if the header is not one that {@link #write} gives
   */
  public static Statement read(Event event, byte @Nullable [] header) {
    if (header == null) {
      return event;
    }
    String text = new String(header, StandardCharsets.US_ASCII);
    Matcher parts = FORM.matcher(text);
    long before = parts.matches() ? Long.parseLong(parts.group(1)) - event.time() : -1;
    if (before < 0 || before > Integer.MAX_VALUE) {
      throw new InvalidEventException(NAME, text, "only Ripple's own client writes this header");
    }
    return new Undated(
        event, event.time() + before, parts.group(2) == null ? null : Long.valueOf(parts.group(2)));
  }
}
