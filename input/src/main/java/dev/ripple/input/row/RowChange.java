package dev.ripple.input.row;

import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a row's extra columns say of its last change.
 *
 * @param clock gives the time of the change. It is read only where it decides something.
 */
record RowChange(boolean deleted, boolean updated, @Nullable LongSupplier clock) {
  private static final Field EDITED_AT = Kinds.REVIEWS.field("editedAt");

  /** Deadlines and sales count from when an order was placed, a review posted or a price shown. */
  private static final Set<Kind> NOT_DATED_BY_UPDATES =
      Set.of(Kinds.PURCHASES, Kinds.REVIEWS, Kinds.VIEWS);

  /**
   * Puts the time of the change among the values of a row that has a time of its own. An insert or
   * a snapshot keeps that time, or copying a table again would outrank every correction since.
   */
  void date(EventRow row, @Nullable Object[] values) {
    if (clock == null || row.get(row.kind.time()) == null) {
      return;
    }
    if (deleted || (updated && !NOT_DATED_BY_UPDATES.contains(row.kind))) {
      values[0] = Math.max((Long) Objects.requireNonNull(values[0]), clock.getAsLong());
    } else if (row.kind == Kinds.REVIEWS && values[EDITED_AT.tag()] == null) {
      values[EDITED_AT.tag()] = clock.getAsLong();
    }
  }

  /**
   * Leaves out each row that another of the same key and time had replaced by {@code asOf}: one
   * that was changed later, or one that follows its deletion, as when a primary key changes.
   */
  static void leaveOutReplaced(List<EventRow> rows, long asOf) {
    Map<List<@Nullable String>, EventRow> standing = new HashMap<>();
    for (EventRow row : rows) {
      if (row.change == null || row.leftOut) {
        continue;
      }
      List<@Nullable String> key = new ArrayList<>();
      row.kind.key().forEach(field -> key.add(row.get(field)));
      key.add(row.get(row.kind.time()));
      EventRow earlier = standing.put(key, row);
      if (earlier == null || earlier.change == null) {
        continue;
      }
      int order = earlier.change.compareTo(row.change, asOf);
      if (order < 0) {
        // A deletion wins by itself, and the row that it ends still shows what stood until then.
        earlier.leftOut = !row.change.deleted;
      } else if (order > 0) {
        row.leftOut = true;
        standing.put(key, earlier);
      }
    }
  }

  /** Below 0 if the change of a later row outranks this one, above 0 if it yields, else 0. */
  private int compareTo(RowChange later, long asOf) {
    if (clock != null && later.clock != null) {
      long mine = clock.getAsLong();
      long other = later.clock.getAsLong();
      if (mine != other) {
        // The newer one wins, unless it had not yet happened.
        return Math.max(mine, other) > asOf ? Long.compare(other, mine) : Long.compare(mine, other);
      }
    }
    return deleted && !later.deleted ? -1 : 0;
  }
}
