package dev.ripple.input.avro;

import dev.ripple.input.row.ChangeColumn;
import dev.ripple.serde.BadRecordException;
import java.nio.charset.StandardCharsets;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/** The Kafka headers by which a producer says that a record's value is not to be taken as it is. */
public final class ChangeHeaders {
  private static final String REASON = "the header ";

  private ChangeHeaders() {}

  /** Refuses a row that Flink retracts, and the deletion that Debezium makes of a changed key. */
  public static void requireCurrentRow(Headers headers) {
    Header operation = headers.lastHeader("op");
    if (operation != null && operation.value() != null) {
      String kind = rowKind(operation.value());
      if (ChangeColumn.OPERATION.faultOf(kind, /* marked= */ false) != null) {
        throw new BadRecordException(
            REASON
                + "op says "
                + kind
                + ", so the row is retracted and not live; write the table in append mode, and"
                + " mark deleted rows with a field __deleted");
      }
    }
    // The same row is created again at the same instant, and on a tie the removal would win.
    if (headers.lastHeader("__debezium.newkey") != null) {
      throw new BadRecordException(
          REASON
              + "__debezium.newkey says that the row's primary key changed, which deletes nothing;"
              + " if one of Ripple's ids changed with it, send the old fact's removal yourself");
    }
  }

  /** Whether a dead letter with this reason was refused here, so that its value alone misleads. */
  public static boolean caused(String reason) {
    return reason.startsWith(REASON);
  }

  /** Flink numbers its kinds of row in one byte: insert, before and after an update, and delete. */
  private static String rowKind(byte[] value) {
    String text = new String(value, StandardCharsets.UTF_8);
    return switch (text) {
      case "\1", "1" -> "UPDATE_BEFORE";
      case "\3", "3" -> "DELETE";
      default -> text;
    };
  }
}
