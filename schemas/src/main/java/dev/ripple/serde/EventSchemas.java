package dev.ripple.serde;

import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The conventions that Ripple's input schemas share. The serdes rely on these, and on no list of
 * kinds or fields.
 */
final class EventSchemas {
  static final String TIME = "time";
  static final String REMOVED = "removed";
  static final String OPTED_OUT = "optedOut";
  static final String ERASED = "erased";
  static final String EDITED_AT = "editedAt";

  private static final String SUFFIX = "Event";
  private static final List<String> REMOVALS = List.of(REMOVED, "refunded", "ended", ERASED);

  private EventSchemas() {}

  /** Whether this is the schema of an input, such as ReviewEvent, and not of an output. */
  static boolean isEvent(Schema record) {
    return record.getName().endsWith(SUFFIX) && record.getField(TIME) != null;
  }

  /** The folded name of the kind, such as review. */
  static String kindOf(Schema event) {
    return FieldNames.fold(event.getName().replaceFirst(SUFFIX + "$", ""));
  }

  /** The flag that removes a fact of this kind; null if it cannot be removed. */
  static Schema.@Nullable Field removalOf(Schema event) {
    return REMOVALS.stream().map(event::getField).filter(Objects::nonNull).findFirst().orElse(null);
  }

  /**
   * Whether a field is part of a fact's key. A kind that has an id of its own, such as groupId, is
   * keyed by that alone. Any other is keyed by its required text fields.
   */
  static boolean isKey(Schema event, Schema.Field field) {
    Schema.Field ownId = event.getField(kindOf(event) + "Id");
    return ownId == null
        ? !field.hasDefaultValue() && field.schema().getType() == Schema.Type.STRING
        : field.equals(ownId);
  }

  /** The schemas of all of Ripple's inputs. Empty if the class loader cannot list them. */
  static List<Schema> all() {
    return Listed.EVENTS;
  }

  /** A class of its own, so that the listing is made only when a foreign record needs it. */
  private static final class Listed {
    static final List<Schema> EVENTS =
        GeneratedClasses.names().stream()
            .filter(name -> name.endsWith(SUFFIX))
            .flatMap(name -> GeneratedClasses.named(name).stream())
            .map(GeneratedClasses::schemaOf)
            .filter(EventSchemas::isEvent)
            .toList();
  }
}
