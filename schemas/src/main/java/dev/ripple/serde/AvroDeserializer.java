package dev.ripple.serde;

import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads Confluent's wire format into Ripple's generated classes, from any compatible schema. It can
 * be named as a consumer's {@code value.deserializer}. It throws {@link BadRecordException} if the
 * record is at fault, and {@link RegistryException} if the registry is.
 */
public final class AvroDeserializer implements Deserializer<SpecificRecord> {
  private @Nullable Codec codec;
  private @Nullable Class<? extends SpecificRecord> type;
  private boolean isKey;

  /** A deserializer that waits for {@link #configure}. */
  public AvroDeserializer() {}

  AvroDeserializer(Codec codec, Class<? extends SpecificRecord> type) {
    this.codec = codec;
    this.type = type;
  }

  /** With {@code specific.avro.value.type} set, records of any other type are refused. */
  @Override
  public void configure(Map<String, ?> given, boolean isKey) {
    SerdeSettings settings = new SerdeSettings(given);
    this.codec = new Codec(settings);
    this.type = isKey ? null : settings.type(SerdeSettings.RECORD_TYPE, SpecificRecord.class);
    this.isKey = isKey;
  }

  @Override
  public @Nullable SpecificRecord deserialize(String topic, byte @Nullable [] bytes) {
    return deserialize(topic, null, bytes);
  }

  @Override
  public @Nullable SpecificRecord deserialize(
      String topic, @Nullable Headers headers, byte @Nullable [] bytes) {
    if (codec == null) {
      throw new IllegalStateException("configure() has not been called");
    }
    return bytes == null
        ? null
        : (SpecificRecord) codec.decode(topic, headers, isKey, bytes, type, /* asWritten= */ false);
  }
}
