package dev.ripple.service.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Preview;
import dev.ripple.service.http.Json;
import dev.ripple.service.record.OutputRecords;
import java.time.Duration;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Previews as the API shows them. */
public final class PreviewJson {
  private PreviewJson() {}

  public static ObjectNode of(Campaign terms, Preview preview, Duration limit) {
    ObjectNode json =
        Json.object()
            .put("productId", terms.productId())
            .put("outcome", Json.word(preview.outcome()))
            .put("uncertain", terms.uncertain());
    addNotes(json.putArray("notes"), terms, preview, limit);
    json.set("before", side(preview.before()));
    json.set("after", side(preview.after()));
    ObjectNode effects = json.putObject("effects");
    new TreeMap<>(preview.effects())
        .forEach((effect, count) -> effects.put(Json.word(effect), count));
    ArrayNode changes = json.putArray("changes");
    for (Preview.Change change : preview.largest()) {
      ObjectNode one = changes.addObject().put("customerId", change.customerId());
      one.set("before", offer(change.before()));
      one.set("after", offer(change.after()));
    }
    return json;
  }

  private static void addNotes(ArrayNode notes, Campaign terms, Preview preview, Duration limit) {
    if (preview.outcome() == Preview.Outcome.UNPRICED) {
      notes.add("%d s were too short to price these terms.".formatted(limit.toSeconds()));
    } else if (preview.outcome() == Preview.Outcome.PROVISIONAL) {
      notes.add(
          "These are the best offers that a search of up to %d s found. Once saved, the campaign may come to others."
              .formatted(limit.toSeconds()));
    }
    Preview.Side before = preview.before();
    if (before != null && !before.status().settled()) {
      notes.add("The present offers are still being worked out, so they may move by themselves.");
    }
    Preview.Side after = preview.after();
    if (after != null && terms.learn()) {
      notes.add("The campaign learns, so its prices will move as views and purchases come in.");
    }
    if (after != null && after.status().openCustomers() == 0) {
      notes.add(
          "Nobody would get an offer yet. Send valuations for this product, or set a defaultValuation.");
    }
  }

  private static @Nullable ObjectNode side(Preview.@Nullable Side side) {
    if (side == null) {
      return null;
    }
    CampaignStatus status = side.status();
    String currency = status.currency();
    return CampaignJson.status(status)
        .put("incentives", Json.money(status.incentiveSpendMicros(), currency))
        .put("lowestPrice", Json.money(side.lowestPriceMicros(), currency))
        .put("meanPrice", Json.money(side.meanPriceMicros(), currency))
        .put("highestPrice", Json.money(side.highestPriceMicros(), currency));
  }

  private static @Nullable ObjectNode offer(@Nullable Offer offer) {
    return offer == null ? null : OfferJson.of(OutputRecords.of(offer, 0));
  }
}
