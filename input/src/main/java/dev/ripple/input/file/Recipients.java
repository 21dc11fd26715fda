package dev.ripple.input.file;

import dev.ripple.input.value.Spelling;
import dev.ripple.input.value.TimeStyle;
import dev.ripple.pricing.kind.Kinds;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a mailing list: a table with a column of customers, or one id a line. */
public final class Recipients {
  private static final List<String> COLUMNS =
      List.of("customerId", "customer", "email", "emailAddress");

  private Recipients() {}

  /**
   * Each id once, in the file's order.
   *
   * @throws BadInputException naming the file and the cause
   */
  public static List<String> read(Path file, @Nullable Charset encoding, Consumer<String> notes) {
    ReadOptions options =
        new ReadOptions(Map.of(), Map.of(), Map.of(), TimeStyle.UNSTATED, encoding, null);
    InputFile source = new InputFile(file, null, Kinds.CUSTOMERS, true, true, notes);
    InputTable table = Tables.in(source, options, new FieldFlags(options)).get(0);
    List<Header> headers = table.headers();
    Set<String> ids = new LinkedHashSet<>();
    for (String name : COLUMNS) {
      Header header =
          headers.stream()
              .filter(one -> one.indexOf(name) >= 0)
              .max(Comparator.comparingInt(one -> one.names().size()))
              .orElse(null);
      if (header != null) {
        int column = header.indexOf(name);
        if (Delimited.filled(header.names()) > 1) {
          source.note(
              "every row is a recipient; only the column "
                  + header.names().get(column)
                  + " is read");
        }
        boolean addresses = name.startsWith("email");
        table.read(
            header,
            true,
            line -> {
              String id = Spelling.clean(line.cells().get(column));
              ids.add(addresses ? Emails.asId(id) : id);
            });
        return withoutBlanks(ids, source);
      }
    }
    if (headers.stream()
        .anyMatch(header -> !header.commented() && Delimited.filled(header.names()) > 1)) {
      throw source.refuse(
          "no column is named "
              + String.join(", ", COLUMNS)
              + "; name one so, or give one id a line");
    }
    table.read(
        new Header(0, 0, ',', List.of(COLUMNS.get(0)), 0, false),
        true,
        line -> ids.add(Spelling.clean(line.cells().get(0))));
    return withoutBlanks(ids, source);
  }

  private static List<String> withoutBlanks(Set<String> ids, InputFile source) {
    ids.remove("");
    if (ids.isEmpty()) {
      throw source.refuse("the file names no customer");
    }
    return List.copyOf(ids);
  }
}
