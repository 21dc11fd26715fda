package dev.ripple.input.avro;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.avro.CustomerEvent;
import dev.ripple.avro.PurchaseEvent;
import dev.ripple.avro.ReviewEvent;
import dev.ripple.avro.ValuationEvent;
import org.junit.jupiter.api.Test;

/** Records whose name is not Ripple's are judged by their topic and their fields. */
class RecordIdentityTest {
  @Test
  void aRecordWithTheNameOfAnotherOfRipplesIsRefused() {
    new ProducerRow("ReviewEvent")
        .with("customerId", "ann")
        .assertRefused(CustomerEvent.class, "ReviewEvent, not dev.ripple.avro.CustomerEvent");
  }

  @Test
  void fieldsThatArePlainlyAnotherKindsAreRefused() {
    ProducerRow.review()
        .assertRefused(CustomerEvent.class, "KsqlDataSourceSchema", "those of a ReviewEvent");
    ProducerRow.purchase().assertRefused(ReviewEvent.class, "those of a PurchaseEvent");
    ProducerRow.review()
        .with("__deleted", "true")
        .assertRefused(CustomerEvent.class, "those of a ReviewEvent");
    ProducerRow.review()
        .with("removed", true)
        .assertRefused(ValuationEvent.class, "those of a ReviewEvent");
  }

  @Test
  void theTopicDecidesForARowWithTheFieldsOfTwoKinds() {
    ProducerRow both = ProducerRow.purchase().with("rating", 4.0);

    assertThat(both.as(PurchaseEvent.class).getOrderId()).isEqualTo("1");
    assertThat(both.as(ReviewEvent.class).getRating()).isEqualTo(4.0);
  }

  @Test
  void anIdAndATimeDoNotUndoAnOptOut() {
    ProducerRow.of("customerId", "ann", "page", "/home")
        .assertRefused(CustomerEvent.class, "too little");
  }
}
