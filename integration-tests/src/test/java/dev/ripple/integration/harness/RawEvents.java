package dev.ripple.integration.harness;

import dev.ripple.input.avro.EventRecords;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.ServiceConfig;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;

/** Events as the bytes that a producer sends, for tests that send or damage those themselves. */
public final class RawEvents {
  private final ServiceConfig config;

  public RawEvents(TestMarket market) {
    config = market.config();
  }

  public String topic(Event event) {
    return config.topics().input(Kinds.of(event));
  }

  public byte[] bytes(Event event) {
    return bytes(Kinds.of(event), EventRecords.toRecord(event));
  }

  @SuppressWarnings("unchecked") // The serde is that of the record's class.
  public byte[] bytes(Kind kind, SpecificRecord record) {
    Serde<SpecificRecord> serde = (Serde<SpecificRecord>) config.serdes().of(record.getClass());
    return serde.serializer().serialize(config.topics().input(kind), record);
  }
}
