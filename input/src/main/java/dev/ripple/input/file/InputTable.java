package dev.ripple.input.file;

import dev.ripple.input.value.DecimalMark;
import java.util.List;

/** The text of a file, or of a workbook's sheet written as CSV. */
record InputTable(InputFile source, String text) {
  /** A row below the header, with one cell for each named column. */
  record Line(int number, List<String> cells) {}

  /** What the form of the table says of its decimal mark. */
  DecimalMark mark(Header header) {
    if (source.sheet() != null) {
      return DecimalMark.POINT;
    }
    return header.separator() == ';' ? DecimalMark.UNKNOWN : DecimalMark.LIKELY_POINT;
  }
}
