package dev.ripple.input.row;

import dev.ripple.input.value.BadValueException;
import dev.ripple.input.value.Spelling;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.serde.ChangeColumn;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads the extra columns that say how a row was changed, and when. */
final class ChangeCells {
  private record Column(int at, String name, ChangeColumn role) {}

  private final Kind kind;
  private final List<Column> columns = new ArrayList<>();

  ChangeCells(Kind kind, List<String> names, IntPredicate isExtra) {
    this.kind = kind;
    for (int at = 0; at < names.size(); at++) {
      ChangeColumn role = isExtra.test(at) ? ChangeColumn.of(names.get(at)) : null;
      if (role != null && concernsKind(role)) {
        columns.add(new Column(at, names.get(at), role));
      }
    }
    columns.sort(Comparator.comparing(Column::role));
  }

  /** A table of customers is often read as traits, and an opt-out must not become a mere trait. */
  private boolean concernsKind(ChangeColumn role) {
    String flag = role.flagMeant();
    return flag == null
        || fieldNamed(flag) != null
        || (kind == Kinds.TRAITS && role != ChangeColumn.LIKE_REFUND);
  }

  boolean isEmpty() {
    return columns.isEmpty();
  }

  boolean markDeletions() {
    return columns.stream().anyMatch(column -> column.role.marksDeletion());
  }

  /** Null for a field, and for a column that says nothing about a change. */
  @Nullable ChangeColumn role(int at) {
    return columns.stream()
        .filter(column -> column.at == at)
        .map(Column::role)
        .findAny()
        .orElse(null);
  }

  /** Whether the column is Debezium's or Fivetran's own, and so neither a trait nor a term. */
  boolean isToolsOwn(int at) {
    return columns.stream()
        .anyMatch(column -> column.at == at && ChangeColumn.isToolsOwn(column.name));
  }

  /**
   * Notes the change on a row that has its fields already.
   *
   * @throws BadTextException if it is in doubt whether the row is in force
   */
  void read(EventRow row, List<String> cells, int index) {
    Column marker = null;
    boolean updated = false;
    RowChange.Clock clock = null;
    // The markers come first, and the surest clock before the others.
    for (Column column : columns) {
      String cell = Spelling.clean(cells.get(column.at));
      try {
        if (marker == null && column.role.marksDeletion() && !cell.isEmpty()) {
          marker = RowReader.truth(cell) ? column : null;
        }
        String fault = column.role.faultOf(cell, marker != null);
        if (fault != null) {
          throw new BadValueException(cell, "is its value, " + fault);
        }
      } catch (BadValueException e) {
        throw new BadTextException(row.line, index, column.name, e.getMessage());
      }
      updated |= column.role == ChangeColumn.OPERATION && ChangeColumn.isUpdate(cell);
      // A deletion does not touch a row's own columns.
      boolean stale = marker != null && column.role == ChangeColumn.UPDATED_AT;
      if (clock == null && column.role.isClock() && !stale && ChangeColumn.isSet(cell)) {
        clock = new RowChange.Clock(column.name, cell);
      }
    }
    if (marker != null) {
      markRemoved(row, marker, index);
    }
    requireFlagsAgree(row, cells, index);
    row.change = new RowChange(marker != null, updated, clock);
  }

  private void markRemoved(EventRow row, Column marker, int index) {
    for (Field key : marker.role == ChangeColumn.DELETED ? kind.key() : List.<Field>of()) {
      String id = row.get(key) == null ? "" : String.valueOf(row.get(key));
      if (ChangeColumn.isPlaceholder(id)) {
        throw new BadTextException(
            row.line,
            index,
            key.name(),
            BadValueException.quote(id) + " " + ChangeColumn.PLACEHOLDER);
      }
    }
    Field removal = kind.removalFlag();
    if (kind == Kinds.CUSTOMERS) {
      row.leftOut = !isTrue(row, "optedOut") && !isTrue(row, "erased");
    } else if (removal == null) {
      row.leftOut = true;
    } else {
      row.put(removal, "true");
    }
  }

  private void requireFlagsAgree(EventRow row, List<String> cells, int index) {
    for (Column column : columns) {
      String flag = column.role.flagMeant();
      if (flag != null && ChangeColumn.isSet(cells.get(column.at)) && !isTrue(row, flag)) {
        throw new BadTextException(
            row.line,
            index,
            column.name,
            fieldNamed(flag) == null
                ? "as a trait this would do nothing; send "
                    + flag
                    + " as customers, and drop this column"
                : ChangeColumn.notRead(flag));
      }
    }
  }

  /** A word that is neither true nor false is refused when the row is read. */
  private boolean isTrue(EventRow row, String flag) {
    Field field = fieldNamed(flag);
    return field != null && row.get(field) != null && !RowReader.isFalse(row.get(field));
  }

  private @Nullable Field fieldNamed(String name) {
    return kind.fields().stream().filter(field -> field.name().equals(name)).findAny().orElse(null);
  }
}
