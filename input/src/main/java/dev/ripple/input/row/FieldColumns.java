package dev.ripple.input.row;

import dev.ripple.input.value.Spelling;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.serde.ChangeColumn;
import dev.ripple.serde.FieldNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which field each column of a header, or each key of a JSON object, stands for. */
public final class FieldColumns {
  /** A campaign refuses what it does not know, but these cannot be meant to change a price. */
  private static final Pattern REMARKS =
      Pattern.compile(
          "|\\d+|id|campaignid|sku|url|title|label|tags?|brand|category|owner|author|source|index|row"
              + "|(created|updated|modified)(at|by|on)?|(unnamed|column)\\d*"
              + "|.*(name|note|comment|remark|memo|description|extra).*");

  /** Other units in brackets are dropped, but dropping one of these would scale every price. */
  private static final Pattern SCALED =
      Pattern.compile(
          "[(\\[].*(\\b(cents?|pence|pennies|micros?|millionths|minor|thousands?|millions?|k|0{3}s?|percent)\\b|[%¢])",
          Pattern.CASE_INSENSITIVE);

  private final Kind kind;
  private final List<String> names;
  private final List<String> folded;
  private final @Nullable Field[] fields;
  private final ChangeCells changes;

  /** By column, whether it holds a named value. */
  private final boolean[] opens;

  /** The field that takes a table's remaining columns, each under its own name; or null. */
  private final @Nullable Field open;

  /** Matches a table's header to fields, in any order, letter case or style. */
  public FieldColumns(Kind kind, List<String> names) {
    this(
        kind,
        names,
        kind.fields().stream()
            .filter(field -> field.type() == Field.Type.NAMED_VALUES)
            .findFirst()
            .orElse(null));
  }

  /** Matches the keys of a JSON object, in which named values have a key of their own. */
  static FieldColumns ofKeys(Kind kind, List<String> keys) {
    return new FieldColumns(kind, keys, null);
  }

  private FieldColumns(Kind kind, List<String> names, @Nullable Field open) {
    this.open = open;
    this.kind = kind;
    this.names = names.stream().map(Spelling::clean).toList();
    this.folded = names.stream().map(Spelling::fold).toList();
    this.fields = new Field[names.size()];
    for (Field field : inWrittenOrder()) {
      int column = folded.indexOf(Spelling.fold(field.name()));
      for (int i = 0; column < 0 && i < field.aliases().size(); i++) {
        column = folded.indexOf(Spelling.fold(field.aliases().get(i)));
      }
      if (column >= 0 && !field.equals(open)) {
        fields[column] = field;
      }
    }
    this.changes = new ChangeCells(this.kind, this.names, column -> fields[column] == null);
    this.opens = new boolean[fields.length];
    for (int i = 0; open != null && i < opens.length; i++) {
      opens[i] = fields[i] == null && !this.names.get(i).isEmpty() && !changes.isToolsOwn(i);
    }
  }

  /** How many of the names are fields. */
  public int recognised() {
    return (int)
        IntStream.range(0, fields.length)
            .filter(column -> fields[column] != null || (isOpen(column) && isComplete()))
            .count();
  }

  /** Whether no field that the events need is absent. */
  public boolean isComplete() {
    return missing().isEmpty();
  }

  /** The names that stand for no field. */
  public List<String> ignored() {
    List<String> ignored = new ArrayList<>();
    for (int i = 0; i < fields.length; i++) {
      if (fields[i] == null && !names.get(i).isEmpty() && !isOpen(i) && !isReadAsChange(i)) {
        ignored.add(names.get(i));
      }
    }
    return ignored;
  }

  /** Tells of the {@link #ignored} names of a text, if it has any. */
  public static void noteIgnored(Collection<String> names, Kind kind, Consumer<String> notes) {
    if (!names.isEmpty()) {
      notes.accept("ignored " + String.join(", ", names) + ": not a field of " + kind.label());
    }
  }

  private boolean isReadAsChange(int column) {
    ChangeColumn role = changes.role(column);
    return role != null && (role.marksDeletion() || (role.isClock() && kind == Kinds.REVIEWS));
  }

  ChangeCells changes() {
    return changes;
  }

  @Nullable Field field(int column) {
    return fields[column];
  }

  boolean hasOpenColumns() {
    return open != null;
  }

  /** Whether the column holds a named value, such as a trait. */
  boolean isOpen(int column) {
    return opens[column];
  }

  String name(int column) {
    return names.get(column);
  }

  /** Refuses names that are repeated, misspelled or absent: ignoring one would change prices. */
  void check(int line, IntUnaryOperator lineOfColumn, int index) {
    for (int i = 0; i < fields.length; i++) {
      String fault = fields[i] == null ? faultOfExtra(i) : faultOfUnit(i);
      if (fault != null) {
        throw new BadTextException(lineOfColumn.applyAsInt(i), index, names.get(i), fault);
      }
    }
    List<Field> missing = missing();
    if (!missing.isEmpty()) {
      String found = names.stream().limit(20).collect(Collectors.joining(", "));
      throw new BadTextException(
          line,
          index,
          missing.get(0).name(),
          "missing; " + kind.label() + " need " + kind.neededFields() + ", and this has: " + found);
    }
  }

  /** Whether a column's name has a unit such as "(cents)". */
  public static boolean hasScaledUnit(String name) {
    return SCALED.matcher(name).find();
  }

  private @Nullable String faultOfUnit(int column) {
    return hasScaledUnit(names.get(column))
        ? "its unit is not converted; give plain amounts, such as 19.99"
        : null;
  }

  private @Nullable String faultOfExtra(int column) {
    String name = folded.get(column);
    if (fields[folded.indexOf(name)] != null
        || (isOpen(column) && names.indexOf(names.get(column)) < column)) {
      return "given twice; keep one";
    }
    if (changes.role(column) == ChangeColumn.LIKE_DELETION) {
      Field removal = kind.removalFlag();
      return ChangeColumn.deletionAdvice(removal == null ? null : removal.name());
    }
    // Any name may be a trait's: "tier" is not a slip for "time".
    if (open != null || changes.isToolsOwn(column)) {
      return null;
    }
    for (Field field : inWrittenOrder()) {
      String meant = Spelling.fold(field.name());
      if (name.equals(meant + "micros") && !has(field)) {
        return "only Avro counts in millionths; give " + field.name() + " as a decimal amount";
      }
      if (field.type().isNumeric() && FieldNames.addsUnit(name, meant) && !has(field)) {
        return ChangeColumn.notRead(field.name());
      }
      // Columns such as edited and editedBy are common, and no slips for editedAt.
      if (Spelling.resembles(name, meant) && !has(field) && !meant.equals("editedat")) {
        return "unknown; did you mean " + field.name() + "? If not, remove or rename it";
      }
    }
    if (kind == Kinds.CAMPAIGNS && !REMARKS.matcher(name).matches()) {
      return "not a campaign setting; the settings are " + Field.names(inWrittenOrder());
    }
    return null;
  }

  /** The fields that the events need and that no column holds. */
  public List<Field> missing() {
    List<Field> needed = new ArrayList<>(kind.key());
    Field flag = kind.removalFlag();
    if (flag == null
        || !(has(flag) || changes.markDeletions())
        || kind.removal() == Kind.Removal.STATES_ALL) {
      needed.addAll(kind.required());
    }
    needed.removeIf(field -> has(field) || field.equals(open));
    return needed;
  }

  /** The kind's fields as people list them, with the time last. */
  private List<Field> inWrittenOrder() {
    List<Field> all = new ArrayList<>(kind.fields());
    Collections.rotate(all, -1);
    return all;
  }

  /** Whether a column holds the field. */
  public boolean has(Field field) {
    return Arrays.asList(fields).contains(field);
  }
}
