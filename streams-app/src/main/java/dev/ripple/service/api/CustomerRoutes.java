package dev.ripple.service.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.avro.Redemption;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Explanation;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Purchase;
import dev.ripple.service.http.Json;
import dev.ripple.service.http.Problem;
import dev.ripple.service.http.Problem.Code;
import dev.ripple.service.http.Reply;
import dev.ripple.service.http.Request;
import dev.ripple.service.http.Route;
import dev.ripple.service.json.ExplanationJson;
import dev.ripple.service.json.IncentiveJson;
import dev.ripple.service.json.OfferJson;
import dev.ripple.service.shard.ShardView;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** One customer in one campaign: their offer and its reason, and their record as an influencer. */
record CustomerRoutes(Holders holders) {
  private static final int DEFAULT_FRIENDS = 25;
  private static final int MOST_FRIENDS = 1000;

  List<Route> routes() {
    return List.of(
        Route.get("/v1/campaigns/{product}/offers/{customer}", this::offer),
        Route.get("/v1/campaigns/{product}/customers/{customer}", this::customer));
  }

  private Reply offer(Request request) {
    String productId = request.id("product");
    String written = request.id("customer");
    int friends = request.number("friends", DEFAULT_FRIENDS, 0, MOST_FRIENDS);
    return holders.read(
        request,
        productId,
        view -> {
          Campaign campaign = Lookups.liveCampaign(view, productId);
          String customerId = Lookups.customerId(view, productId, written);
          OfferUpdate offer = Lookups.offer(view, productId, customerId);
          Optional<ObjectNode> explanation =
              Lookups.explain(view, productId, customerId, friends)
                  .map(why -> ExplanationJson.of(campaign, why, offer));
          return OfferJson.of(offer).set("explanation", explanation.orElse(null));
        });
  }

  private Reply customer(Request request) {
    String productId = request.id("product");
    String written = request.id("customer");
    int friends = request.number("friends", DEFAULT_FRIENDS, 0, MOST_FRIENDS);
    return holders.read(
        request,
        productId,
        view ->
            customer(
                view,
                Lookups.campaign(view, productId),
                Lookups.customerId(view, productId, written),
                friends));
  }

  private static JsonNode customer(
      ShardView view, Campaign campaign, String customerId, int friends) {
    String productId = campaign.productId();
    Pricer pricer = view.pricer();
    OfferUpdate offer = view.offer(productId, customerId);
    Optional<Explanation> why = Lookups.explain(view, productId, customerId, friends);
    List<Purchase> orders = pricer.facts().orders(productId, customerId);
    if (why.isEmpty() && offer == null && orders.isEmpty()) {
      throw new Problem(
          Code.UNKNOWN_CUSTOMER,
          "The customer %s is unknown, or has not been priced yet."
              .formatted(Problem.quote(customerId)));
    }
    ObjectNode json =
        Json.object()
            .put("productId", productId)
            .put("customerId", customerId)
            .put("currency", campaign.currency());
    json.set("offer", offer == null ? null : OfferJson.of(offer));
    json.set("explanation", why.map(it -> ExplanationJson.of(campaign, it, offer)).orElse(null));
    json.put(
        "rating",
        pricer
            .facts()
            .review(productId, customerId)
            .filter(review -> !review.removed())
            .map(review -> Micros.toDecimal(review.ratingMicros()))
            .orElse(null));
    addOrders(json.putArray("orders"), orders, campaign);
    ArrayNode redemptions = json.putArray("redemptions");
    for (Redemption verdict : view.ledger().verdicts(productId, customerId)) {
      redemptions
          .addObject()
          .put("orderId", verdict.getOrderId())
          .put("verdict", Json.word(verdict.getVerdict()))
          .put(
              "underpaid",
              Json.money(
                  verdict.getUnderpaidMicros(),
                  Objects.requireNonNullElse(verdict.getCurrency(), campaign.currency())));
    }
    json.putArray("incentives")
        .addAll(
            view.confirmed(pricer.incentives().claims(productId, customerId)).stream()
                .map(claim -> IncentiveJson.claim(view, claim))
                .toList());
    List<Purchase> followers = pricer.incentives().followers(productId, customerId);
    json.put("followerCount", followers.size());
    addOrders(json.putArray("followers"), followers.stream().limit(friends).toList(), campaign);
    return json;
  }

  private static void addOrders(ArrayNode list, List<Purchase> orders, Campaign campaign) {
    for (Purchase order : orders) {
      list.addObject()
          .put("customerId", order.customerId())
          .put("orderId", order.orderId())
          .put("time", Json.time(order.time()))
          .put("paid", Json.money(order.paidMicros(), campaign.currency()))
          .put("refunded", order.refunded());
    }
  }
}
