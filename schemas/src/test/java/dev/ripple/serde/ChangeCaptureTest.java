package dev.ripple.serde;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.avro.CampaignEvent;
import dev.ripple.avro.CustomerEvent;
import dev.ripple.avro.FriendshipEvent;
import dev.ripple.avro.GroupEvent;
import dev.ripple.avro.PurchaseEvent;
import dev.ripple.avro.ReviewEvent;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A deleted row is never taken for a live one. */
class ChangeCaptureTest {
  private static final Instant LATER = Row.TIME.plusSeconds(60);

  @ParameterizedTest
  @CsvSource({"__deleted, true, false", "__DELETED, 1, 0", "_fivetran_deleted, TRUE, FALSE"})
  void aMarkerRemovesTheFact(String marker, String deleted, String live) {
    assertThat(Row.review().with(marker, deleted).as(ReviewEvent.class).getRemoved()).isTrue();
    assertThat(Row.review().with(marker, live).as(ReviewEvent.class).getRemoved()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "deleted_at, 1970-01-01 00:00:01",
    "deleted, false",
    "is_deleted, 1",
    "is_removed, 1",
    "is_erased, 1",
    "del_flag, N",
    "DateDeleted, ''",
    "_ab_cdc_deleted_at, 2026-03-04T10:30:00Z",
    "__op, d",
    "_change_type, delete",
    "_fivetran_active, false"
  })
  void anyOtherFieldThatLooksLikeADeletionIsRefusedByName(String field, String value) {
    Row.review().with(field, value).assertRefused(ReviewEvent.class, "field " + field);
    Row.customer().with(field, value).assertRefused(CustomerEvent.class, "field " + field);
  }

  @Test
  void eachKindIsRemovedByItsOwnFlagWhateverTheRowHeld() {
    Row order = deleted(Row.purchase().with("refunded", false).with("__op", "d"));
    assertThat(order.as(PurchaseEvent.class).getRefunded()).isTrue();
    assertThat(deleted(Row.campaign()).as(CampaignEvent.class).getEnded()).isTrue();
    assertThat(deleted(Row.of("from", "a", "to", "b")).as(FriendshipEvent.class).getRemoved())
        .isTrue();
  }

  @Test
  void aDeletedCustomerIsNeitherErasedNorOptedIn() {
    CustomerEvent optedOut = deleted(Row.customer()).as(CustomerEvent.class);

    assertThat(List.of(optedOut.getOptedOut(), optedOut.getErased())).containsExactly(true, false);
    deleted(Row.customer().with("optedOut", false))
        .assertRefused(CustomerEvent.class, "__deleted", "send erased: true");
    assertThat(deleted(Row.customer().with("erased", true)).as(CustomerEvent.class).getErased())
        .isTrue();
  }

  @Test
  void placeholdersForWhatTheDatabaseDidNotSendAreRefused() {
    deleted(new Row("Value").with("id", 7).with("customer_id", 0))
        .assertRefused(CustomerEvent.class, "customer_id", "REPLICA IDENTITY");
    deleted(Row.review().with("customerId", 0L))
        .assertRefused(ReviewEvent.class, "customerId", "REPLICA IDENTITY");
    deleted(Row.purchase().with("orderId", ""))
        .assertRefused(PurchaseEvent.class, "orderId", "REPLICA IDENTITY");
    Row.purchase()
        .with("couponCode", "__debezium_unavailable_value")
        .assertRefused(PurchaseEvent.class, "couponCode", "REPLICA IDENTITY");
    assertThat(Row.review().with("customerId", 0L).as(ReviewEvent.class).getCustomerId())
        .isEqualTo("0");
  }

  @Test
  void anEditedReviewKeepsItsTimeAndSaysWhenItChanged() {
    assertThat(
            List.of(
                Row.review().with("__source_ts_ms", LATER.toEpochMilli()).with("__op", "u"),
                Row.review().with("updated_at", LATER.toString()).with("edited_by", "ann"),
                Row.review().with("edited_at", Row.MILLIS, LATER.toEpochMilli())))
        .map(row -> row.as(ReviewEvent.class))
        .containsOnly(new ReviewEvent("p", "ann", 4.0, false, Row.TIME, LATER));
  }

  @Test
  void onlyAnUpdateMovesAnotherRowToTheTimeOfItsChange() {
    Row tie = Row.of("from", "a", "to", "b").with("__source_ts_ms", LATER.toEpochMilli());
    Row order = Row.purchase().with("__source_ts_ms", LATER.toEpochMilli()).with("__op", "u");

    assertThat(tie.with("__op", "u").as(FriendshipEvent.class).getTime()).isEqualTo(LATER);
    assertThat(tie.with("__op", "r").as(FriendshipEvent.class).getTime()).isEqualTo(Row.TIME);
    assertThat(tie.with("__op", "c").as(FriendshipEvent.class).getTime()).isEqualTo(Row.TIME);
    assertThat(order.as(PurchaseEvent.class).getTime()).isEqualTo(Row.TIME);
  }

  @ParameterizedTest
  @CsvSource({"refund, true", "cancelled, yes", "refunded_at, 2026-03-04", "is_returned, 1"})
  void aRefundInOtherWordsIsRefusedUnlessTheFlagAgrees(String field, String value) {
    Row order = Row.purchase().with(field, value);

    order.assertRefused(PurchaseEvent.class, "field " + field, "refunded");
    order.with("refunded", false).assertRefused(PurchaseEvent.class, "field " + field);
    assertThat(order.with("refunded", true).as(PurchaseEvent.class).getRefunded()).isTrue();
  }

  @Test
  void aRemovalNeedsOnlyItsKeyAndATime() {
    assertThat(
            deleted(Row.review().with("rating", "'double'", null))
                .as(ReviewEvent.class)
                .getRemoved())
        .isTrue();
    assertThat(Row.of("groupId", "g").with("removed", true).as(GroupEvent.class).getRemoved())
        .isTrue();
    deleted(Row.review().with("customerId", "'string'", null))
        .assertRefused(ReviewEvent.class, "field customerId is null");
    deleted(Row.campaign().with("costMicros", "'long'", null))
        .assertRefused(CampaignEvent.class, "field costMicros is null");
  }

  @Test
  void aDeletionIsDatedWhenItHappened() {
    assertThat(
            List.of(
                deleted(Row.review()).with("__source_ts_ms", LATER.toEpochMilli()),
                deleted(Row.review())
                    .with("time", Row.MILLIS, null)
                    .with("__ts_us", LATER.toEpochMilli() * 1000)))
        .allSatisfy(row -> assertThat(row.as(ReviewEvent.class).getTime()).isEqualTo(LATER));
    assertThat(
            Row.review()
                .with("__source_ts_ms", LATER.toEpochMilli())
                .as(ReviewEvent.class)
                .getTime())
        .isEqualTo(Row.TIME);
  }

  @Test
  void aDeletionIsNeverDatedBeforeTheRowThatItRemoves() {
    Row row = deleted(Row.review()).with("__source_ts_ms", Row.TIME.toEpochMilli() - 900);

    assertThat(row.as(ReviewEvent.class).getTime()).isEqualTo(Row.TIME);
  }

  @Test
  void aChangeThatCannotBeAppliedIsRefused() {
    deleted(Row.review().with("time", 0L)).assertRefused(ReviewEvent.class, "__deleted", "time");
    Row.review().with("__deleted", "perhaps").assertRefused(ReviewEvent.class, "field __deleted");
    Row.review().with("op", "-U").assertRefused(ReviewEvent.class, "field op");
    new Row("Envelope")
        .with("before", Row.review().schema().toString(), null)
        .with("after", "'KsqlDataSourceSchema'", Row.review().record())
        .with("op", "c")
        .assertRefused(ReviewEvent.class, "ExtractNewRecordState");
  }

  private static Row deleted(Row row) {
    return row.with("__deleted", "true");
  }

  @Test
  void aCapturedCustomerWhoseRowSaysNothingOfOptingOutKeepsTheirChoice() {
    Row row = Row.of("customerId", "ann").with("name", "Ann").with("__deleted", "false");
    assertThat(row.as(CustomerEvent.class).getOptedOutUnstated()).isTrue();
    assertThat(row.with("optedOut", false).as(CustomerEvent.class).getOptedOutUnstated()).isFalse();
  }
}
