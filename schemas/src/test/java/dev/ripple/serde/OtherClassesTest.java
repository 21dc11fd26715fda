package dev.ripple.serde;

import static dev.ripple.serde.Samples.REVIEW;
import static dev.ripple.serde.Samples.TOPIC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ripple.avro.CustomerEvent;
import dev.ripple.avro.ReviewEvent;
import java.io.EOFException;
import java.net.ConnectException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.Test;

/** Serializer and deserializer classes that the settings name, in place of Ripple's. */
public class OtherClassesTest {
  /** Writes a setting's value, and reads what the setting "outcome" holds or throws. */
  public static final class Scripted implements Serializer<Object>, Deserializer<Object> {
    private Map<String, ?> settings;

    @Override
    public void configure(Map<String, ?> settings, boolean isKey) {
      this.settings = settings;
    }

    @Override
    public byte[] serialize(String topic, Object record) {
      return String.valueOf(settings.get("specific.avro.value.type"))
          .getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public Object deserialize(String topic, byte[] bytes) {
      if (settings.get("outcome") instanceof Throwable cause) {
        throw new SerializationException("it failed", cause);
      }
      return settings.get("outcome");
    }

    @Override
    public void close() {}
  }

  /** Shaped like Confluent's RestClientException. */
  public static final class RestException extends Exception {
    private static final long serialVersionUID = 1L;
    private final int code;

    RestException(int code) {
      this.code = code;
    }

    public int getStatus() {
      return code < 1_000 ? code : code / 100;
    }

    public int getErrorCode() {
      return code;
    }
  }

  @Test
  void theNamedClassesDoTheWork() {
    assertThat(serdes(REVIEW).of(ReviewEvent.class).serializer().serialize(TOPIC, REVIEW))
        .asString(StandardCharsets.UTF_8)
        .isEqualTo(ReviewEvent.class.getName());
    assertThat(read(REVIEW)).isEqualTo(REVIEW);
    assertThat(
            serdes(REVIEW)
                .readAsWritten(TOPIC, new RecordHeaders(), new byte[1], ReviewEvent.class))
        .isEqualTo(REVIEW);
  }

  @Test
  void theirFailuresAreToldApart() {
    for (Object outcome :
        List.of(new EOFException(), new RestException(40403), new CustomerEvent())) {
      assertThatThrownBy(() -> read(outcome)).isInstanceOf(BadRecordException.class);
    }
    for (Object outcome :
        List.of(new ConnectException(), new TimeoutException(), new RestException(50001))) {
      assertThatThrownBy(() -> read(outcome)).hasFieldOrPropertyWithValue("outage", true);
    }
    for (Object outcome :
        List.of(new AuthorizationException("no"), new RestException(401), new RestException(404))) {
      assertThatThrownBy(() -> read(outcome)).hasFieldOrPropertyWithValue("outage", false);
    }
  }

  private static ReviewEvent read(Object outcome) {
    return serdes(outcome).of(ReviewEvent.class).deserializer().deserialize(TOPIC, new byte[1]);
  }

  private static AvroSerdes serdes(Object outcome) {
    return new AvroSerdes(
        Map.of(
            "value.serializer",
            Scripted.class,
            "value.deserializer",
            Scripted.class.getName(),
            "outcome",
            outcome));
  }
}
