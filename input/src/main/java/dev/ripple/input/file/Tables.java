package dev.ripple.input.file;

import dev.ripple.input.file.Workbook.Page;
import dev.ripple.input.value.Spelling;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Opens a file: its text, or those sheets of a workbook that are meant. */
final class Tables {
  private Tables() {}

  static List<InputTable> in(InputFile source, ReadOptions options, FieldFlags flags) {
    byte[] bytes = FileText.bytes(source);
    if (!FileText.isZip(bytes)) {
      return List.of(new InputTable(source, FileText.decode(source, bytes, options.encoding())));
    }
    List<Page> pages = Workbook.pages(source, bytes);
    List<Page> chosen = choose(source, pages, options.sheet(), flags);
    List<InputTable> tables = new ArrayList<>();
    for (Page page : pages) {
      InputTable table = table(source, page);
      if (!chosen.contains(page)) {
        table.source().note("not read");
        continue;
      }
      if (page.uncalculated()) {
        throw table
            .source()
            .refuse(
                "none of its formulas has a saved result; open and save it in a spreadsheet, or save it as CSV");
      }
      if (page.hiddenRows() > 0) {
        table.source().note("its " + page.hiddenRows() + " hidden row(s) are read too");
      }
      tables.add(table);
    }
    return tables;
  }

  /** Whether a file that a folder holds under some other name is a known export. */
  static boolean isExport(Path file) {
    InputFile source = new InputFile(file, null, null, false, false, note -> {});
    try {
      byte[] start = FileText.firstBytes(source);
      return FileText.isZip(start)
          ? Workbook.pages(source, FileText.bytes(source)).stream()
              .anyMatch(page -> isExport(table(source, page)))
          : isExport(new InputTable(source, FileText.roughly(start)));
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  private static boolean isExport(InputTable table) {
    return Export.recognise(table, Header.candidates(table.text())) != null;
  }

  private static List<Page> choose(
      InputFile source, List<Page> pages, @Nullable String wanted, FieldFlags flags) {
    if (pages.isEmpty()) {
      throw source.refuse("the workbook is empty; export it again, or remove it");
    }
    List<Page> asked = only(pages, page -> page.name().equalsIgnoreCase(wanted));
    if (!asked.isEmpty()) {
      return asked;
    }
    if (wanted != null && pages.size() > 1 && source.singledOut()) {
      throw source.refuse("has no sheet \"" + wanted + "\"; choose one with " + sheetFlags(pages));
    }
    List<Page> visible = only(pages, page -> !page.hidden());
    if (visible.size() == 1) {
      return visible;
    }
    Kind kind = source.kind();
    List<Page> fitting;
    if (kind == null) {
      visible.forEach(page -> refuseMisspelled(source, page));
      fitting = only(visible, page -> kindOf(page) != null || isExport(table(source, page)));
    } else {
      fitting = only(visible, page -> kindOf(page) == kind);
      if (fitting.isEmpty()) {
        fitting = only(visible, page -> holds(table(source, page), kind, flags));
      }
    }
    if (fitting.isEmpty() || (kind != null && fitting.size() > 1)) {
      throw source.refuse(
          "it is not clear which sheet to read; choose one with " + sheetFlags(pages));
    }
    return fitting;
  }

  private static boolean holds(InputTable table, Kind kind, FieldFlags flags) {
    EventTable found = EventTable.find(table, kind, Header.candidates(table.text()), flags);
    return (found != null && found.isComplete()) || isExport(table);
  }

  /** Skipping a sheet that was meant to be read would give wrong prices. */
  private static void refuseMisspelled(InputFile source, Page page) {
    for (Kind kind : Kinds.ALL) {
      if (kindOf(page) == null
          && Spelling.resembles(Spelling.fold(page.name()), kind.label())
          && !isExport(table(source, page))) {
        throw source.refuse(
            "the sheet "
                + page.name()
                + " is named for no kind of event; did you mean "
                + kind.label()
                + "? Rename it");
      }
    }
  }

  private static InputTable table(InputFile source, Page page) {
    return new InputTable(
        source.inSheet(page.name(), source.kind() == null ? kindOf(page) : source.kind()),
        page.text());
  }

  private static @Nullable Kind kindOf(Page page) {
    return Kinds.named(page.name().strip()).orElse(null);
  }

  private static String sheetFlags(List<Page> pages) {
    return pages.stream()
        .map(page -> "--sheet " + FieldFlags.quoted(page.name()))
        .collect(Collectors.joining(" or "));
  }

  private static List<Page> only(List<Page> pages, Predicate<Page> test) {
    return pages.stream().filter(test).toList();
  }
}
