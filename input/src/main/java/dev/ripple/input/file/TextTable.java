package dev.ripple.input.file;

import dev.ripple.input.value.DecimalMark;
import java.util.List;
import java.util.function.Consumer;

/** The text of a file. */
record TextTable(InputFile source, String text) implements InputTable {
  @Override
  public List<Header> headers() {
    return Header.candidates(text);
  }

  @Override
  public DecimalMark mark(Header header) {
    return header.separator() == ';' ? DecimalMark.UNKNOWN : DecimalMark.LIKELY_POINT;
  }

  @Override
  public void read(Header header, boolean hasComments, Consumer<Line> rows) {
    header.noteTitles(source);
    new Delimited(source, header, hasComments, rows).read(text.substring(header.end()));
  }

  @Override
  public int contentHash() {
    return text.hashCode();
  }
}
