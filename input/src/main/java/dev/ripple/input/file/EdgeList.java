package dev.ripple.input.file;

import dev.ripple.input.file.InputTable.Line;
import dev.ripple.input.row.EventRows;
import dev.ripple.input.row.FieldColumns;
import dev.ripple.input.value.DecimalMark;
import dev.ripple.input.value.Spelling;
import dev.ripple.input.value.Times;
import dev.ripple.pricing.kind.Kinds;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/** Reads friendships as SNAP publishes them: two ids a line, no header, comments after #. */
final class EdgeList {
  private static final FieldColumns FROM_TO =
      new FieldColumns(Kinds.FRIENDSHIPS, List.of("from", "to"));
  private static final Pattern BLANKS = Pattern.compile("\\s+");
  private static final String ADD_HEADER = "add a header such as from,to,strength";

  private EdgeList() {}

  static EventRows read(InputTable table, List<Header> candidates, boolean directed) {
    InputFile source = table.source();
    String advice = FlagAdvice.of(Kinds.FRIENDSHIPS, candidates);
    int withAddresses = 0;
    boolean firstHasAddress = false;
    EventRows rows = new EventRows(Kinds.FRIENDSHIPS, DecimalMark.POINT, new Times());
    int firstLine = 0;
    int withWords = 0;
    boolean firstHasWords = false;
    int count = 0;
    for (Iterator<Line> lines = linesOf(table, directed); lines.hasNext(); ) {
      Line next = lines.next();
      int line = next.number();
      List<String> ids = next.cells().stream().filter(cell -> !cell.isBlank()).toList();
      if (ids.isEmpty()) {
        continue;
      }
      if (ids.size() != 2) {
        throw source.refuse(
            line,
            "has "
                + ids.size()
                + " value(s), but a list with no header has two ids a line; "
                + ADD_HEADER
                + advice);
      }
      boolean words = !isNumber(ids.get(0)) && !isNumber(ids.get(1));
      withWords += words ? 1 : 0;
      boolean address = ids.get(0).contains("@") || ids.get(1).contains("@");
      withAddresses += address ? 1 : 0;
      if (count++ == 0) {
        firstLine = line;
        firstHasWords = words;
        firstHasAddress = address;
      }
      rows.add(FROM_TO, line, ids);
    }
    // Words above columns of numbers or addresses are a header that we do not know.
    boolean standsOut =
        count > 1 && (withWords == 1 || (!firstHasAddress && withAddresses == count - 1));
    boolean namesRoles =
        Header.widest(candidates)
            .filter(
                header ->
                    FlagAdvice.seemsToHold(Kinds.FRIENDSHIPS, header)
                        || new FieldColumns(Kinds.CUSTOMERS, header.names()).isComplete())
            .isPresent();
    if (firstHasWords && (!source.kindGiven() || standsOut || namesRoles)) {
      throw source.refuse(
          firstLine,
          "the fields from and to are missing; "
              + ADD_HEADER
              + (source.kindGiven() ? "" : ", or give --kind friendships for a list with none")
              + advice);
    }
    return rows;
  }

  private static Iterator<Line> linesOf(InputTable table, boolean directed) {
    if (table instanceof SheetTable sheet) {
      return sheet.lines().iterator();
    }
    String text = ((TextTable) table).text();
    if (!directed && text.contains("# Directed")) {
      table
          .source()
          .note(
              "its ties are taken as mutual, though it says directed; --directed makes them one-way");
    }
    AtomicInteger number = new AtomicInteger();
    return text.lines()
        .map(line -> new Line(number.incrementAndGet(), split(Spelling.clean(line))))
        .iterator();
  }

  private static List<String> split(String line) {
    if (line.isEmpty() || line.startsWith("#") || line.startsWith("%")) {
      return List.of();
    }
    for (char separator : new char[] {'\t', ',', ';'}) {
      if (line.indexOf(separator) >= 0) {
        return line.indexOf('"') >= 0
            ? Header.split(line, separator)
            : List.of(line.split(String.valueOf(separator), 0));
      }
    }
    return List.of(BLANKS.split(line, 0));
  }

  private static boolean isNumber(String id) {
    return id.strip().chars().allMatch(Character::isDigit);
  }
}
