package dev.ripple.service.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.pricing.Campaign;
import dev.ripple.service.http.Json;
import dev.ripple.service.http.Reply;
import dev.ripple.service.http.Request;
import dev.ripple.service.http.Route;
import dev.ripple.service.json.CampaignJson;
import dev.ripple.service.json.IncentiveJson;
import dev.ripple.service.json.OfferJson;
import dev.ripple.service.publish.RecentChanges;
import dev.ripple.service.publish.RecentChanges.Change;
import dev.ripple.service.shard.ShardView;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Campaigns, and their lists of offers, changes and incentives. */
record CampaignRoutes(Holders holders) {
  private static final int DEFAULT_PAGE = 100;
  private static final int LARGEST_PAGE = 1000;
  private static final int EVERY_SHARD = -1;

  List<Route> routes() {
    return List.of(
        Route.get("/v1/campaigns", this::campaigns),
        Route.get("/v1/campaigns/{product}", this::campaign),
        Route.get("/v1/campaigns/{product}/offers", this::offers),
        Route.get("/v1/campaigns/{product}/changes", this::changes),
        Route.get("/v1/campaigns/{product}/incentives", this::incentives));
  }

  /**
   * Fails if any shard cannot answer, since the caller could not tell that the list is incomplete.
   */
  private Reply campaigns(Request request) {
    int only = request.number("shard", EVERY_SHARD, 0, holders.shards.count() - 1);
    List<JsonNode> campaigns = new ArrayList<>();
    for (int shard = 0; shard < holders.shards.count(); shard++) {
      if (only != EVERY_SHARD && only != shard) {
        continue;
      }
      Reply part =
          holders.answer(
              request,
              shard,
              "/v1/campaigns?shard=" + shard,
              here -> Reply.ok(holders.shards.read(here, CampaignRoutes::campaignsOf)));
      if (part.status != 200) {
        return part;
      }
      try {
        Json.read(part.body).path("campaigns").forEach(campaigns::add);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    campaigns.sort(Comparator.comparing(campaign -> campaign.path("productId").asText()));
    ObjectNode all = Json.object();
    all.putArray("campaigns").addAll(campaigns);
    return Reply.ok(all);
  }

  private static JsonNode campaignsOf(ShardView view) {
    ObjectNode json = Json.object();
    ArrayNode campaigns = json.putArray("campaigns");
    for (String productId : view.pricer().productIds()) {
      campaigns.add(CampaignJson.summary(view, Lookups.campaign(view, productId)));
    }
    return json;
  }

  private Reply campaign(Request request) {
    String productId = request.id("product");
    return holders.read(
        request,
        productId,
        view -> CampaignJson.detail(view, Lookups.liveCampaign(view, productId)));
  }

  private Reply offers(Request request) {
    String productId = request.id("product");
    int limit = request.number("limit", DEFAULT_PAGE, 1, LARGEST_PAGE);
    String after = request.query("after");
    return holders.read(
        request,
        productId,
        view -> {
          Lookups.liveCampaign(view, productId);
          List<OfferUpdate> offers = view.offers(productId, after, limit + 1);
          ObjectNode page = Json.object();
          page.putArray("offers").addAll(offers.stream().limit(limit).map(OfferJson::of).toList());
          return page.put(
              "next", offers.size() > limit ? offers.get(limit - 1).getCustomerId() : null);
        });
  }

  private Reply changes(Request request) {
    String productId = request.id("product");
    int limit = request.number("limit", DEFAULT_PAGE, 1, RecentChanges.KEPT);
    return holders.read(
        request,
        productId,
        view -> {
          Lookups.liveCampaign(view, productId);
          List<Change> changes = view.changes().of(productId);
          ObjectNode json = Json.object();
          json.putArray("changes")
              .addAll(changes.stream().limit(limit).map(OfferJson::change).toList());
          return json;
        });
  }

  /** Also for an ended campaign, whose influencers may still owe their reviews. */
  private Reply incentives(Request request) {
    String productId = request.id("product");
    int limit = request.number("limit", DEFAULT_PAGE, 1, LARGEST_PAGE);
    int offset = request.number("offset", 0, 0, Integer.MAX_VALUE);
    return holders.read(
        request,
        productId,
        view -> {
          Campaign campaign = Lookups.campaign(view, productId);
          Lookups.repair(view);
          return IncentiveJson.board(view, campaign, offset, limit);
        });
  }
}
