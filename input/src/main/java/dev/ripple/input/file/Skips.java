package dev.ripple.input.file;

import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;

/** Counts the rows that a table's reader passes over, by the reason. */
final class Skips {
  private final Map<String, IntSummaryStatistics> lines = new LinkedHashMap<>();

  /** Counts one of {@code what}, which is in the plural, such as "unpaid order(s)". */
  void count(String what, int line) {
    lines.computeIfAbsent(what, first -> new IntSummaryStatistics()).accept(line);
  }

  void tell(InputFile source) {
    lines.forEach(
        (what, seen) ->
            source.note(
                "skipped "
                    + seen.getCount()
                    + " "
                    + what
                    + ", the first on line "
                    + seen.getMin()));
  }
}
