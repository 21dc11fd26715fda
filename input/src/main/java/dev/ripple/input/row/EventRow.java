package dev.ripple.input.row;

import dev.ripple.input.value.BadValueException;
import dev.ripple.input.value.Spelling;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of one event, still as text. An empty value is absent. */
final class EventRow {
  final Kind kind;
  final int line;

  /** Null unless the row has columns that tell of a change. */
  @Nullable RowChange change;

  /**
   * Whether the row makes no event. It stays among the rows, so that the others keep their index.
   */
  boolean leftOut;

  private final @Nullable String[] values;
  private @Nullable Map<Field, List<String>> lists;
  private @Nullable Map<String, Integer> otherLines;
  private @Nullable Map<String, String> named;
  private boolean namedInTable;

  EventRow(Kind kind, int line) {
    this.kind = kind;
    this.line = line;
    this.values = new String[kind.fields().size()];
  }

  void put(Field field, String value) {
    values[field.tag()] = value.isEmpty() ? null : value;
  }

  void put(Field field, List<String> items) {
    if (lists == null) {
      lists = new HashMap<>();
    }
    lists.put(field, items);
  }

  /** Sets the kind's named values. Those of a table may have numbers in a local form. */
  void putNamed(Map<String, String> values, boolean inTable) {
    named = values;
    namedInTable = inTable;
  }

  @Nullable Map<String, String> named() {
    return named;
  }

  boolean isNamedInTable() {
    return namedInTable;
  }

  /** Remembers where a field stands in JSON that spreads an event over several lines. */
  void placeAt(Field field, int fieldLine) {
    if (fieldLine != line) {
      if (otherLines == null) {
        otherLines = new HashMap<>();
      }
      otherLines.put(field.name(), fieldLine);
    }
  }

  int lineOf(String field) {
    return otherLines == null ? line : otherLines.getOrDefault(field, line);
  }

  @Nullable String get(Field field) {
    return values[field.tag()];
  }

  /** The field's items, whether they came as a JSON array or as {@code a|b|c}. */
  List<String> items(Field field) {
    String text = get(field);
    if (text == null) {
      return lists == null ? List.of() : lists.getOrDefault(field, List.of());
    }
    if (!text.contains("|") && (text.contains(",") || text.contains(";"))) {
      throw new BadValueException(text, "needs a bar between its items, like a|b|c");
    }
    return Arrays.stream(text.split("\\|", -1))
        .map(Spelling::clean)
        .filter(item -> !item.isEmpty())
        .toList();
  }
}
