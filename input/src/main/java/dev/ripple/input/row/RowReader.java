package dev.ripple.input.row;

import dev.ripple.input.value.BadValueException;
import dev.ripple.input.value.Decimals;
import dev.ripple.input.value.Spelling;
import dev.ripple.input.value.TimeStyle;
import dev.ripple.input.value.Times;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.kind.Durations;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.serde.ChangeColumn;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes the event that one row states. */
final class RowReader {
  private static final Set<String> TRUE = Set.of("true", "t", "yes", "y", "on", "1", "1.0");
  private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "off", "0", "0.0");

  private final EventRow row;
  private final int index;
  private final Decimals decimals;
  private final TimeStyle style;

  RowReader(EventRow row, int index, Decimals decimals, TimeStyle style) {
    this.style = style;
    this.row = row;
    this.index = index;
    this.decimals = decimals;
  }

  /** The event, dated {@code sendTime} unless the row has its own time; null if it is left out. */
  @Nullable Event event(long sendTime, SendTimes times) {
    if (row.leftOut) {
      return null;
    }
    try {
      Event event = row.kind.create(values(sendTime));
      return times.admits(event) ? event : null;
    } catch (InvalidEventException e) {
      throw fault(e.field(), String.valueOf(e.getMessage()));
    }
  }

  static boolean isFalse(@Nullable String text) {
    return text != null && FALSE.contains(text.toLowerCase(Locale.ROOT));
  }

  private @Nullable Object[] values(long sendTime) {
    Kind kind = row.kind;
    Field flag = kind.removalFlag();
    boolean brief =
        flag != null
            && kind.removal() != Kind.Removal.STATES_ALL
            && Boolean.TRUE.equals(value(flag));
    @Nullable Object[] values = new Object[kind.fields().size()];
    values[0] = Objects.requireNonNullElse(value(kind.time()), sendTime);
    for (int tag = 1; tag < values.length; tag++) {
      Field field = kind.fields().get(tag);
      if (brief
          && kind.removal() == Kind.Removal.IGNORES_CONTENT
          && kind.content().contains(field)) {
        continue;
      }
      values[tag] = value(field);
      boolean needed =
          field.role() == Field.Role.KEY || (field.role() == Field.Role.REQUIRED && !brief);
      if (needed && values[tag] == null) {
        throw fault(field.name(), "empty, but it needs a value");
      }
    }
    if (row.change != null) {
      row.change.date(row, index, style, values);
    }
    return values;
  }

  /** Null if the row does not state the field. */
  @Nullable Object value(Field field) {
    try {
      String text = row.get(field);
      if (ChangeColumn.UNAVAILABLE.equals(text)) {
        throw fault(field.name(), ChangeColumn.UNAVAILABLE_ADVICE);
      }
      boolean elsewhere = field.type().isList() || field.type() == Field.Type.NAMED_VALUES;
      return text == null && !elsewhere ? null : parse(field, text == null ? "" : text);
    } catch (BadValueException e) {
      throw fault(field.name(), e.getMessage());
    }
  }

  private @Nullable Object parse(Field field, String text) {
    return switch (field.type()) {
      case TEXT -> text;
      case CURRENCY -> text.toUpperCase(Locale.ROOT);
      case FLAG -> truth(text);
      case COUNT -> count(text);
      case NUMBER, MONEY, ESTIMATED_MONEY -> decimals.micros(text, field.type());
      case TIME -> time(field, text);
      case DURATION -> duration(text);
      case CHOICE -> choice(field, text);
      case TEXTS -> items(field, item -> item);
      case NUMBERS -> items(field, item -> decimals.micros(item, Field.Type.NUMBER));
      case NAMED_VALUES -> namedValues();
    };
  }

  private @Nullable Map<String, ?> namedValues() {
    Map<String, String> cells = row.named();
    if (cells == null || !row.isNamedInTable()) {
      return cells;
    }
    Map<String, Object> values = new HashMap<>();
    cells.forEach(
        (name, cell) -> {
          try {
            values.put(name, decimals.numberOrText(cell));
          } catch (BadValueException e) {
            throw fault(name, e.getMessage());
          }
        });
    return values;
  }

  /** An optional list with no items counts as not stated. */
  private @Nullable List<Object> items(Field field, Function<String, Object> parser) {
    List<Object> items = row.items(field).stream().map(parser).toList();
    return items.isEmpty() && field.role() == Field.Role.OPTIONAL ? null : items;
  }

  private int count(String text) {
    long micros = decimals.micros(text, Field.Type.COUNT);
    if (micros % Micros.ONE != 0 || Math.abs(micros / Micros.ONE) > Integer.MAX_VALUE) {
      throw new BadValueException(text, "is not a whole number up to " + Integer.MAX_VALUE);
    }
    return (int) (micros / Micros.ONE);
  }

  static boolean truth(String text) {
    if (isFalse(text)) {
      return false;
    }
    if (!TRUE.contains(text.toLowerCase(Locale.ROOT))) {
      throw new BadValueException(text, "is neither true nor false");
    }
    return true;
  }

  /** An event's own time is checked with its column, in {@link EventRows}. */
  private long time(Field field, String text) {
    if (field.role() != Field.Role.TIME) {
      Times.refuseSerialDate(text);
    }
    return Times.epochMillis(text, style);
  }

  private static Duration duration(String text) {
    Duration duration = Durations.parse(text);
    if (duration == null) {
      throw new BadValueException(text, "is not a duration; write it like P14D or PT12H");
    }
    return duration;
  }

  private static Enum<?> choice(Field field, String text) {
    Enum<?> choice = field.choice(Spelling.fold(text).replace("ized", "ised"));
    if (choice == null) {
      String all = field.choices().stream().map(Enum::name).collect(Collectors.joining(", "));
      throw new BadValueException(text, "is not one of " + all.toLowerCase(Locale.ROOT));
    }
    return choice;
  }

  private BadTextException fault(String field, String reason) {
    return new BadTextException(row.lineOf(field), index, field, reason);
  }
}
