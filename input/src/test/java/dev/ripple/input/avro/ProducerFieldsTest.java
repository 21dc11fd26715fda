package dev.ripple.input.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ripple.avro.CampaignEvent;
import dev.ripple.avro.CustomerEvent;
import dev.ripple.avro.FriendshipEvent;
import dev.ripple.avro.GroupEvent;
import dev.ripple.avro.PricingStrategy;
import dev.ripple.avro.PurchaseEvent;
import dev.ripple.avro.ReviewEvent;
import dev.ripple.avro.TraitsEvent;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.serde.BadRecordException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A field that was meant for Ripple is read, or the record is refused with the field's name. */
class ProducerFieldsTest {
  @Test
  void aFieldOfAnyTypeIsReadOrRefusedByName() {
    List<String> types =
        List.of(
            "'boolean'",
            "'int'",
            "'long'",
            "'float'",
            "'double'",
            "'bytes'",
            "'string'",
            ProducerRow.MILLIS,
            "{'type':'bytes','logicalType':'decimal','precision':9,'scale':2}",
            "{'type':'fixed','name':'x.F','size':16,'logicalType':'uuid'}",
            "{'type':'enum','name':'x.E','symbols':['uniform','yes']}",
            "{'type':'array','items':['null','long','string']}",
            "{'type':'array','items':{'type':'array','items':'double'}}",
            "{'type':'map','values':['null','boolean','double']}",
            "{'type':'record','name':'x.R','fields':[{'name':'key','type':'int'}]}");
    int refused = 0;
    int tried = 0;
    for (Schema.Field field : CampaignEvent.getClassSchema().getFields()) {
      for (String name : Set.of(field.name(), "_" + field.name().replace("Micros", ""))) {
        for (String type : types) {
          refused += isRefused(name, type, tried++) ? 1 : 0;
        }
      }
    }
    for (String name : List.of("__deleted", "deleted_at", "op", "__ts_ms")) {
      types.forEach(type -> isRefused(name, type, 1));
    }
    assertThat(refused).isBetween(tried / 2, tried - 20);
  }

  private static boolean isRefused(String name, String type, long seed) {
    Schema schema =
        new Schema.Parser().parse(type.replace('\'', '"').replace(",\"logicalType\":\"uuid\"", ""));
    Object value = new RandomData(schema, 1, seed).iterator().next();
    ProducerRow row = ProducerRow.campaign().with(name, type, value);
    Throwable failure = catchThrowable(() -> row.as(CampaignEvent.class));
    if (failure != null && !(failure instanceof InvalidEventException)) {
      assertThat(failure)
          .as("%s as %s", name, type)
          .isInstanceOf(BadRecordException.class)
          .hasMessageStartingWith("field")
          .hasMessageContaining(name)
          .hasNoCause();
    }
    return failure != null;
  }

  @Test
  void anEncryptedFieldIsRefusedOnlyIfItIsRead() {
    ProducerRow review = ProducerRow.review().with("phone", "555");
    Schema schema = review.schema();
    schema.getField("phone").addProp("ripple.encryptedBy", "hide");
    ProducerSchema.of(Kinds.REVIEWS, schema);
    schema.getField("customerId").addProp("ripple.encryptedBy", "hide");

    assertThatThrownBy(() -> ProducerSchema.of(Kinds.REVIEWS, schema))
        .hasMessageContaining("field customerId is encrypted");
  }

  @Test
  void aNullInAnOptionalFieldMeansItsDefault() {
    FriendshipEvent tie =
        ProducerRow.of("from", "a", "to", "b")
            .with("strength", "'double'", null)
            .with("mutual", "'boolean'", null)
            .as(FriendshipEvent.class);
    CampaignEvent terms =
        ProducerRow.campaign()
            .with("strategy", " ")
            .with("influenceMicros", "'long'", null)
            .with("actionWindow", "'string'", null)
            .as(CampaignEvent.class);

    assertThat(List.of(tie.getStrength(), tie.getMutual())).containsExactly(1.0, true);
    assertThat(List.of(terms.getStrategy(), terms.getInfluenceMicros(), terms.getActionWindow()))
        .containsExactly(PricingStrategy.personalised, 1_000_000L, "PT336H");
  }

  @ParameterizedTest
  @CsvSource({"productId,string", "rating,double", "time,long"})
  void aNullInARequiredFieldIsRefusedByName(String field, String type) {
    ProducerRow.review()
        .with(field, "'" + type + "'", null)
        .assertRefused(ReviewEvent.class, "field " + field + ": empty");
  }

  @Test
  void aMissingFieldOrAnUnknownSymbolIsRefusedByName() {
    String strategy = "{'type':'enum','name':'shop.Strategy','symbols':['auction']}";
    Schema symbols = new Schema.Parser().parse(strategy.replace('\'', '"'));

    ProducerRow.review()
        .without("rating")
        .assertRefused(ReviewEvent.class, "field rating: missing");
    ProducerRow.review().without("time").assertRefused(ReviewEvent.class, "field time: missing");
    ProducerRow.campaign()
        .with("strategy", strategy, new GenericData.EnumSymbol(symbols, "auction"))
        .assertRefused(CampaignEvent.class, "field strategy", "auction");
  }

  @Test
  void theOtherNamesOfFilesAreRead() {
    FriendshipEvent tie =
        ProducerRow.of("SOURCE", "a", "dst", "b").with("weight", 2).as(FriendshipEvent.class);
    PurchaseEvent order =
        ProducerRow.of("product", "p", "customer", "ann", "order", "1", "coupon", "C")
            .with("is_refunded", true)
            .as(PurchaseEvent.class);

    assertThat(List.of(tie.getFrom(), tie.getTo(), tie.getStrength()))
        .containsExactly("a", "b", 2.0);
    assertThat(List.of(order.getCustomerId(), order.getCouponCode(), order.getRefunded()))
        .containsExactly("ann", "C", true);
    assertThat(
            ProducerRow.of("customerId", "ann", "opt_out", "Yes")
                .as(CustomerEvent.class)
                .getOptedOut())
        .isTrue();
  }

  @Test
  void foreignFieldsAreIgnoredEvenIfTheyCouldStandInForAnIdOrTheTime() {
    assertThat(
            ProducerRow.of("from", "a", "to", "b", "source", "web", "date", "today", "note", "x")
                .with("id", 7)
                .as(FriendshipEvent.class))
        .isEqualTo(ProducerRow.of("from", "a", "to", "b").as(FriendshipEvent.class));
    assertThat(
            ProducerRow.purchase()
                .with("paid", true)
                .with("paid_at", 5L)
                .with("coupon_amount", 0)
                .with("shippingMicros", 5L)
                .as(PurchaseEvent.class))
        .isEqualTo(ProducerRow.purchase().as(PurchaseEvent.class));
    assertThat(
            ProducerRow.campaign().with("name", "Spring").with("stock", 3).as(CampaignEvent.class))
        .isEqualTo(ProducerRow.campaign().as(CampaignEvent.class));
  }

  @Test
  void anAmountWithoutMicrosIsInUnitsOfCurrency() {
    Schema variable =
        ProducerRow.schemaOf(
            "VariableScaleDecimal",
            "{'name':'scale','type':'int'},{'name':'value','type':'bytes'}");
    ByteBuffer digits = ByteBuffer.wrap(BigInteger.valueOf(1999).toByteArray());

    assertThat(
            List.of(
                ProducerRow.campaign().withDecimal("listPrice", "19.99"),
                ProducerRow.campaign().with("list_price", 19.99),
                ProducerRow.campaign().with("list_price", 19.990000000000002),
                ProducerRow.campaign().with("LISTPRICE", 19.99f),
                ProducerRow.campaign().with("listPrice", "19.99"),
                ProducerRow.campaign()
                    .with(
                        "listPrice",
                        variable.toString(),
                        ProducerRow.recordOf(variable, 2, digits)),
                ProducerRow.campaign().withDecimal("list_price_micros", "19990000")))
        .allSatisfy(
            row ->
                assertThat(row.as(CampaignEvent.class).getListPriceMicros()).isEqualTo(19_990_000));
  }

  @Test
  void anAmountWhoseUnitOrValueIsInDoubtIsRefused() {
    ProducerRow.campaign()
        .with("listPrice", 2500L)
        .assertRefused(CampaignEvent.class, "listPrice", "cents");
    ProducerRow.campaign()
        .withDecimal("listPrice", "2500")
        .assertRefused(CampaignEvent.class, "cents");
    ProducerRow.campaign()
        .with("listPrice", "$25")
        .assertRefused(CampaignEvent.class, "listPrice", "$25");
    ProducerRow.campaign()
        .with("listPrice", Double.NaN)
        .assertRefused(CampaignEvent.class, "listPrice");
    ProducerRow.campaign().with("listPrice", 1e300).assertRefused(CampaignEvent.class, "too large");
    ProducerRow.campaign()
        .withDecimal("listPrice", "0.1234567")
        .assertRefused(CampaignEvent.class, "6 decimals");
    ProducerRow.campaign()
        .with("listPriceMicros", 19.99)
        .assertRefused(CampaignEvent.class, "listPriceMicros: \"19.99\" is not a whole number");
    ProducerRow.campaign()
        .with("maxInfluencers", 1L << 40)
        .assertRefused(CampaignEvent.class, "maxInfluencers", "up to 2147483647");
  }

  @ParameterizedTest
  @CsvSource({
    "list_price_cents, listPriceMicros",
    "listPriceUsd, listPriceMicros",
    "listPirceMicros, listPriceMicros",
    "floor_prize, floorPriceMicros",
    "budgetMicros, incentiveBudgetMicros",
    "action_window_days, actionWindow",
    "ended_at, ended"
  })
  void aFieldThatResemblesOneOfRipplesIsRefusedIfItHoldsAValue(String given, String meant) {
    ProducerRow.campaign()
        .with(given, 25L)
        .assertRefused(CampaignEvent.class, "field " + given, meant);

    assertThat(ProducerRow.campaign().with(given, "'long'", null).as(CampaignEvent.class))
        .isEqualTo(ProducerRow.campaign().as(CampaignEvent.class));
  }

  @Test
  void twoFieldsForOneMustAgree() {
    ProducerRow both = ProducerRow.campaign().with("listPriceMicros", 25_000_000L);

    assertThat(both.with("listPrice", 25.0).as(CampaignEvent.class).getListPriceMicros())
        .isEqualTo(25_000_000);
    both.with("listPrice", 26.0)
        .assertRefused(CampaignEvent.class, "listPriceMicros and listPrice");
    assertThat(
            both.with("listPriceMicros", "'long'", null)
                .as(CampaignEvent.class)
                .getListPriceMicros())
        .isEqualTo(26_000_000);
    ProducerRow.purchase()
        .with("refunded", false)
        .with("REFUNDED", true)
        .assertRefused(PurchaseEvent.class, "refunded and REFUNDED");
    ProducerRow.review().with("stars", 1).assertRefused(ReviewEvent.class, "rating and stars");
  }

  @Test
  void textStandsForAnEnumInAnyCase() {
    assertThat(
            ProducerRow.campaign()
                .with("strategy", "UNIFORM")
                .with("timing", "Simultaneous")
                .as(CampaignEvent.class)
                .getStrategy())
        .isEqualTo(PricingStrategy.uniform);
    assertThat(
            ProducerRow.campaign()
                .with("strategy", "Personalized")
                .as(CampaignEvent.class)
                .getStrategy())
        .isEqualTo(PricingStrategy.personalised);
    ProducerRow.campaign()
        .with("strategy", "auction")
        .assertRefused(CampaignEvent.class, "field strategy: \"auction\"", "uniform");
  }

  @Test
  void aWholeNumberStandsForAnId() {
    GroupEvent group =
        ProducerRow.of()
            .with("groupId", Long.MAX_VALUE)
            .withDecimal("customerId", "700")
            .with("members", "{'type':'array','items':['null','int']}", List.of(1, 2))
            .with("strength", 3)
            .as(GroupEvent.class);

    assertThat(List.of(group.getGroupId(), group.getCustomerId(), group.getMembers()))
        .containsExactly("9223372036854775807", "700", List.of("1", "2"));
    ProducerRow.review()
        .with("customerId", 7.5)
        .assertRefused(ReviewEvent.class, "field customerId");
    ProducerRow.review()
        .with("customerId", 1e17)
        .assertRefused(ReviewEvent.class, "field customerId");
    ProducerRow.review()
        .with("customerId", true)
        .assertRefused(ReviewEvent.class, "field customerId");
  }

  @Test
  void aValueOfAnotherSortIsRefusedByName() {
    ProducerRow.purchase()
        .with("refunded", "partly")
        .assertRefused(PurchaseEvent.class, "field refunded");
    ProducerRow.purchase().with("refunded", 2).assertRefused(PurchaseEvent.class, "field refunded");
    ProducerRow.campaign()
        .with("segmentOrder", "a,b")
        .assertRefused(CampaignEvent.class, "segmentOrder");
    ProducerRow.campaign()
        .with(
            "segmentOrder", "{'type':'array','items':['null','string']}", Arrays.asList("a", null))
        .assertRefused(CampaignEvent.class, "field segmentOrder: holds a null");
  }

  @Test
  void traitsAreAMapOrAnArrayOfEntries() {
    Schema entry =
        ProducerRow.schemaOf(
            "MapEntry",
            "{'name':'key','type':['null','string']},{'name':'value','type':['null','int','string']}");
    ProducerRow asMap =
        ProducerRow.of("CUSTOMER", "ann")
            .with(
                "TRAITS",
                "{'type':'map','values':['int','string']}",
                Map.of("age", 30, "city", "Oslo"));
    ProducerRow asEntries =
        ProducerRow.of("CUSTOMER", "ann")
            .with(
                "TRAITS",
                "{'type':'array','items':" + entry + "}",
                List.of(
                    ProducerRow.recordOf(entry, "age", 30),
                    ProducerRow.recordOf(entry, "city", "Oslo")));

    for (ProducerRow row : List.of(asMap, asEntries)) {
      assertThat(row.as(TraitsEvent.class))
          .isEqualTo(
              new TraitsEvent("ann", Map.of("age", 30.0, "city", "Oslo"), false, ProducerRow.TIME));
    }
  }
}
