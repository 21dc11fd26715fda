package dev.ripple.input.file;

import dev.ripple.input.row.FieldNames;
import dev.ripple.input.value.Spelling;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The user's --column and --set flags, and which of them some table has used. */
final class FieldFlags {
  private final ReadOptions options;
  private final Set<String> used = new HashSet<>();

  /** Where a flag takes a field from: a column, or if that is -1 a fixed value. */
  record Choice(Field field, int column, String value, String flag) {
    String from(List<String> cells) {
      return column < 0 ? value : cells.get(column);
    }
  }

  FieldFlags(ReadOptions options) {
    this.options = options;
    options.columns().keySet().forEach(name -> requireField("--column", name));
    options.values().keySet().forEach(name -> requireField("--set", name));
  }

  /**
   * The flags that apply to a table. A value is set only where there is no column for it. A table
   * that the user did not single out takes only what it could not be read without.
   */
  List<Choice> choose(InputFile source, Kind kind, Header header, Predicate<Field> isPresent) {
    Map<Field, Choice> choices = new LinkedHashMap<>();
    options
        .columns()
        .forEach(
            (name, column) ->
                field(kind, name)
                    .filter(field -> header.indexOf(column) >= 0)
                    .ifPresent(
                        field ->
                            choices.put(
                                field,
                                new Choice(
                                    field,
                                    header.indexOf(column),
                                    "",
                                    flag("--column", name, column)))));
    options
        .values()
        .forEach(
            (name, value) ->
                field(kind, name)
                    .filter(isPresent.negate())
                    .ifPresent(
                        field ->
                            choices.putIfAbsent(
                                field, new Choice(field, -1, value, flag("--set", name, value)))));
    boolean needsFlags =
        choices.keySet().stream()
            .filter(field -> field.role() == Field.Role.KEY || field.role() == Field.Role.REQUIRED)
            .anyMatch(isPresent.negate());
    return source.singledOut() || needsFlags ? List.copyOf(choices.values()) : List.of();
  }

  /** Records that a table is read with these flags, and tells the user. */
  void use(InputFile source, List<Choice> choices) {
    List<String> flags = choices.stream().map(Choice::flag).toList();
    if (!flags.isEmpty()) {
      used.addAll(flags);
      source.note("read with " + String.join(" ", flags));
    }
  }

  /** A flag that changes nothing is a slip, and the prices would not be the ones asked for. */
  void refuseUnused() {
    refuseUnused("--column", options.columns(), "no table that it applies to has such a column");
    refuseUnused(
        "--set", options.values(), "no table that it applies to lacks a column for this field");
  }

  private void refuseUnused(String option, Map<String, String> given, String cause) {
    given.forEach(
        (name, value) -> {
          if (!used.contains(flag(option, name, value))) {
            throw new BadInputException(
                flag(option, name, value)
                    + ": "
                    + cause
                    + "; it is for tables with a header, and for the files that you name if you name any");
          }
        });
  }

  /** A flag as it is typed in a shell. */
  static String flag(String option, String name, String value) {
    return option + " " + quoted(name) + "=" + quoted(value);
  }

  static String quoted(String word) {
    return word.matches("[\\w.@:+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private static Optional<Field> field(Kind kind, String name) {
    return kind.fields().stream()
        .filter(field -> field.type() != Field.Type.NAMED_VALUES)
        .filter(field -> FieldNames.of(field).contains(Spelling.fold(name)))
        .findFirst();
  }

  private static void requireField(String option, String name) {
    if (Kinds.ALL.stream().allMatch(kind -> field(kind, name).isEmpty())) {
      String advice =
          Kinds.ALL.stream()
              .flatMap(kind -> kind.fields().stream())
              .filter(field -> Spelling.resembles(Spelling.fold(name), Spelling.fold(field.name())))
              .map(field -> "did you mean " + field.name() + "?")
              .findFirst()
              .orElse("Ripple's name for the field goes before the =, as in customerId=Email");
      throw new BadInputException(
          option + ": \"" + name + "\" is no field of any event; " + advice);
    }
  }
}
