package dev.ripple.input.row;

import dev.ripple.input.value.BadValueException;
import dev.ripple.input.value.CurrencyMark;
import dev.ripple.input.value.DecimalMark;
import dev.ripple.input.value.Decimals;
import dev.ripple.input.value.Spelling;
import dev.ripple.input.value.TimeStyle;
import dev.ripple.input.value.Times;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Statement;
import dev.ripple.pricing.Undated;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import it.unimi.dsi.fastutil.objects.Object2ObjectArrayMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects the rows of one text, then makes events of them all. No row can be read alone: its
 * decimal mark and its time may depend on later ones.
 */
public final class EventRows {
  private static final int MOST_SHARED_VALUES = 1 << 13;
  private static final Field FROM = Kinds.FRIENDSHIPS.field("from");
  private static final Field TO = Kinds.FRIENDSHIPS.field("to");
  private static final Field MUTUAL = Kinds.FRIENDSHIPS.field("mutual");

  private final Kind kind;
  private final Decimals decimals;
  private TimeStyle style = TimeStyle.UNSTATED;
  private final List<EventRow> rows = new ArrayList<>();

  /** A graph names each customer many times; one copy of the id will do. */
  private final Map<String, String> ids = new HashMap<>();

  /** Other values repeat a lot or hardly at all, so only the first few are shared. */
  private final Map<String, String> values = new HashMap<>();

  /** No rows yet. */
  public EventRows(Kind kind, DecimalMark mark) {
    this.kind = kind;
    this.decimals = new Decimals(mark);
  }

  /**
   * Checks the names that the next rows will have.
   *
   * @throws BadTextException if a name is missing, repeated or misspelled
   */
  public void checkNames(FieldColumns columns, int line) {
    columns.check(line, column -> line, rows.size());
  }

  /** Adds a row that has one cell for each column. */
  public void add(FieldColumns columns, int line, List<String> cells) {
    EventRow row = addRow(line);
    Map<String, String> named =
        columns.hasOpenColumns() ? new Object2ObjectArrayMap<>(cells.size()) : null;
    for (int column = 0; column < cells.size(); column++) {
      Field field = columns.field(column);
      if (field != null) {
        put(row, field, cells.get(column));
      } else if (named != null && columns.isOpen(column)) {
        String value = cleanValue(cells.get(column));
        decimals.observe(value, Field.Type.MONEY);
        named.put(columns.name(column), value);
      }
    }
    if (named != null) {
      row.putNamed(named, /* inTable= */ true);
    }
    if (!columns.changes().isEmpty()) {
      columns.changes().read(row, cells, rows.size() - 1);
    }
  }

  /**
   * Leaves out the rows that others have replaced, and the deleted ones that remove nothing. Call
   * it after {@link #readTimesAs}.
   *
   * @return how many rows are left out
   */
  public int settleChanges(Consumer<String> notes) {
    int deleted = countLeftOut();
    if (deleted > 0) {
      notes.accept(
          "skipped %d deleted row(s), since %s"
              .formatted(
                  deleted,
                  kind == Kinds.CUSTOMERS
                      ? "a deletion neither erases a customer nor opts them in; to erase, send erased: true"
                      : kind.label() + " cannot be removed"));
    }
    RowChange.leaveOutReplaced(rows, style);
    return countLeftOut();
  }

  private int countLeftOut() {
    return (int) rows.stream().filter(row -> row.leftOut).count();
  }

  /** Drops friendships of a customer with themselves, and returns how many there were. */
  public int dropSelfTies() {
    int before = rows.size();
    if (kind == Kinds.FRIENDSHIPS) {
      rows.removeIf(row -> row.get(FROM) != null && Objects.equals(row.get(FROM), row.get(TO)));
    }
    return before - rows.size();
  }

  /** Makes friendships one-way unless their row says that they are mutual. */
  public void assumeDirected() {
    if (kind == Kinds.FRIENDSHIPS) {
      rows.stream().filter(row -> row.get(MUTUAL) == null).forEach(row -> row.put(MUTUAL, "false"));
    }
  }

  /**
   * Checks that a spreadsheet has not saved the times as its own day numbers, which would pass for
   * the first seconds of 1970.
   *
   * @throws BadTextException if every time looks like one
   */
  public void checkTimesAreNotSerialDates() {
    EventRow first = null;
    for (EventRow row : rows) {
      String time = row.get(kind.time());
      if (time != null && !Times.isSerialDate(time)) {
        return;
      }
      first = first == null && time != null ? row : first;
    }
    if (first != null) {
      String field = kind.time().name();
      throw new BadTextException(
          first.lineOf(field),
          rows.indexOf(first),
          field,
          BadValueException.quote(String.valueOf(first.get(kind.time())))
              + " looks like a spreadsheet's day number; format the column like 2026-03-04");
    }
  }

  /**
   * Says how the rows' times are to be read.
   *
   * @throws BadTextException if a date has the year last and the style gives no order
   */
  public void readTimesAs(TimeStyle style) {
    this.style = style;
    for (Field field : kind.fields()) {
      if (field.type() != Field.Type.TIME || style.order() != null) {
        continue;
      }
      for (EventRow row : rows) {
        String time = row.get(field);
        if (time != null && Times.hasYearLast(time)) {
          Stream<String> all =
              rows.stream().map(other -> other.get(field)).filter(Objects::nonNull);
          throw new BadTextException(
              row.lineOf(field.name()),
              rows.indexOf(row),
              field.name(),
              Times.askForOrder(time, all));
        }
      }
    }
  }

  /** Drops a last row that is labelled as a total and holds one. Returns its line, or else 0. */
  public int dropTotalRow() {
    return Totals.endWithTotal(rows, decimals) ? rows.remove(rows.size() - 1).line : 0;
  }

  /** The first id that passes a test, as a fault of its row, for a caller to throw or report. */
  public Optional<BadTextException> findId(Predicate<String> test, String fault) {
    if (ids.values().stream().noneMatch(test)) {
      return Optional.empty();
    }
    for (int i = 0; i < rows.size(); i++) {
      for (Field field : kind.fields()) {
        String id = field.type() == Field.Type.TEXT ? rows.get(i).get(field) : null;
        if (id != null && test.test(id)) {
          String reason = BadValueException.quote(id) + " " + fault;
          return Optional.of(
              new BadTextException(rows.get(i).lineOf(field.name()), i, field.name(), reason));
        }
      }
    }
    return Optional.empty();
  }

  /** The currency signs and codes written beside amounts, each with the product it was used for. */
  public Set<CurrencyMark> currencyMarks() {
    Set<CurrencyMark> marks = new LinkedHashSet<>();
    for (EventRow row : decimals.sawCurrency() ? rows : List.<EventRow>of()) {
      for (Field field : kind.fields()) {
        String amount = field.type().isMoney() ? row.get(field) : null;
        String sign = amount == null ? null : decimals.currencyOf(amount, field.type());
        if (sign != null) {
          marks.add(
              new CurrencyMark(Objects.requireNonNullElse(row.get(kind.key().get(0)), ""), sign));
        }
      }
    }
    return marks;
  }

  /**
   * What the rows state, in order. Texts that share {@code times} must be read last to first.
   *
   * @param file as in {@link Undated}
   * @throws BadTextException for a row that states no valid event
   */
  public List<Statement> toStatements(SendTimes times, @Nullable Long file) {
    long[] sendTimes = new long[rows.size()];
    for (int i = rows.size() - 1; i >= 0; i--) {
      EventRow row = rows.get(i);
      if (row.get(kind.time()) == null) {
        boolean mutual = kind == Kinds.FRIENDSHIPS && !RowReader.isFalse(row.get(MUTUAL));
        sendTimes[i] = times.before(row, mutual);
      }
    }
    List<Statement> events = new ArrayList<>(rows.size());
    for (int i = 0; i < rows.size(); i++) {
      Event event = new RowReader(rows.get(i), i, decimals, style).event(sendTimes[i], times);
      if (event != null) {
        events.add(
            rows.get(i).get(kind.time()) == null ? new Undated(event, times.now(), file) : event);
      }
    }
    return events;
  }

  /** How many estimates {@link #toStatements} rounded to the nearest millionth. */
  public int rounded() {
    return decimals.rounded();
  }

  /** The kind of event that the rows state. */
  public Kind kind() {
    return kind;
  }

  /** How many rows there are. */
  public int size() {
    return rows.size();
  }

  EventRow addRow(int line) {
    EventRow row = new EventRow(kind, line);
    rows.add(row);
    return row;
  }

  void put(EventRow row, Field field, String cell) {
    String value =
        field.type() == Field.Type.TEXT
            ? ids.computeIfAbsent(cell, Spelling::clean)
            : cleanValue(cell);
    row.put(field, value);
    if (field.type().isNumeric()) {
      decimals.observe(value, field.type());
    }
  }

  private String cleanValue(String cell) {
    String value = values.get(cell);
    if (value == null) {
      value = Spelling.clean(cell);
      if (values.size() < MOST_SHARED_VALUES) {
        values.put(cell, value);
      }
    }
    return value;
  }
}
