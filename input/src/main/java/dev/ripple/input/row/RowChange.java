package dev.ripple.input.row;

import dev.ripple.input.value.BadValueException;
import dev.ripple.input.value.TimeStyle;
import dev.ripple.input.value.Times;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.serde.ChangeColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a row's extra columns say of its last change. */
record RowChange(boolean deleted, boolean updated, @Nullable Clock clock) {
  private static final Field EDITED_AT = Kinds.REVIEWS.field("editedAt");

  /** The cell that holds the time of the change. It is read only where it decides something. */
  record Clock(String column, String cell) {
    long read(EventRow row, int index, TimeStyle style) {
      if (style.order() == null && Times.hasYearLast(cell)) {
        throw new BadTextException(
            row.line, index, column, Times.askForOrder(cell, Stream.of(cell)));
      }
      try {
        Times.refuseSerialDate(cell);
        return Times.epochMillis(cell, style);
      } catch (BadValueException e) {
        throw new BadTextException(row.line, index, column, e.getMessage());
      }
    }
  }

  /** Puts the time of the change among the values of a row that has a time of its own. */
  void date(EventRow row, int index, TimeStyle style, @Nullable Object[] values) {
    if (clock == null || row.get(row.kind.time()) == null) {
      return;
    }
    if (deleted || (updated && ChangeColumn.isDatedByUpdate(row.kind.label()))) {
      if (values[0] instanceof Long time) {
        values[0] = Math.max(time, clock.read(row, index, style));
      }
    } else if (row.kind == Kinds.REVIEWS && values[EDITED_AT.tag()] == null) {
      values[EDITED_AT.tag()] = clock.read(row, index, style);
    }
  }

  /**
   * Leaves out each row that another of the same key and time has replaced: one that was changed
   * later, or one that follows its deletion, as when a primary key changes.
   */
  static void leaveOutReplaced(List<EventRow> rows, TimeStyle style) {
    Map<List<@Nullable String>, Integer> standing = new HashMap<>();
    for (int index = 0; index < rows.size(); index++) {
      EventRow row = rows.get(index);
      if (row.change == null || row.leftOut) {
        continue;
      }
      List<@Nullable String> key = new ArrayList<>();
      row.kind.key().forEach(field -> key.add(row.get(field)));
      key.add(row.get(row.kind.time()));
      Integer earlier = standing.put(key, index);
      int order = earlier == null ? 0 : compare(rows, earlier, index, style);
      if (earlier != null && order < 0) {
        // A deletion wins by itself, and the row that it ends still shows what stood until then.
        rows.get(earlier).leftOut = !row.change.deleted;
      } else if (earlier != null && order > 0) {
        row.leftOut = true;
        standing.put(key, earlier);
      }
    }
  }

  /** Below 0 if the row at {@code second} is the newer, above 0 if it is the older, else 0. */
  private static int compare(List<EventRow> rows, int first, int second, TimeStyle style) {
    EventRow one = rows.get(first);
    EventRow other = rows.get(second);
    if (one.change == null || other.change == null) {
      return 0;
    }
    int order =
        one.change.clock == null || other.change.clock == null
            ? 0
            : Long.compare(
                one.change.clock.read(one, first, style),
                other.change.clock.read(other, second, style));
    return order == 0 && one.change.deleted && !other.change.deleted ? -1 : order;
  }
}
