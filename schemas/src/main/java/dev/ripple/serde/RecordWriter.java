package dev.ripple.serde;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Writes one generated class under one registered schema, which need not be the class's own. */
final class RecordWriter {
  private static final int USUAL_SIZE = 96;

  /** An encoder without a buffer would take the stream's lock for every field. */
  private static final EncoderFactory ENCODERS =
      new EncoderFactory().configureBufferSize(USUAL_SIZE);

  /** Lays a record out anew, for a registered schema with other fields, types or units. */
  private record Translation(
      DatumReader<GenericRecord> from, Map<String, TimeUnit> timeUnits, DatumWriter<Object> to) {}

  private final byte[] prefix;
  private final DatumWriter<Object> avro;
  private final @Nullable Translation translation;

  RecordWriter(
      Class<? extends SpecificRecord> type, SchemaRegistry.Version target, String subject) {
    Schema own = GeneratedClasses.schemaOf(type);
    Schema registered = target.schema();
    this.prefix = SchemaId.bytesOf(target.id());
    this.avro = new SpecificDatumWriter<>(own, withGeneratedEncoders(type));
    if (hasSameLayout(own, registered)) {
      this.translation = null;
    } else {
      requireNothingLost(own, registered, subject);
      this.translation =
          new Translation(
              new GenericDatumReader<>(own, holderOf(own, registered), AvroTypes.PLAIN),
              AvroTypes.otherTimeUnits(holderOf(own, registered), own),
              new GenericDatumWriter<>(registered, AvroTypes.PLAIN));
    }
  }

  byte[] write(SpecificRecord record) {
    try {
      byte[] bytes = framed(avro, record);
      if (translation == null) {
        return bytes;
      }
      int length = bytes.length - prefix.length;
      GenericRecord plain =
          translation.from.read(
              null, DecoderFactory.get().binaryDecoder(bytes, prefix.length, length, null));
      translation.timeUnits.forEach(
          (name, unit) -> {
            if (plain.get(name) instanceof Long millis) {
              plain.put(name, Math.multiplyExact(millis, unit.convert(1, TimeUnit.MILLISECONDS)));
            }
          });
      return framed(translation.to, plain);
    } catch (IOException | RuntimeException e) {
      throw new BadRecordException(
          "this " + record.getSchema().getName() + " cannot be written: " + e.getMessage(), e);
    }
  }

  private byte[] framed(DatumWriter<Object> writer, @Nullable Object datum) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream(USUAL_SIZE);
    out.writeBytes(prefix);
    Encoder encoder = ENCODERS.binaryEncoder(out, null);
    writer.write(datum, encoder);
    encoder.flush();
    return out.toByteArray();
  }

  /**
   * Avro uses the quicker encoders that it generates only if asked. The class's model is shared.
   */
  private static SpecificData withGeneratedEncoders(Class<? extends SpecificRecord> type) {
    SpecificData model = new SpecificData(type.getClassLoader());
    SpecificData.getForClass(type).getConversions().forEach(model::addLogicalTypeConversion);
    model.setCustomCoders(true);
    return model;
  }

  /** The parsing form gives the order and the types of fields, but leaves out their units. */
  private static boolean hasSameLayout(Schema own, Schema registered) {
    return SchemaNormalization.toParsingForm(own)
            .equals(SchemaNormalization.toParsingForm(registered))
        && RecordReader.isOwn(registered, own);
  }

  /** A subject may hold a union of record types. */
  private static Schema holderOf(Schema own, Schema registered) {
    return registered.isUnion()
        ? registered.getTypes().stream()
            .filter(branch -> branch.getName().equals(own.getName()))
            .findFirst()
            .orElse(own)
        : registered;
  }

  private static void requireNothingLost(Schema own, Schema registered, String subject) {
    List<String> conflicts = conflicts(registered, own);
    if (conflicts.isEmpty()) {
      Schema holder = holderOf(own, registered);
      conflicts =
          own.getFields().stream()
              .map(field -> lossOf(field, holder.getField(field.name())))
              .filter(Objects::nonNull)
              .toList();
    }
    if (!conflicts.isEmpty()) {
      throw RegistryException.refusal(
          ("the latest schema of %s cannot hold a %s: it differs in %s;"
                  + " register %2$s.avsc as a new version")
              .formatted(subject, own.getName(), String.join("; ", conflicts)));
    }
  }

  /** What Avro's rules allow although it would change the field's meaning; null if nothing. */
  private static @Nullable String lossOf(Schema.Field own, Schema.@Nullable Field registered) {
    if (registered == null) {
      return "field " + own.name() + " (it would be lost)";
    }
    Schema from = AvroTypes.withoutNull(own.schema());
    Schema to = AvroTypes.withoutNull(registered.schema());
    String meaning = AvroTypes.meaningOf(to);
    TimeUnit unit = AvroTypes.timeUnitOf(to);
    boolean kept =
        AvroTypes.timeUnitOf(from) == null
            ? meaning == null || !AvroTypes.isNumber(to)
            : to.getType() == Schema.Type.LONG
                && (meaning == null || (unit != null && unit != TimeUnit.DAYS));
    return kept
        ? null
        : "field %s (a %s)".formatted(own.name(), meaning == null ? to.getName() : meaning);
  }

  /** Why, by Avro's rules, one schema cannot hold all that another may write; empty if it can. */
  static List<String> conflicts(Schema holder, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(holder, writer)
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(conflict -> describe(holder, conflict))
        .toList();
  }

  private static String describe(Schema registered, SchemaCompatibility.Incompatibility conflict) {
    String[] path = conflict.getLocation().split("/", -1);
    String place =
        path.length > 2 && path[1].equals("fields")
            ? "field " + registered.getFields().get(Integer.parseInt(path[2])).name()
            : "the record";
    return switch (conflict.getType()) {
      case READER_FIELD_MISSING_DEFAULT_VALUE -> place + " (missing, with no default)";
      case MISSING_ENUM_SYMBOLS -> place + " (unknown symbols " + conflict.getMessage() + ")";
      default -> place + " (" + conflict.getMessage() + ")";
    };
  }
}
