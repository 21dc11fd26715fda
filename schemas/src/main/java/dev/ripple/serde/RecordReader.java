package dev.ripple.serde;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads what one writer's schema wrote into a generated class. Avro reads Ripple's own schemas
 * directly, and any other goes through a {@link RecordTranslation} first.
 */
final class RecordReader {
  private static final int USUAL_SIZE = 96;

  private record Detour(
      DatumReader<GenericRecord> from, RecordTranslation translation, DatumWriter<Object> to) {}

  private final Schema reader;
  private final DatumReader<SpecificRecord> avro;
  private final @Nullable Detour detour;

  /** The times of an input. Those of an output are Ripple's own, and are not doubted. */
  private final List<Schema.Field> times;

  /** Refuses a schema whose records are of another type. */
  RecordReader(Schema writer, Class<? extends SpecificRecord> type) {
    this.reader = GeneratedClasses.schemaOf(type);
    RecordIdentity.require(writer, reader);
    this.detour =
        isOwn(writer, reader)
            ? null
            : new Detour(
                new GenericDatumReader<>(writer, writer, Values.PLAIN),
                new RecordTranslation(writer, reader),
                new GenericDatumWriter<>(reader, Values.PLAIN));
    Encryption.requireClear(
        detour == null
            ? writer.getFields()
            : detour.translation.fieldsRead().stream().map(writer::getField).toList());
    this.avro =
        new SpecificDatumReader<>(
            detour == null ? writer : reader, reader, SpecificData.getForClass(type));
    this.times =
        reader.getFields().stream()
            .filter(field -> Timestamps.unitOf(Values.withoutNull(field.schema())) != null)
            .filter(field -> EventSchemas.isEvent(reader))
            .toList();
  }

  /** Whether the writer is the reader, or an earlier version that lacks only optional fields. */
  static boolean isOwn(Schema writer, Schema reader) {
    return writer.getName().equals(reader.getName())
        && reader.getFields().stream()
            .allMatch(
                field ->
                    writer.getField(field.name()) != null
                        || (field.hasDefaultValue()
                            && !field.name().equals(EventSchemas.OPTED_OUT)))
        && writer.getFields().stream()
            .allMatch(
                field -> {
                  Schema.Field own = reader.getField(field.name());
                  return own != null && shapeOf(own.schema()).equals(shapeOf(field.schema()));
                });
  }

  /** A type without the marks of Java's code generator, which do not change what it holds. */
  private static Schema shapeOf(Schema type) {
    return new Schema.Parser(NameValidator.NO_VALIDATION)
        .setValidateDefaults(false)
        .parse(GeneratedClasses.portableText(type));
  }

  /** Reads bytes that have passed the {@link PayloadCheck}. */
  SpecificRecord read(byte[] bytes, int start) {
    try {
      return detour == null
          ? requireRightUnit(decode(avro, bytes, start))
          : decode(avro, translate(detour, bytes, start), 0);
    } catch (BadRecordException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadRecordException(
          "the record cannot be read as " + reader.getName() + ": " + e.getMessage(), e);
    }
  }

  private SpecificRecord requireRightUnit(SpecificRecord record) {
    for (Schema.Field field : times) {
      try {
        if (record.get(field.pos()) instanceof Instant time) {
          Timestamps.requireRightUnit(time.toEpochMilli(), TimeUnit.MILLISECONDS);
        }
      } catch (UnfitValueException e) {
        throw e.inField(field.name());
      }
    }
    return record;
  }

  private static byte[] translate(Detour detour, byte[] bytes, int start) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream(USUAL_SIZE);
    detour.to.write(
        detour.translation.apply(decode(detour.from, bytes, start)),
        EncoderFactory.get().directBinaryEncoder(out, null));
    return out.toByteArray();
  }

  private static <T> T decode(DatumReader<T> avro, byte[] bytes, int start) throws IOException {
    return avro.read(
        null, DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null));
  }
}
