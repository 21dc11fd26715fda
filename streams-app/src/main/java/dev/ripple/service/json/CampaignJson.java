package dev.ripple.service.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.input.avro.EventRecords;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.http.Json;
import dev.ripple.service.shard.ShardView;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Campaigns as the API shows them. */
public final class CampaignJson {
  private CampaignJson() {}

  public static ObjectNode summary(ShardView view, Campaign campaign) {
    String productId = campaign.productId();
    CampaignStatus status = view.status(productId);
    ObjectNode json =
        Json.object()
            .put("productId", productId)
            .put("strategy", Json.word(campaign.strategy()))
            .put("timing", Json.word(campaign.timing()))
            .put("upToDate", status.settled());
    json.setAll(status(status));
    return campaign.uncertain() ? json.put("uncertain", true) : json;
  }

  static ObjectNode status(CampaignStatus status) {
    String currency = status.currency();
    return Json.object()
        .put("currency", currency)
        .put("status", Json.word(status.status()))
        .put("profit", Json.money(status.profitMicros(), currency))
        .put("upperBound", Json.money(status.upperBoundMicros(), currency))
        .put("gap", Double.isNaN(status.gap()) ? null : Double.valueOf(status.gap()))
        .put("note", status.note())
        .put("openCustomers", status.openCustomers())
        .put("buyers", status.buyers())
        .put("influencers", status.influencers())
        .put("owners", status.owners());
  }

  public static ObjectNode detail(ShardView view, Campaign campaign) {
    ObjectNode json = summary(view, campaign);
    json.set("terms", terms(campaign));
    json.set("incentiveTotals", IncentiveJson.totals(view, campaign));
    json.set("budget", IncentiveJson.budget(view, campaign));
    return json;
  }

  /** In the fields of a campaign event, so that the terms can be edited and posted back. */
  public static ObjectNode terms(Campaign campaign) {
    Kind kind = Kinds.CAMPAIGNS;

    ObjectNode json = Json.object().put("productId", campaign.productId());
    for (Field field : kind.content()) {

      Object value = kind.get(campaign, field);
      json.putPOJO(field.name(), value == null ? null : plain(field, value, campaign.currency()));
    }
    return json;
  }

  /** The terms of a campaign, ended or not, with what an edit needs to name them. */
  public static ObjectNode editable(Campaign campaign, long now) {
    ObjectNode json =
        Json.object().put("revision", revision(campaign)).put("live", isLive(campaign, now));
    json.set("terms", terms(campaign).put("ended", campaign.ended()));
    return json;
  }

  /** It follows the content, so terms that are only sent again keep theirs. */
  public static String revision(Campaign campaign) {
    return UUID.nameUUIDFromBytes(Json.write(terms(campaign).put("ended", campaign.ended())))
        .toString();
  }

  public static boolean isLive(Campaign campaign, long now) {
    return !campaign.ended() && Objects.requireNonNullElse(campaign.endsAt(), Long.MAX_VALUE) > now;
  }

  /** Every term, for a form. */
  public static ObjectNode fields() {
    Kind kind = Kinds.CAMPAIGNS;

    ObjectNode json = Json.object();
    ArrayNode fields = json.putArray("fields");
    for (Field field : kind.content()) {
      Object usual = field.byDefault();
      ObjectNode one =
          fields
              .addObject()
              .put("name", field.name())
              .put("type", Json.word(field.type()))
              .put("required", field.role() == Field.Role.REQUIRED)
              .putPOJO("default", usual == null ? null : plain(field, usual, null))
              .put("description", EventRecords.meaningOf(kind, field));
      if (field.type() == Field.Type.CHOICE) {
        one.putPOJO("choices", field.choices().stream().map(Json::word).toList());
      }
    }
    return json;
  }

  /**
   * A field's value as JSON has it. Money has at least the decimals of a currency, if one is given.
   */
  public static Object plain(Field field, Object value, @Nullable String currency) {
    return switch (field.type()) {
      case TEXT, CURRENCY, FLAG, COUNT, TEXTS, NAMED_VALUES -> value;
      case MONEY, ESTIMATED_MONEY ->
          currency == null
              ? Micros.toDecimal((Long) value)
              : Micros.toDecimal((Long) value, currency);
      case NUMBER -> Micros.toDecimal((Long) value);
      case NUMBERS ->
          ((List<?>) value).stream().map(item -> Micros.toDecimal((Long) item)).toList();
      case TIME -> Instant.ofEpochMilli((Long) value).toString();
      case DURATION -> value.toString();
      case CHOICE -> Json.word((Enum<?>) value);
    };
  }
}
