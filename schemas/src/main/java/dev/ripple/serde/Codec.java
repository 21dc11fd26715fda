package dev.ripple.serde;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Records to framed bytes and back. It asks the registry once for each schema; thread-safe. */
final class Codec {
  private record Outlet(String topic, boolean isKey, Class<? extends SpecificRecord> type) {}

  /** In a registry with several contexts, one id can mean another schema on another topic. */
  private record Inlet(@Nullable String topic, boolean isKey, SchemaId id) {}

  /** A record type among those of a writer's schema, and the class that was asked for. */
  private record Reading(String written, @Nullable Class<?> type, boolean asWritten) {}

  /** The registry's answer for an id, with the readers that have been built on it. */
  private record Writer(Schema schema, Map<Reading, Supplier<RecordReader>> readers) {}

  private final boolean autoRegisters;
  private final boolean usesLatest;
  private final SchemaRegistry registry;
  private final Map<Outlet, RecordWriter> outlets = new ConcurrentHashMap<>();
  private final Map<Inlet, Writer> writers = new ConcurrentHashMap<>();

  Codec(SerdeSettings settings) {
    this.autoRegisters = settings.autoRegisters();
    this.usesLatest = settings.usesLatest();
    this.registry = SchemaRegistry.of(settings);
  }

  /** Finds the schema id for a topic's records, registering it if the settings allow. */
  RecordWriter writerFor(String topic, boolean isKey, Class<? extends SpecificRecord> type) {
    Outlet outlet = new Outlet(topic, isKey, type);
    RecordWriter writer = outlets.get(outlet);
    // Not computeIfAbsent: during an outage it would make other threads wait on known schemas.
    if (writer == null) {
      String subject = subjectOf(topic, isKey);
      writer =
          new RecordWriter(type, versionFor(subject, GeneratedClasses.schemaOf(type)), subject);
      outlets.put(outlet, writer);
    }
    return writer;
  }

  /**
   * Reads a record as the type, or with none, as the class that its schema names.
   *
   * @param asWritten as in {@link RecordReader}
   */
  IndexedRecord decode(
      @Nullable String topic,
      @Nullable Headers headers,
      boolean isKey,
      byte[] bytes,
      @Nullable Class<? extends SpecificRecord> type,
      boolean asWritten) {
    SchemaId id = SchemaId.inHeader(headers, headerName(isKey));
    int start = 0;
    if (id == null) {
      id = SchemaId.atStartOf(bytes, isKey ? "the key" : "the value");
      start = id.length();
    }
    Inlet inlet = new Inlet(topic, isKey, id);
    Writer writer = writers.get(inlet);
    if (writer == null) {
      String subject = topic == null ? null : subjectOf(topic, isKey);
      writer = new Writer(registry.writerSchema(id, subject), new ConcurrentHashMap<>());
      writers.put(inlet, writer);
    }

    Schema written = PayloadCheck.require(writer.schema, bytes, start);
    return writer
        .readers
        .computeIfAbsent(
            new Reading(written.getFullName(), type, asWritten),
            unused -> readerFor(written, type, asWritten))
        .get()
        .read(bytes, writer.schema.isUnion() ? afterVarint(bytes, start) : start);
  }

  /** A refusal is kept too, since judging a schema takes far longer than reading a record. */
  private static Supplier<RecordReader> readerFor(
      Schema written, @Nullable Class<? extends SpecificRecord> type, boolean asWritten) {
    try {
      RecordReader reader =
          new RecordReader(
              written, type == null ? GeneratedClasses.classOf(written) : type, asWritten);
      return () -> reader;
    } catch (BadRecordException e) {
      String reason = String.valueOf(e.getMessage());
      return () -> {
        throw new BadRecordException(reason);
      };
    }
  }

  private static String subjectOf(String topic, boolean isKey) {
    return topic + (isKey ? "-key" : "-value");
  }

  static String headerName(boolean isKey) {
    return isKey ? SchemaId.KEY_HEADER : SchemaId.VALUE_HEADER;
  }

  private SchemaRegistry.Version versionFor(String subject, Schema own) {
    if (autoRegisters) {
      return new SchemaRegistry.Version(
          registry.register(subject, GeneratedClasses.portableText(own)), own);
    }
    return usesLatest
        ? registry.latest(subject)
        : new SchemaRegistry.Version(
            registry.lookUp(subject, GeneratedClasses.portableText(own)), own);
  }

  private static int afterVarint(byte[] bytes, int start) {
    int at = start;
    while (bytes[at] < 0) {
      at++;
    }
    return at + 1;
  }
}
