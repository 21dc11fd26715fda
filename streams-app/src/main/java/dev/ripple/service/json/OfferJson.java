package dev.ripple.service.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.service.http.Json;
import dev.ripple.service.publish.RecentChanges.Change;
import java.math.BigDecimal;

/** Published offers as the API shows them. */
public final class OfferJson {
  private OfferJson() {}

  public static ObjectNode of(OfferUpdate offer) {
    String currency = offer.getCurrency();
    ObjectNode json =
        Json.object()
            .put("productId", offer.getProductId())
            .put("customerId", offer.getCustomerId())
            .put("action", Json.word(offer.getAction()))
            .put("price", Json.money(offer.getPriceMicros(), currency))
            .put("incentive", Json.money(offer.getIncentiveMicros(), currency))
            .put("currency", currency)
            .put("listPrice", Json.money(offer.getListPriceMicros(), currency))
            .put("ownValue", Json.money(offer.getOwnValueMicros(), currency))
            .put("networkValue", Json.money(offer.getNetworkValueMicros(), currency))
            .put("personalised", offer.getPersonalised())
            .put("version", offer.getVersion());
    Double chance = offer.getChance();
    return chance == null ? json : json.put("chance", BigDecimal.valueOf(chance));
  }

  public static ObjectNode change(Change change) {
    OfferUpdate before = change.before();
    OfferUpdate after = change.after();
    ObjectNode json =
        Json.object().put("customerId", change.customerId()).put("time", Json.time(change.time()));
    json.set("before", before == null ? null : of(before));
    json.set("after", after == null ? null : of(after));
    return json;
  }
}
