package dev.ripple.input.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Writes the sheets of an .xlsx workbook as CSV, so that they are read like any other table. */
final class Workbook {
  /**
   * One sheet, with row n on line n of its text.
   *
   * @param uncalculated whether it has formulas, and a saved result for none of them
   */
  record Page(String name, String text, boolean hidden, int hiddenRows, boolean uncalculated) {}

  private static final int LAST_ROW = 1 << 20;

  private Workbook() {}

  /** The sheets that are not empty. */
  static List<Page> pages(InputFile source, byte[] bytes) {
    ReadingOptions withFormats =
        new ReadingOptions(/* withCellFormat= */ true, /* cellInErrorIfParseError= */ false);
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), withFormats)) {
      List<Page> pages = new ArrayList<>();
      SheetCells cells = new SheetCells(workbook.isDate1904());
      for (Sheet sheet : workbook.getSheets().toList()) {
        pages.add(page(source, sheet, cells));
      }
      pages.removeIf(page -> page.text.isBlank());
      return pages;
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library reports damage with exceptions of many types.
      throw source.refuse(
          "is a damaged workbook, or a zip archive of another kind; unpack an archive, and save a spreadsheet as .xlsx or CSV");
    }
  }

  private static Page page(InputFile source, Sheet sheet, SheetCells cells) throws IOException {
    StringBuilder text = new StringBuilder();
    int line = 1;
    int hiddenRows = 0;
    boolean hasFormula = false;
    boolean hasResult = false;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
        Row row = each.next();
        List<String> values = new ArrayList<>();
        for (Cell cell : row) {
          values.add(cell == null ? "" : cells.text(cell));
          if (cell != null && cell.getType() == CellType.FORMULA) {
            hasFormula = true;
            hasResult |= cell.getValue() != null;
          }
        }
        int filled = Delimited.filled(values);
        if (filled == 0) {
          continue;
        }
        for (; line < Math.min(row.getRowNum(), LAST_ROW); line++) {
          text.append('\n');
        }
        text.append(
            values.stream()
                .limit(filled)
                .map(Workbook::quoted)
                .collect(Collectors.joining(",", "", "\n")));
        line++;
        hiddenRows += row.isHidden() ? 1 : 0;
        if (text.length() > FileText.MOST_BYTES) {
          throw source.refuse(FileText.TOO_LARGE);
        }
      }
    }
    boolean hidden =
        sheet.getVisibility() == SheetVisibility.HIDDEN
            || sheet.getVisibility() == SheetVisibility.VERY_HIDDEN;
    return new Page(sheet.getName(), text.toString(), hidden, hiddenRows, hasFormula && !hasResult);
  }

  /** A line break in a cell becomes a blank, which keeps a row on one line. */
  private static String quoted(String value) {
    return '"'
        + value.replace("\"", "\"\"").replace("\r\n", " ").replace('\r', ' ').replace('\n', ' ')
        + '"';
  }
}
