package dev.ripple.serde;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Value serdes for Ripple's topics, sharing one registry client. Thread-safe.
 *
 * <pre>{@code
 * AvroSerdes serdes = new AvroSerdes(Map.of("schema.registry.url", "http://localhost:8081"));
 * Deserializer<OfferUpdate> offers = serdes.of(OfferUpdate.class).deserializer();
 * }</pre>
 *
 * <p>They throw {@link BadRecordException} if a record is at fault and {@link RegistryException} if
 * the registry is, also when {@code value.serializer} and {@code value.deserializer} name other
 * classes to do the work.
 */
public final class AvroSerdes {
  private final Map<String, ?> given;
  private final @Nullable Class<?> serializerClass;
  private final @Nullable Class<?> deserializerClass;
  private final @Nullable Codec codec;
  private final Map<Class<?>, Serde<?>> serdes = new ConcurrentHashMap<>();

  /**
   * Takes the settings that concern it from a client's whole configuration. It calls no server.
   *
   * @throws ConfigException naming the setting that is wrong
   */
  public AvroSerdes(Map<String, ?> settings) {
    trustGeneratedClasses();
    SerdeSettings parsed = new SerdeSettings(settings);
    this.given = new HashMap<>(settings);
    this.serializerClass =
        unless(AvroSerializer.class, parsed.type(SerdeSettings.SERIALIZER, Serializer.class));
    this.deserializerClass =
        unless(AvroDeserializer.class, parsed.type(SerdeSettings.DESERIALIZER, Deserializer.class));
    if (serializerClass == null && deserializerClass == null) {
      parsed.requireAllKnown();
    }
    this.codec = serializerClass == null || deserializerClass == null ? new Codec(parsed) : null;
  }

  /** Whether Ripple's own serdes read the setting. */
  public static boolean isSetting(String name) {
    return SerdeSettings.isSetting(name);
  }

  /**
   * Lets Avro load the classes of {@code dev.ripple.avro}. Making serdes does so too; call this if
   * a {@code newBuilder()} or another library comes first.
   */
  public static void trustGeneratedClasses() {
    GeneratedClasses.trust(GeneratedClasses.PACKAGE);
  }

  /** The serde for one record type. Null stands for null, both ways. */
  @SuppressWarnings("unchecked") // Each serde is filed under its own type.
  public <T extends SpecificRecord> Serde<T> of(Class<T> type) {
    return (Serde<T>)
        serdes.computeIfAbsent(
            type, unused -> new TypedSerde<>(type, serializer(type), deserializer(type)));
  }

  /**
   * Reads a value that another program may have written. Ripple's own schema gives the type, and
   * any other a generic record, as it was written. Another deserializer class always gives the
   * type.
   */
  public IndexedRecord readAsWritten(
      String topic, Headers headers, byte[] value, Class<? extends SpecificRecord> type) {
    return deserializerClass == null
        ? Objects.requireNonNull(codec)
            .decode(topic, headers, /* isKey= */ false, value, type, /* asWritten= */ true)
        : of(type).deserializer().deserialize(topic, headers, value);
  }

  /**
   * Registers or looks up a topic's schema now, so that writing to it needs no registry later. With
   * another serializer class this does nothing.
   *
   * @throws RegistryException if the registry is unreachable or refuses
   */
  public void prepare(String topic, Class<? extends SpecificRecord> type) {
    if (serializerClass == null) {
      Objects.requireNonNull(codec).writerFor(topic, /* isKey= */ false, type);
    }
  }

  @SuppressWarnings("unchecked") // A class named in the settings cannot be checked further.
  private Serializer<SpecificRecord> serializer(Class<? extends SpecificRecord> type) {
    if (serializerClass == null) {
      return new AvroSerializer(Objects.requireNonNull(codec));
    }
    Serializer<SpecificRecord> serializer = (Serializer<SpecificRecord>) create(serializerClass);
    serializer.configure(settingsForOthers(type), false);
    return serializer;
  }

  private Deserializer<?> deserializer(Class<? extends SpecificRecord> type) {
    if (deserializerClass == null) {
      return new AvroDeserializer(Objects.requireNonNull(codec), type);
    }
    Deserializer<?> deserializer = (Deserializer<?>) create(deserializerClass);
    deserializer.configure(settingsForOthers(type), false);
    return deserializer;
  }

  /** What makes Confluent's classes give generated records, and register portable schemas. */
  private Map<String, Object> settingsForOthers(Class<? extends SpecificRecord> type) {
    Map<String, Object> settings = new HashMap<>(given);
    settings.put("specific.avro.reader", "true");
    settings.put(SerdeSettings.RECORD_TYPE, type.getName());
    settings.putIfAbsent("avro.remove.java.properties", "true");
    return settings;
  }

  private static Object create(Class<?> type) {
    try {
      return type.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new ConfigException(
          type.getName() + " cannot be made by a public constructor with no arguments: " + e);
    }
  }

  private static @Nullable Class<?> unless(Class<?> own, @Nullable Class<?> named) {
    return own.equals(named) ? null : named;
  }
}
