package dev.ripple.cli.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.ripple.service.http.Csv;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Named columns over rows of any type. A cell is a number, a boolean, null for nothing, or else
 * text, which stays text in a terminal and in a spreadsheet.
 */
public final class ResultTable<T> {
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN).build();

  /** Reads one cell of a row. */
  public interface Cell<T> {
    @Nullable Object of(T row);
  }

  private final List<String> names = new ArrayList<>();
  private final List<Cell<T>> cells = new ArrayList<>();
  private final BitSet figures = new BitSet();

  /** Adds a column, and returns this table. */
  public ResultTable<T> column(String name, Cell<T> cell) {
    names.add(name);
    cells.add(cell);
    return this;
  }

  /** Adds a column of numbers that are already written out, and returns this table. */
  public ResultTable<T> figures(String name, Cell<T> cell) {
    figures.set(names.size());
    return column(name, cell);
  }

  /** Prints the rows in their order, under a header unless the format is JSON. */
  public void print(List<T> rows, Format format, PrintWriter out) {
    write(rows, format, true, out);
  }

  /** Prints further rows, with no header. */
  public void printMore(List<T> rows, Format format, PrintWriter out) {
    write(rows, format, false, out);
  }

  private void write(List<T> rows, Format format, boolean header, PrintWriter out) {
    switch (format) {
      case TABLE -> writeAligned(rows, header, out);
      case CSV -> writeCsv(rows, header, out);
      case JSON -> rows.forEach(row -> out.print(json(row) + "\n"));
    }
    out.flush();
  }

  private void writeCsv(List<T> rows, boolean header, PrintWriter out) {
    CsvWriter csv = Csv.writer(out, LineDelimiter.LF);
    if (header) {
      csv.writeRecord(names);
    }
    rows.forEach(row -> csv.writeRecord(cells.stream().map(cell -> csv(cell.of(row))).toList()));
  }

  private String json(T row) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int column = 0; column < names.size(); column++) {
      Object cell = cells.get(column).of(row);
      boolean isText = cell != null && !(cell instanceof Number || cell instanceof Boolean);
      fields.put(names.get(column), isText ? plain(cell) : cell);
    }
    try {
      return JSON.writeValueAsString(fields);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void writeAligned(List<T> rows, boolean header, PrintWriter out) {
    int[] widths = names.stream().mapToInt(String::length).toArray();
    boolean[] numeric = new boolean[widths.length];
    for (T row : rows) {
      for (int column = 0; column < widths.length; column++) {
        Object cell = cells.get(column).of(row);
        widths[column] = Math.max(widths[column], shown(cell).length());
        numeric[column] |= cell instanceof Number || figures.get(column);
      }
    }
    if (header) {
      writeAlignedLine(names::get, widths, numeric, out);
    }
    for (T row : rows) {
      writeAlignedLine(column -> shown(cells.get(column).of(row)), widths, numeric, out);
    }
  }

  private void writeAlignedLine(
      Function<Integer, String> texts, int[] widths, boolean[] numeric, PrintWriter out) {
    StringJoiner line = new StringJoiner("  ");
    for (int column = 0; column < widths.length; column++) {
      String text = texts.apply(column);
      String padding = " ".repeat(widths[column] - text.length());
      line.add(numeric[column] ? padding + text : text + padding);
    }
    out.print(line.toString().stripTrailing() + "\n");
  }

  private static String plain(@Nullable Object cell) {
    if (cell instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    return cell == null ? "" : cell.toString();
  }

  private static String shown(@Nullable Object cell) {
    return Terminal.printable(plain(cell));
  }

  private static String csv(@Nullable Object cell) {
    return cell instanceof Number ? plain(cell) : Csv.text(plain(cell));
  }
}
