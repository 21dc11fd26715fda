package dev.ripple.serde;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** The fields of a producer's schema that say how a row was changed, and when. */
final class ChangeFields {
  /** A field, and what its name says that it holds. */
  record Column(Schema.Field field, ChangeColumn role) {}

  private final Schema reader;
  private final List<Column> columns = new ArrayList<>();

  /** Takes its fields out of {@code free}, the fields that have no other meaning. */
  ChangeFields(List<Schema.Field> free, Schema reader) {
    this.reader = reader;
    for (Schema.Field field : free) {
      ChangeColumn role = ChangeColumn.of(field.name());
      if (role != null && (role.flagMeant() == null || reader.getField(role.flagMeant()) != null)) {
        columns.add(new Column(field, role));
      }
    }
    columns.forEach(column -> free.remove(column.field));
    columns.sort(Comparator.comparing(Column::role));
  }

  /** Whether a field says, or seems to say, that a row is deleted. */
  boolean tellOfDeletions() {
    return columns.stream()
        .anyMatch(
            column -> column.role.marksDeletion() || column.role == ChangeColumn.LIKE_DELETION);
  }

  /**
   * The field that marks the row as deleted; null if the row still exists.
   *
   * @throws BadRecordException if that is in doubt
   */
  @Nullable Column deletionIn(GenericRecord given) {
    Column marker = null;
    // The markers come first.
    for (Column column : columns) {
      Object value = given.get(column.field.pos());
      try {
        if (column.role == ChangeColumn.LIKE_DELETION) {
          Schema.Field removal = EventSchemas.removalOf(reader);
          throw new UnfitValueException(
              ChangeColumn.deletionAdvice(removal == null ? null : removal.name()));
        }
        if (Values.isBlank(value)) {
          continue;
        }
        if (marker == null && column.role.marksDeletion() && Values.flag(value)) {
          marker = column;
        }
        String fault = column.role.faultOf(value.toString(), marker != null);
        if (fault != null) {
          throw new UnfitValueException(value, fault);
        }
      } catch (UnfitValueException e) {
        throw e.inField(column.field.name());
      }
    }
    return marker;
  }

  /** Refuses a row that says in other words what the flag in Ripple's record does not say. */
  void requireFlagsAgree(GenericRecord given, GenericRecord record) {
    for (Column column : columns) {
      String flag = column.role.flagMeant();
      if (flag != null
          && ChangeColumn.isSet(String.valueOf(given.get(column.field.pos())))
          && !(record.get(flag) instanceof Boolean set && set)) {
        throw FieldSources.notRead(column.field, flag);
      }
    }
  }

  boolean isUpdate(GenericRecord given) {
    return columns.stream()
        .anyMatch(
            column ->
                column.role == ChangeColumn.OPERATION
                    && ChangeColumn.isUpdate(String.valueOf(given.get(column.field.pos()))));
  }

  /** When the row was changed, in epoch milliseconds; null if it does not say. */
  @Nullable Long changedAt(GenericRecord given) {
    return firstTime(given, columns.stream().filter(column -> column.role.isClock()).toList());
  }

  /** The same by change capture alone, since a deletion does not touch a row's own columns. */
  @Nullable Long capturedAt(GenericRecord given) {
    return firstTime(
        given,
        columns.stream()
            .filter(column -> column.role.isClock() && column.role != ChangeColumn.UPDATED_AT)
            .toList());
  }

  private static @Nullable Long firstTime(GenericRecord given, List<Column> clocks) {
    for (Column clock : clocks) {
      Object value = given.get(clock.field.pos());
      if (value == null || !ChangeColumn.isSet(value.toString())) {
        continue;
      }
      TimeUnit unit =
          Timestamps.unitAfter(
              clock.role == ChangeColumn.CAPTURED_AT ? "sourcets" : "ts",
              FieldNames.fold(clock.field.name()));
      try {
        Schema type = Values.branchOf(value, clock.field.schema());
        long time = Timestamps.convert(value, type, unit, TimeUnit.MILLISECONDS);
        Timestamps.requireRightUnit(time, TimeUnit.MILLISECONDS);
        return time;
      } catch (UnfitValueException e) {
        throw e.inField(clock.field.name());
      }
    }
    return null;
  }
}
