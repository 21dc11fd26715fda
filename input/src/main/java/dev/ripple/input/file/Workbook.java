package dev.ripple.input.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Reads the sheets of an .xlsx workbook. */
final class Workbook {
  private Workbook() {}

  /** The sheets that are not empty. */
  static List<SheetTable> sheets(InputFile source, byte[] bytes) {
    ReadingOptions withFormats =
        new ReadingOptions(/* withCellFormat= */ true, /* cellInErrorIfParseError= */ false);
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), withFormats)) {
      List<SheetTable> tables = new ArrayList<>();
      SheetCells cells = new SheetCells(workbook.isDate1904());
      for (Sheet sheet : workbook.getSheets().toList()) {
        tables.add(table(source, sheet, cells));
      }
      tables.removeIf(table -> table.lines().isEmpty());
      return tables;
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library reports damage with exceptions of many types.
      throw source.refuse(
          "is a damaged workbook, or a zip archive of another kind; unpack an archive, and save a spreadsheet as .xlsx or CSV");
    }
  }

  private static SheetTable table(InputFile source, Sheet sheet, SheetCells cells)
      throws IOException {
    List<InputTable.Line> lines = new ArrayList<>();
    long size = 0;
    int hiddenRows = 0;
    boolean hasFormula = false;
    boolean hasResult = false;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
        Row row = each.next();
        List<String> values = new ArrayList<>();
        for (Cell cell : row) {
          String text = cell == null ? "" : cells.text(cell);
          values.add(text.replace("\r\n", " ").replace('\r', ' ').replace('\n', ' '));
          size += text.length() + 1;
          if (cell != null && cell.getType() == CellType.FORMULA) {
            hasFormula = true;
            hasResult |= cell.getValue() != null;
          }
        }
        int filled = Delimited.filled(values);
        if (filled > 0) {
          lines.add(new InputTable.Line(row.getRowNum(), List.copyOf(values.subList(0, filled))));
          hiddenRows += row.isHidden() ? 1 : 0;
        }
        if (size > FileText.MOST_BYTES) {
          throw source.refuse(FileText.TOO_LARGE);
        }
      }
    }
    boolean hidden =
        sheet.getVisibility() == SheetVisibility.HIDDEN
            || sheet.getVisibility() == SheetVisibility.VERY_HIDDEN;
    return new SheetTable(
        source.inSheet(sheet.getName()),
        sheet.getName(),
        lines,
        hidden,
        hiddenRows,
        hasFormula && !hasResult);
  }
}
