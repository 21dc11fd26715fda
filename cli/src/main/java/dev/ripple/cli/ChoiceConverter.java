package dev.ripple.cli;

import dev.ripple.input.value.Spelling;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's choice, which is written like {@code greedy-removal}. */
class ChoiceConverter<E extends Enum<E>> implements ITypeConverter<E> {
  private final Set<E> choices;

  ChoiceConverter(Class<E> type) {
    choices = EnumSet.allOf(type);
  }

  @Override
  public E convert(String text) {
    for (E choice : choices) {
      if (Spelling.fold(choice.name()).equals(Spelling.fold(text))) {
        return choice;
      }
    }
    String all = choices.stream().map(Enum::name).collect(Collectors.joining(", "));
    throw new TypeConversionException(
        "'" + text + "' is not one of " + all.toLowerCase(Locale.ROOT).replace('_', '-'));
  }
}
