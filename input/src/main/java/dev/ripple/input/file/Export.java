package dev.ripple.input.file;

import dev.ripple.input.file.FieldFlags.Choice;
import dev.ripple.input.file.InputTable.Line;
import dev.ripple.input.file.Vendor.Part;
import dev.ripple.input.row.ChangeColumn;
import dev.ripple.input.row.EventRows;
import dev.ripple.input.row.FieldColumns;
import dev.ripple.input.value.BadValueException;
import dev.ripple.input.value.DecimalMark;
import dev.ripple.input.value.Decimals;
import dev.ripple.input.value.Spelling;
import dev.ripple.input.value.TimeStyle;
import dev.ripple.input.value.Times;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of a shop's or a review service's export, with each cell found by what it holds. */
final class Export {
  /** A table, and the line at which it turned out to be a vendor's. */
  record Found(InputTable table, Vendor vendor, Header header) {}

  final InputFile source;
  final Vendor vendor;
  final List<Line> lines = new ArrayList<>();
  final Skips skips = new Skips();
  private final Header header;
  private final Decimals decimals;
  private final Times times;
  private final EventRows rows;
  private final FieldColumns eventColumns;
  private final Map<Part, Integer> columns = new EnumMap<>(Part.class);
  private final Map<Part, String> fixed = new EnumMap<>(Part.class);

  /**
   * The columns that tell of a deletion. They go along with each row, to be read as in any table.
   */
  private final List<Integer> deletionColumns = new ArrayList<>();

  /** Null for any other table, and for one that also has all of Ripple's own columns. */
  static @Nullable Found recognise(InputTable table, List<Header> candidates) {
    Kind named = table.source().kind();
    for (Header header : candidates) {
      for (Vendor vendor : Vendor.values()) {
        if (vendor.wrote(header)) {
          boolean ours = named != null && new FieldColumns(named, header.names()).isComplete();
          return ours ? null : new Found(table, vendor, header);
        }
      }
    }
    return null;
  }

  Export(Found found, FieldFlags flags, TimeStyle style) {
    this.source = found.table.source();
    this.vendor = found.vendor;
    this.header = found.header;
    this.decimals = new Decimals(found.table.mark(header));
    this.times = new Times(style);
    this.rows = new EventRows(vendor.kind, DecimalMark.POINT, times);
    source.note("read as " + vendor.description);
    for (Part part : Part.values()) {
      if (vendor.column(part, header) >= 0) {
        columns.put(part, vendor.column(part, header));
      }
    }
    applyFlags(flags);
    findChangeColumns();
    columns.keySet().forEach(this::checkName);
    this.eventColumns =
        new FieldColumns(
            vendor.kind,
            Stream.concat(
                    vendor.kind.fields().stream().map(Field::name),
                    deletionColumns.stream().map(header.names()::get))
                .toList());
    eventColumns.requireSoundNames(column -> header.line(), 0);
    found.table.read(header, /* hasComments= */ false, lines::add);
    for (Line line : lines) {
      Part.NUMBERS.forEach(part -> decimals.observe(text(line, part), Field.Type.MONEY));
      Part.TIMES.forEach(part -> times.observe(text(line, part)));
    }
  }

  private void applyFlags(FieldFlags flags) {
    List<Choice> applied = new ArrayList<>();
    for (Choice choice : flags.choose(source, vendor.kind, header, this::states)) {
      for (Part part : Part.values()) {
        if (choice.field().name().equals(part.field)) {
          applied.add(choice);
          if (choice.column() < 0) {
            fixed.put(part, Spelling.clean(choice.value()));
          } else {
            columns.put(part, choice.column());
          }
          if (part == Part.PRODUCT) {
            columns.keySet().removeAll(List.of(Part.HANDLE, Part.PRODUCT_NUMBER));
          }
        }
      }
    }
    flags.use(source, applied);
  }

  private void findChangeColumns() {
    for (int column = 0; column < Delimited.filled(header.names()); column++) {
      ChangeColumn role =
          columns.containsValue(column) ? null : ChangeColumn.of(header.names().get(column));
      if (role != null && role.isClock() && vendor.kind == Kinds.REVIEWS) {
        columns.putIfAbsent(Part.EDITED_AT, column);
      } else if (role != null && !role.isClock() && role.flagMeant() == null) {
        deletionColumns.add(column);
      }
    }
  }

  /** Makes a row of these fields, which is deleted if the line {@code from} is. */
  void add(int number, Line from, Map<String, Object> fields) {
    rows.add(
        eventColumns,
        number,
        Stream.concat(
                vendor.kind.fields().stream().map(field -> fields.getOrDefault(field.name(), "")),
                deletionColumns.stream().map(from.cells()::get))
            .map(String::valueOf)
            .toList());
  }

  /** Whether a column marks the row as deleted. */
  boolean isDeleted(Line line) {
    return deletionColumns.stream()
        .anyMatch(
            column -> {
              ChangeColumn role = ChangeColumn.of(header.names().get(column));
              return role != null
                  && role.marksDeletion()
                  && ChangeColumn.isSet(line.cells().get(column));
            });
  }

  private boolean states(Field field) {
    return field.name().equals(Part.PRODUCT.field)
        ? namesProducts()
        : columns.keySet().stream().anyMatch(part -> field.name().equals(part.field));
  }

  private boolean namesProducts() {
    return has(Part.PRODUCT) || has(Part.HANDLE) || has(Part.PRODUCT_NUMBER);
  }

  private void checkName(Part part) {
    String name = name(part);
    if (header.names().stream()
            .filter(other -> Header.words(other).equals(Header.words(name)))
            .count()
        > 1) {
      throw source.refuse(header.line(), name, "given twice; keep one");
    }
    String fault = FieldColumns.faultOfUnit(name);
    if (fault != null && Part.NUMBERS.contains(part)) {
      throw source.refuse(header.line(), name, fault);
    }
  }

  /** Refuses an export that was made without a column that its events need. */
  void require(Part... parts) {
    for (Part part : parts) {
      if (part == Part.PRODUCT ? !namesProducts() : !has(part)) {
        throw source.refuse(
            header.line(),
            vendor.columnName(part),
            "missing; export it too, or name another column with --column "
                + part.field
                + "=HEADER");
      }
    }
  }

  boolean has(Part part) {
    return columns.containsKey(part) || fixed.containsKey(part);
  }

  /** Empty if the cell is, or the export has no such column. */
  String text(Line line, Part part) {
    Integer column = columns.get(part);
    return column == null ? fixed.getOrDefault(part, "") : Spelling.clean(line.cells().get(column));
  }

  /** Null if the cell is empty. */
  @Nullable BigDecimal number(Line line, Part part) {
    if (text(line, part).isEmpty()) {
      return null;
    }
    long micros = read(line, part, cell -> decimals.micros(cell, Field.Type.MONEY));
    if (micros < 0) {
      throw refuse(line, part, "is negative");
    }
    return BigDecimal.valueOf(micros, 6);
  }

  <T> T read(Line line, Part part, Function<String, T> parser) {
    try {
      return parser.apply(text(line, part));
    } catch (BadValueException e) {
      throw source.refuse(line.number(), name(part), e.getMessage());
    }
  }

  /** The currency sign beside an amount, or else empty. */
  String sign(Line line, Part part) {
    return Objects.requireNonNullElse(decimals.currencyOf(text(line, part), Field.Type.MONEY), "");
  }

  Instant time(Line line, Part part) {
    if (text(line, part).isEmpty()) {
      throw refuseEmpty(line, part);
    }
    return Instant.ofEpochMilli(read(line, part, times::millis));
  }

  /** The customer's id, or empty if the row has none. */
  String customer(Line line) {
    String id = text(line, Part.CUSTOMER);
    // A placeholder such as "N/A" would make one customer of all the guests.
    boolean usual = columns.getOrDefault(Part.CUSTOMER, -2) == vendor.column(Part.CUSTOMER, header);
    return usual && id.indexOf('@') < 0 ? "" : Emails.asId(id);
  }

  BadInputException refuse(Line line, Part part, String cause) {
    return source.refuse(
        line.number(), name(part), "\"%.60s\" %s".formatted(text(line, part), cause));
  }

  BadInputException refuseEmpty(Line line, Part part) {
    return source.refuse(line.number(), name(part), "empty, but it needs a value");
  }

  /** Tells the user what was skipped and assumed, and gives the rows that were made. */
  EventRows finish() {
    skips.tell(source);
    if (times.assumedUtc()) {
      source.note(
          "times with no zone are taken as UTC; if the shop's clock is another, add a flag such as --time-zone America/New_York");
    }
    return rows;
  }

  private String name(Part part) {
    Integer column = columns.get(part);
    return column == null ? vendor.columnName(part) : Spelling.clean(header.names().get(column));
  }
}
