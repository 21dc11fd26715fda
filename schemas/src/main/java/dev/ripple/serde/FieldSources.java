package dev.ripple.serde;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** The fields of a producer's schema that are meant for one field of Ripple's. */
final class FieldSources {
  private static final int MICROS_DIGITS = 6;

  /**
   * A producer's field that is read.
   *
   * @param inWholeUnits whether it holds an amount of which Ripple's field counts millionths
   * @param unit the unit of time that it states outside its type
   */
  private record Source(Schema.Field field, boolean inWholeUnits, @Nullable TimeUnit unit) {}

  private final Schema.Field wanted;
  private final Schema wantedType;
  private final @Nullable TimeUnit wantedUnit;
  private final boolean ofEvent;
  private final List<Source> sources = new ArrayList<>();

  /** Fields that seem to be meant for this one, but whose meaning is not sure. */
  private final List<Schema.Field> suspects = new ArrayList<>();

  /** Takes the fields that have this one's own name, in any case or style, out of {@code free}. */
  FieldSources(Schema.Field wanted, boolean ofEvent, List<Schema.Field> free) {
    this.wanted = wanted;
    this.wantedType = Values.withoutNull(wanted.schema());
    this.wantedUnit = Timestamps.unitOf(wantedType);
    this.ofEvent = ofEvent;
    take(free, FieldNames.fold(wanted.name()));
  }

  /** Takes the fields that go by another name. Call it once every field has taken its own name. */
  void takeOtherNames(List<Schema.Field> free) {
    // Beside an id or a time, a field such as source or date is usually about something else.
    boolean commonNames = !wanted.hasDefaultValue() && !Values.isNumber(wantedType);
    if (wantedUnit != null) {
      takeTime(free);
    } else if (sources.isEmpty() || !commonNames) {
      String stem = FieldNames.stem(wanted);
      for (String name : names()) {
        take(free, name);
        if (wantedType.getType() == Schema.Type.BOOLEAN
            && ChangeColumn.of(name) != ChangeColumn.LIKE_DELETION) {
          take(free, "is" + name);
          take(free, "has" + name);
        } else if (isAmount() && !name.equals(stem)) {
          take(free, name + FieldNames.MICROS);
        }
      }
    }
  }

  /**
   * Notes which of the fields that nobody took resemble this one.
   *
   * @param byWord whether one word of a longer name is enough, as budget is for incentiveBudget
   */
  void noteSuspects(List<Schema.Field> free, boolean byWord) {
    // Fields such as edited and editedBy are common, and no slips for this one.
    if (wanted.name().equals(EventSchemas.EDITED_AT)) {
      return;
    }
    String stem = FieldNames.stem(wanted);
    List<String> words =
        Stream.of(wanted.name().split("(?=[A-Z])"))
            .map(FieldNames::fold)
            .filter(word -> !word.equals(FieldNames.MICROS))
            .toList();
    for (Schema.Field field : free) {
      String name = FieldNames.fold(field.name());
      boolean misspelt =
          (!name.equals(stem) && FieldNames.resembles(name, stem))
              || FieldNames.resembles(name, FieldNames.fold(wanted.name()));
      boolean shortened =
          byWord
              && Values.isNumber(wantedType)
              && Values.isNumber(Values.withoutNull(field.schema()))
              && words.contains(FieldNames.stem(field));
      if (names().stream().anyMatch(known -> FieldNames.qualifies(name, known, wantedType))
          || (sources.isEmpty() && (misspelt || shortened))) {
        suspects.add(field);
      }
    }
  }

  Schema.Field wanted() {
    return wanted;
  }

  /** The producer's fields that are read for this one. */
  List<Schema.Field> given() {
    return sources.stream().map(Source::field).toList();
  }

  /** The value that a record gives this field, in the field's type; null if it gives none. */
  @Nullable Object read(GenericRecord record) {
    Object found = null;
    String foundIn = "";
    for (Source source : sources) {
      Object value = read(record, source);
      if (value == null) {
        continue;
      }
      if (found != null && !found.equals(value)) {
        throw new BadRecordException(
            "fields %s and %s both stand for %s, and they differ; keep one"
                .formatted(foundIn, source.field.name(), wanted.name()));
      }
      found = value;
      foundIn = source.field.name();
    }
    if (found == null) {
      refuseSuspects(record);
    }
    return found;
  }

  static BadRecordException notRead(Schema.Field suspect, String meant) {
    return new BadRecordException("field " + suspect.name() + " " + ChangeColumn.notRead(meant));
  }

  BadRecordException missing() {
    return new BadRecordException(
        sources.isEmpty()
            ? "the record cannot be read: field " + wanted.name() + " (missing, with no default)"
            : "field %s is null or blank, but %s needs a value"
                .formatted(sources.get(0).field.name(), wanted.name()));
  }

  private @Nullable Object read(GenericRecord record, Source source) {
    Object value = record.get(source.field.pos());
    if (value == null || (wantedType.getType() != Schema.Type.STRING && Values.isBlank(value))) {
      return null;
    }
    try {
      if (!(value instanceof Number) && value.toString().contains(ChangeColumn.UNAVAILABLE)) {
        throw new UnfitValueException(ChangeColumn.UNAVAILABLE_ADVICE);
      }
      Schema type = Values.branchOf(value, source.field.schema());
      if (wantedUnit != null) {
        return time(value, type, source.unit, wantedUnit);
      }
      return source.inWholeUnits
          ? micros(value, type)
          : Values.convert(value, type, wanted.schema());
    } catch (UnfitValueException e) {
      throw e.inField(source.field.name());
    }
  }

  private long time(Object value, Schema type, @Nullable TimeUnit named, TimeUnit unit) {
    long time = Timestamps.convert(value, type, named, unit);
    if (ofEvent) {
      if (value instanceof Number count) {
        Timestamps.requireRightUnit(count.longValue(), Timestamps.unitIn(type, named));
      }
      Timestamps.requireRightUnit(time, unit);
    }
    return time;
  }

  private long micros(Object value, Schema type) {
    BigDecimal amount = Values.decimal(value, type);
    if (value instanceof Long
        || value instanceof Integer
        || (Values.isDecimal(type) && !(value instanceof GenericRecord) && amount.scale() <= 0)) {
      throw new UnfitValueException(
          amount,
          "and a whole-number type may count cents or millionths; send millionths as "
              + wanted.name());
    }
    BigDecimal micros = amount.movePointRight(MICROS_DIGITS);
    try {
      // Only binary floating point has digits that nobody meant.
      return (value instanceof Number ? micros.setScale(0, RoundingMode.HALF_EVEN) : micros)
          .longValueExact();
    } catch (ArithmeticException e) {
      throw new UnfitValueException(amount, "which is too large or has over six decimal places");
    }
  }

  private void refuseSuspects(GenericRecord record) {
    for (Schema.Field suspect : suspects) {
      if (!Values.isBlank(record.get(suspect.pos()))) {
        throw notRead(suspect, wanted.name());
      }
    }
  }

  /** A row often has several times, so only the first name that is present counts. */
  private void takeTime(List<Schema.Field> free) {
    for (String name : names()) {
      if (sources.isEmpty()) {
        take(free, name);
      }
      for (Schema.Field field : List.copyOf(free)) {
        TimeUnit unit = Timestamps.unitAfter(name, FieldNames.fold(field.name()));
        if (sources.isEmpty() && unit != null) {
          free.remove(field);
          sources.add(new Source(field, false, unit));
        }
      }
    }
  }

  private void take(List<Schema.Field> free, String name) {
    boolean inWholeUnits = isAmount() && !name.endsWith(FieldNames.MICROS);
    for (Schema.Field field : List.copyOf(free)) {
      // A flag such as paid: true is not an amount.
      if (FieldNames.fold(field.name()).equals(name)
          && !(inWholeUnits
              && Values.withoutNull(field.schema()).getType() == Schema.Type.BOOLEAN)) {
        free.remove(field);
        // Hand-written schemas often put logicalType on the field, where Avro ignores it.
        sources.add(new Source(field, inWholeUnits, Timestamps.unitOf(field)));
      }
    }
  }

  private List<String> names() {
    return Stream.concat(Stream.of(FieldNames.stem(wanted)), FieldNames.otherNames(wanted).stream())
        .toList();
  }

  private boolean isAmount() {
    return wanted.name().endsWith("Micros") && wantedType.getType() == Schema.Type.LONG;
  }
}
