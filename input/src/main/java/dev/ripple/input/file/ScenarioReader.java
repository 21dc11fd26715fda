package dev.ripple.input.file;

import dev.ripple.input.row.BadTextException;
import dev.ripple.input.row.EventRows;
import dev.ripple.input.row.JsonEvents;
import dev.ripple.input.row.ReviewTies;
import dev.ripple.input.row.SendTimes;
import dev.ripple.input.value.CurrencyMark;
import dev.ripple.input.value.DecimalMark;
import dev.ripple.input.value.Times;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Statement;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads files and folders into events.
 *
 * @param kind what the named files hold, and those in a folder whose names do not say
 * @param directed whether a friendship is one-way unless its row says otherwise
 * @param options what the user says about tables that do not explain themselves
 * @param notes hears of whatever was skipped or assumed
 */
public record ScenarioReader(
    @Nullable Kind kind, boolean directed, ReadOptions options, Consumer<String> notes) {
  private static final Pattern JSON_NAME = Pattern.compile("(?i).*\\.json(\\.gz)?");
  private static final Pattern JSON_LINES_NAME = Pattern.compile("(?i).*\\.(jsonl|ndjson)(\\.gz)?");
  private static final Pattern JSON_START = Pattern.compile("\\s*(\\[\\s*)?\\{\\s*\"");

  /** One table's events. An export waits until the other tables have said which products exist. */
  private static final class Content {
    final InputFile source;
    final int textHash;
    Export.@Nullable Found export;
    boolean mapped;
    List<Statement> statements = List.of();
    Set<CurrencyMark> marks = Set.of();

    Content(InputTable table) {
      this.source = table.source();
      this.textHash = table.contentHash();
    }
  }

  /** A reader for files that explain themselves. */
  public ScenarioReader(@Nullable Kind kind, boolean directed, Consumer<String> notes) {
    this(kind, directed, ReadOptions.NONE, notes);
  }

  /**
   * Reads and checks all the paths, in this order.
   *
   * @param nowMillis when rows without a time count as sent
   * @throws BadInputException naming the file, line, field and cause
   */
  public Scenario read(List<Path> paths, long nowMillis) {
    return read(paths, nowMillis, null);
  }

  /**
   * Reads the paths as they stood at {@code asOfMillis}, unless that is null. Later events are
   * checked and then left out. Rows with no time stay, and count as sent by then.
   */
  public Scenario read(List<Path> paths, long nowMillis, @Nullable Long asOfMillis) {
    List<InputFile> sources = InputFiles.find(paths, kind, notes);
    SendTimes times = new SendTimes(nowMillis, asOfMillis);
    FieldFlags flags = new FieldFlags(options);
    Deque<Content> files = new ArrayDeque<>();
    for (int i = sources.size() - 1; i >= 0; i--) {
      List<InputTable> tables = Tables.in(sources.get(i), options, flags);
      for (int at = tables.size() - 1; at >= 0; at--) {
        files.addFirst(contentOf(tables.get(at), flags, times));
      }
    }
    readExports(Kinds.PURCHASES, files, flags, times);
    readExports(Kinds.REVIEWS, files, flags, times);
    flags.refuseUnused();
    Scenario scenario =
        Scenario.of(files.stream().flatMap(file -> file.statements.stream()).toList());
    files.stream()
        .filter(file -> !file.marks.isEmpty())
        .forEach(file -> TableChecks.noteForeignMoney(file.source, file.marks, scenario));
    if (files.stream().anyMatch(file -> file.export != null || file.mapped)) {
      Emails.noteTwoSpellings(scenario.events(), notes);
    }
    ReviewTies.note(scenario.events(), notes);
    return scenario;
  }

  private Content contentOf(InputTable table, FieldFlags flags, SendTimes times) {
    InputFile source = table.source();

    String json = jsonIn(table);
    List<Header> headers = json != null ? List.of() : table.headers();
    Content content = new Content(table);
    content.export = Export.recognise(table, headers);
    if (content.export == null) {
      Kind stated = source.kind();
      if (stated == null) {
        throw InputFiles.unknownKind(source, headers);
      }
      EventTable found = EventTable.find(table, stated, headers, flags);
      content.mapped = found != null && found.isMapped();
      fill(
          content,
          times,
          () -> {
            if (json != null) {
              return jsonRows(source, json, stated);
            }
            return found == null
                ? rowsWithNoHeader(table, stated, headers)
                : found.read(flags, new Times(options.times()));
          });
    }
    return content;
  }

  /** The text of a file of JSON; null for a table. */
  private static @Nullable String jsonIn(InputTable table) {
    if (!(table instanceof TextTable file)) {
      return null;
    }
    String name = file.source().path().toString();
    boolean jsonLines = JSON_LINES_NAME.matcher(name).matches();
    // Of all the formats, only JSON Lines writes no events as no text.
    if (file.text().isBlank() && !jsonLines) {
      throw file.source().refuse("the file is empty; export it again, or remove it");
    }
    return jsonLines
            || JSON_NAME.matcher(name).matches()
            || JSON_START.matcher(file.text()).lookingAt()
        ? file.text()
        : null;
  }

  private EventRows jsonRows(InputFile source, String json, Kind stated) {
    EventRows rows = new EventRows(stated, DecimalMark.POINT, new Times(options.times()));
    source.noteIgnored(JsonEvents.addFile(json, rows), stated);
    return rows;
  }

  private EventRows rowsWithNoHeader(InputTable table, Kind stated, List<Header> headers) {
    if (stated == Kinds.FRIENDSHIPS) {
      return EdgeList.read(table, headers, directed);
    }
    throw table
        .source()
        .refuse(
            1,
            "no header found; "
                + stated.label()
                + " need the columns "
                + stated.neededFields()
                + FlagAdvice.of(stated, headers));
  }

  /** Orders need to know the products with a campaign, and reviews every product there is. */
  private void readExports(
      Kind exported, Collection<Content> files, FieldFlags flags, SendTimes times) {
    boolean orders = exported == Kinds.PURCHASES;
    Set<String> products = null;
    for (Content file : files) {
      Export.Found found = file.export;
      if (found == null || found.vendor().kind != exported) {
        continue;
      }
      products =
          products == null ? products(files, orders ? Campaign.class : Event.class) : products;
      Set<String> known = products;
      fill(
          file,
          times,
          () -> {
            Export export = new Export(found, flags, options.times());
            if (orders) {
              OrderExport.read(export, known);
            } else {
              ReviewExport.read(export, known, options.skus());
            }
            return export.finish();
          });
    }
  }

  private static Set<String> products(Collection<Content> files, Class<? extends Event> namedBy) {
    return files.stream()
        .flatMap(file -> file.statements.stream())
        .map(Statement::event)
        .filter(namedBy::isInstance)
        .map(Event::productId)
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }

  private void fill(Content content, SendTimes times, Supplier<EventRows> reader) {
    InputFile source = content.source;
    try {
      EventRows rows = reader.get();

      TableChecks.checkIds(source, rows, content.export != null || content.mapped);
      if (directed) {
        rows.assumeDirected();
      }
      int selfTies = rows.dropSelfTies();
      if (selfTies > 0) {
        source.note("skipped " + selfTies + (selfTies == 1 ? " self-tie" : " self-ties"));
      }
      content.statements = rows.toStatements(times, fileNumber(content, rows.kind()), source::note);
      rows.noteLosses(source::note);
      TableChecks.noteMixedTraits(source, content.statements);

      content.marks = rows.currencyMarks();
    } catch (BadTextException e) {
      throw source.refuse(String.valueOf(e.getMessage()));
    }
  }

  /**
   * The same for a file that is read again in the same way. Saving it again gives another, so that
   * a value can be changed back. Views cannot be, so a copy of their file is the same file.
   */
  private long fileNumber(Content content, Kind read) {
    long savedAt = read == Kinds.VIEWS ? 0 : content.source.path().toFile().lastModified();
    String identity =
        content.textHash + " " + savedAt + " " + read + " " + directed + " " + options;
    return UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8))
            .getLeastSignificantBits()
        >> 5;
  }
}
