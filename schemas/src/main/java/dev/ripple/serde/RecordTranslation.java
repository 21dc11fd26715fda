package dev.ripple.serde;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Turns the records of a producer's schema into those of one of Ripple's. Each field that is meant
 * for Ripple is read, or else the record is refused with the field's name.
 */
final class RecordTranslation {
  private final Schema reader;
  private final List<FieldSources> fields = new ArrayList<>();
  private final ChangeFields changes;
  private final Schema.@Nullable Field removal;

  RecordTranslation(Schema writer, Schema reader) {
    this.reader = reader;
    boolean isEvent = EventSchemas.isEvent(reader);
    List<Schema.Field> free = new ArrayList<>(writer.getFields());
    reader.getFields().forEach(field -> fields.add(new FieldSources(field, isEvent, free)));
    // An output's further fields come from a later Ripple, and are never meant for an earlier one.
    if (!isEvent) {
      free.clear();
    }
    fields.forEach(field -> field.takeOtherNames(free));
    this.changes = new ChangeFields(free, reader);
    this.removal = isEvent ? EventSchemas.removalOf(reader) : null;
    // Any number beside a campaign's terms is likely to be a term, and would move every price.
    boolean byWord = EventSchemas.kindOf(reader).equals("campaign");
    fields.forEach(field -> field.noteSuspects(free, byWord));
  }

  /** The names of the producer's fields that give a value to one of Ripple's. */
  Set<String> fieldsRead() {
    return fields.stream()
        .flatMap(field -> field.given().stream())
        .map(Schema.Field::name)
        .collect(Collectors.toSet());
  }

  boolean hasAllRequiredFields() {
    return fields.stream()
        .allMatch(field -> field.wanted().hasDefaultValue() || !field.given().isEmpty());
  }

  boolean marksDeletions() {
    return changes.tellOfDeletions();
  }

  GenericRecord apply(GenericRecord given) {
    ChangeFields.Column marker = changes.deletionIn(given);
    GenericRecord record = new GenericData.Record(reader);
    for (FieldSources field : fields) {
      record.put(field.wanted().pos(), field.read(given));
    }
    if (marker == null) {
      dateChange(given, record);
    } else {
      markRemoved(record, marker, changes.capturedAt(given));
    }
    changes.requireFlagsAgree(given, record);
    if (record.hasField(EventSchemas.OPTED_OUT) && record.get(EventSchemas.OPTED_OUT) == null) {
      record.put("optedOutUnstated", true);
    }
    for (FieldSources field : fields) {
      Schema.Field wanted = field.wanted();
      if (record.get(wanted.pos()) == null) {
        record.put(
            wanted.pos(),
            wanted.hasDefaultValue()
                ? Values.PLAIN.getDefaultValue(wanted)
                : placeholder(field, record));
      }
    }
    return record;
  }

  /**
   * An update often leaves a row's own time as it was. An insert or a snapshot keeps that time, or
   * copying a table again would outrank every erasure and correction since.
   */
  private void dateChange(GenericRecord given, GenericRecord record) {
    if (record.hasField(EventSchemas.EDITED_AT)) {
      if (record.get(EventSchemas.EDITED_AT) == null) {
        record.put(EventSchemas.EDITED_AT, changes.changedAt(given));
      }
    } else if (changes.isUpdate(given)
        && ChangeColumn.isDatedByUpdate(EventSchemas.kindOf(reader))
        && record.get(EventSchemas.TIME) instanceof Long rowTime) {
      Long changedAt = changes.changedAt(given);
      record.put(EventSchemas.TIME, changedAt == null ? rowTime : Math.max(rowTime, changedAt));
    }
  }

  private void markRemoved(
      GenericRecord record, ChangeFields.Column marker, @Nullable Long deletedAt) {
    String refusal = "field " + marker.field().name() + " marks a deletion, but ";
    if (removal == null) {
      throw new BadRecordException(refusal + "a " + reader.getName() + " cannot be removed");
    }
    if (marker.role() == ChangeColumn.DELETED) {
      requireRealKey(record, refusal);
    }
    if (!removal.name().equals(EventSchemas.ERASED)) {
      record.put(removal.pos(), true);
    } else if (!isTrue(record, EventSchemas.ERASED) && !isTrue(record, EventSchemas.OPTED_OUT)) {
      throw new BadRecordException(
          refusal + "that neither erases a customer nor opts them in; to erase, send erased: true");
    }
    // A deleted row keeps the time of its last change, or has a null or a zero in its place.
    long rowTime = record.get(EventSchemas.TIME) instanceof Long time ? time : 0;
    long time = deletedAt == null ? rowTime : Math.max(rowTime, deletedAt);
    if (time == 0) {
      throw new BadRecordException(
          refusal + "field time is null or 0; send a time, or __source_ts_ms");
    }
    record.put(EventSchemas.TIME, time);
  }

  private void requireRealKey(GenericRecord record, String refusal) {
    for (FieldSources field : fields) {
      if (EventSchemas.isKey(reader, field.wanted()) && !field.given().isEmpty()) {
        Object id = record.get(field.wanted().pos());
        if (id == null || ChangeColumn.isPlaceholder(id.toString())) {
          throw new BadRecordException(
              "%sfield %s is %s, which %s"
                  .formatted(
                      refusal,
                      field.given().get(0).name(),
                      id == null ? "null" : UnfitValueException.quote(id),
                      ChangeColumn.PLACEHOLDER));
        }
      }
    }
  }

  private static boolean isTrue(GenericRecord record, String flag) {
    return record.get(flag) instanceof Boolean set && set;
  }

  /** Stands in for a required value that is absent. A removal needs only its key and its time. */
  private @Nullable Object placeholder(FieldSources field, GenericRecord record) {
    Schema.Field wanted = field.wanted();
    if (wanted.schema().isNullable() && !field.given().isEmpty()) {
      return null;
    }
    if (removal == null
        || !removal.name().equals(EventSchemas.REMOVED)
        || !(record.get(removal.pos()) instanceof Boolean removed && removed)
        || wanted.name().equals(EventSchemas.TIME)
        || EventSchemas.isKey(reader, wanted)) {
      throw field.missing();
    }
    return switch (wanted.schema().getType()) {
      case STRING -> "";
      case ARRAY -> List.of();
      case MAP -> Map.of();
      case INT, LONG, FLOAT, DOUBLE ->
          Values.convert(0, Schema.create(Schema.Type.INT), wanted.schema());
      default -> throw field.missing();
    };
  }
}
