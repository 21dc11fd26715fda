package dev.ripple.cli.output;

import dev.ripple.avro.DeadLetter;
import dev.ripple.service.client.Retry;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Refused records as they are printed: a glimpse for people, and the exact bytes for programs. */
public final class DeadLetterRows {
  private static final int GLIMPSE = 48;
  private static final ResultTable<DeadLetter> FOR_PEOPLE = table();
  private static final ResultTable<DeadLetter> FOR_PROGRAMS =
      table()
          .column("keyBase64", letter -> base64(letter.getKey()))
          .column("valueBase64", letter -> base64(letter.getValue()))
          .column("truncated", DeadLetter::getTruncated);

  private static final ResultTable<Retry> RETRIES =
      new ResultTable<Retry>()
          .column("time", retry -> retry.letter().getTime())
          .column("topic", retry -> retry.letter().getTopic())
          .column("partition", retry -> retry.letter().getPartition())
          .column("offset", retry -> retry.letter().getOffset())
          .column("outcome", retry -> retry.outcome().name().toLowerCase(Locale.ROOT))
          .column("reason", Retry::reason);

  private static final Comparator<DeadLetter> OLDEST_FIRST =
      Comparator.comparing(DeadLetter::getTime)
          .thenComparing(DeadLetter::getTopic)
          .thenComparingInt(DeadLetter::getPartition)
          .thenComparingLong(DeadLetter::getOffset);

  private DeadLetterRows() {}

  /** Prints the letters, oldest first, under a header. */
  public static void print(List<DeadLetter> letters, Format format, PrintWriter out) {
    tableFor(format).print(letters.stream().sorted(OLDEST_FIRST).toList(), format, out);
  }

  /** Prints further letters in the order given, with no header. */
  public static void printMore(List<DeadLetter> letters, Format format, PrintWriter out) {
    tableFor(format).printMore(letters, format, out);
  }

  /** Prints what came of each letter, oldest first, under a header. */
  public static void printRetries(List<Retry> retries, Format format, PrintWriter out) {
    RETRIES.print(
        retries.stream().sorted(Comparator.comparing(Retry::letter, OLDEST_FIRST)).toList(),
        format,
        out);
  }

  private static ResultTable<DeadLetter> tableFor(Format format) {
    return format == Format.TABLE ? FOR_PEOPLE : FOR_PROGRAMS;
  }

  private static ResultTable<DeadLetter> table() {
    return new ResultTable<DeadLetter>()
        .column("time", DeadLetter::getTime)
        .column("topic", DeadLetter::getTopic)
        .column("partition", DeadLetter::getPartition)
        .column("offset", DeadLetter::getOffset)
        .column("reason", DeadLetter::getReason)
        .column("value", letter -> glimpse(letter.getValue()));
  }

  /** The start of the value: as text if it is text, and else with its other bytes in hex. */
  private static String glimpse(@Nullable ByteBuffer value) {
    if (value == null || !value.hasRemaining()) {
      return value == null ? "(null)" : "(empty)";
    }
    String text;
    try {
      text =
          Terminal.printable(
              StandardCharsets.UTF_8.newDecoder().decode(value.duplicate()).toString());
    } catch (CharacterCodingException binary) {
      StringBuilder shown = new StringBuilder();
      for (byte next : Utils.toArray(value)) {
        shown.append(
            next >= ' ' && next <= '~'
                ? String.valueOf((char) next)
                : "\\x" + HexFormat.of().toHexDigits(next));
      }
      text = shown.toString();
    }
    return text.codePointCount(0, text.length()) <= GLIMPSE
        ? text
        : text.substring(0, text.offsetByCodePoints(0, GLIMPSE))
            + "... ("
            + value.remaining()
            + " bytes)";
  }

  private static @Nullable String base64(@Nullable ByteBuffer value) {
    return value == null ? null : Base64.getEncoder().encodeToString(Utils.toArray(value));
  }
}
