package dev.ripple.input.value;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads times and durations. The zone of the machine is never used. */
public final class Times {
  private static final String CLOCK_AND_ZONE =
      "(?:(?:T|,? +)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?(?:\\h?([AP])M)?)?"
          + " ?(Z|UTC|GMT|([-+]\\d\\d(?::?\\d\\d)?)(?:\\[[\\w/+-]+])?)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)" + CLOCK_AND_ZONE, Pattern.CASE_INSENSITIVE);
  private static final Pattern YEAR_LAST =
      Pattern.compile(
          "(\\d\\d?)[-/.](\\d\\d?)[-/.](\\d{4}|\\d\\d)" + CLOCK_AND_ZONE, Pattern.CASE_INSENSITIVE);
  private static final Pattern EPOCH = Pattern.compile("\\d{1,14}(?:\\.\\d{1,9})?");
  private static final Pattern COMPACT_DATE =
      Pattern.compile("(?:19|20)\\d\\d(?:0[1-9]|1[0-2])[0-3]\\d(?:\\d{6})?");

  /** As seconds this is the year 5138 and as milliseconds 1973, so no real time is misread. */
  private static final BigDecimal FIRST_MILLISECONDS = BigDecimal.valueOf(100_000_000_000L);

  private static final Pattern SERIAL_DATE =
      Pattern.compile("(?:3[6-9]|4\\d|5[0-4])\\d{3}(?:\\.\\d+)?");

  // Most times have one of these two forms, which are read without a regular expression.
  private static final String USUAL = "0000-00-00T00:00:00Z";
  private static final String USUAL_WITH_MILLIS = "0000-00-00T00:00:00.000Z";

  private static final String ADVICE = "write it like 2026-03-04 or 2026-03-04T10:30:00Z";

  private static final String AMBIGUOUS_ORDER =
      "is in an ambiguous form: the day or the month may come first; ";

  private Times() {}

  /**
   * A time that was typed as an argument, in any form that a file may use.
   *
   * @throws IllegalArgumentException with the cause, if it is no time
   */
  public static Instant instant(String text) {
    try {
      return Instant.ofEpochMilli(epochMillis(Spelling.clean(text)));
    } catch (BadValueException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  public static long epochMillis(String text) {
    return epochMillis(text, TimeStyle.UNSTATED);
  }

  public static long epochMillis(String text, TimeStyle style) {
    if (isInUsualForm(text)) {
      try {
        return LocalDateTime.of(
                        digits(text, 0, 4),
                        digits(text, 5, 7),
                        digits(text, 8, 10),
                        digits(text, 11, 13),
                        digits(text, 14, 16),
                        digits(text, 17, 19))
                    .toEpochSecond(ZoneOffset.UTC)
                * 1000
            + (text.length() == USUAL_WITH_MILLIS.length() ? digits(text, 20, 23) : 0);
      } catch (DateTimeException e) {
        throw unreal(text, e);
      }
    }
    Matcher iso = YEAR_FIRST.matcher(text);
    if (iso.matches()) {
      return ofCalendar(iso, part(iso, 1), part(iso, 2), part(iso, 3), style);
    }
    if (COMPACT_DATE.matcher(text).matches()) {
      throw new BadValueException(text, "is ambiguous: a date, or a count since 1970; " + ADVICE);
    }
    if (EPOCH.matcher(text).matches()) {
      BigDecimal count = new BigDecimal(text);
      return count.movePointRight(count.compareTo(FIRST_MILLISECONDS) < 0 ? 3 : 0).longValue();
    }
    Matcher local = YEAR_LAST.matcher(text);
    if (local.matches()) {
      if (style.order() == null) {
        throw new BadValueException(text, AMBIGUOUS_ORDER + ADVICE);
      }
      int year = part(local, 3);
      if (local.group(3).length() == 2) {
        year += year < 70 ? 2000 : 1900;
      }
      int dayAt = style.order() == DateOrder.DMY ? 1 : 2;
      return ofCalendar(local, year, part(local, 3 - dayAt), part(local, dayAt), style);
    }
    throw new BadValueException(
        text, "is not a time; " + ADVICE + ", or as epoch seconds or milliseconds");
  }

  /** Whether this is how a spreadsheet counts the days of about 2000 to 2050. */
  public static boolean isSerialDate(String text) {
    return SERIAL_DATE.matcher(text).matches();
  }

  public static void refuseSerialDate(String text) {
    if (isSerialDate(text)) {
      throw new BadValueException(
          text, "looks like a spreadsheet's day number; write it like 2026-03-04");
    }
  }

  public static boolean hasYearLast(String text) {
    return text.length() > 5 && !isInUsualForm(text) && YEAR_LAST.matcher(text).matches();
  }

  /** Whether the text is a date, perhaps with a time of day, that names no zone. */
  public static boolean lacksZone(String text) {
    Matcher time = (hasYearLast(text) ? YEAR_LAST : YEAR_FIRST).matcher(text);
    return time.matches() && time.group(9) == null;
  }

  /**
   * Why a file's date with the year last is refused, and the flag that its other dates call for.
   */
  public static String askForOrder(String text, Stream<String> all) {
    Set<String> flags = new TreeSet<>();
    all.map(YEAR_LAST::matcher)
        .filter(Matcher::matches)
        .filter(date -> part(date, 1) > 12 || part(date, 2) > 12)
        .forEach(date -> flags.add(part(date, 1) > 12 ? "dmy" : "mdy"));
    String advice =
        flags.size() == 1
            ? "this file's dates fit only --date-order " + flags.iterator().next()
            : "add --date-order dmy or --date-order mdy";
    return BadValueException.quote(text) + " " + AMBIGUOUS_ORDER + advice + ", or " + ADVICE;
  }

  private static long ofCalendar(Matcher written, int year, int month, int day, TimeStyle style) {
    try {
      String fraction = written.group(7) == null ? "0" : (written.group(7) + "00").substring(0, 3);
      LocalTime time = LocalTime.of(hour(written), part(written, 5), part(written, 6));
      ZoneId zone = written.group(9) == null ? style.zoneOrUtc() : ZoneOffset.UTC;
      if (written.group(10) != null) {
        zone = ZoneOffset.of(written.group(10));
      }
      return LocalDate.of(year, month, day).atTime(time).atZone(zone).toEpochSecond() * 1000
          + Integer.parseInt(fraction);
    } catch (DateTimeException e) {
      throw unreal(written.group(), e);
    }
  }

  private static int hour(Matcher written) {
    String half = written.group(8);
    if (half == null) {
      return part(written, 4);
    }
    int hour = ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(part(written, 4));
    return hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
  }

  private static BadValueException unreal(String text, DateTimeException cause) {
    return new BadValueException(text, "is not a real time: " + cause.getMessage());
  }

  private static boolean isInUsualForm(String text) {
    String form = text.length() == USUAL.length() ? USUAL : USUAL_WITH_MILLIS;
    boolean fits = text.length() == form.length();
    for (int at = 0; fits && at < form.length(); at++) {
      char found = text.charAt(at);
      fits = form.charAt(at) == '0' ? found >= '0' && found <= '9' : found == form.charAt(at);
    }
    return fits;
  }

  private static int digits(String text, int from, int to) {
    return Integer.parseInt(text, from, to, 10);
  }

  private static int part(Matcher iso, int group) {
    return iso.group(group) == null ? 0 : Integer.parseInt(iso.group(group));
  }
}
