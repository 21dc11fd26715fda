package dev.ripple.service.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Explanation;
import dev.ripple.pricing.Explanation.Friend;
import dev.ripple.pricing.Explanation.GroupPart;
import dev.ripple.pricing.Offer;
import dev.ripple.service.http.Json;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The reason for an offer as the API shows it. */
public final class ExplanationJson {
  private ExplanationJson() {}

  /** An explanation follows the latest events, so it says whether {@code published} does too. */
  public static ObjectNode of(Campaign campaign, Explanation why, @Nullable OfferUpdate published) {
    String currency = campaign.currency();
    Offer offer = why.offer();
    Long margin = why.marginMicros();
    ObjectNode json =
        Json.object()
            .put("reason", Reason.of(campaign, why))
            .put("role", Json.word(why.role()))
            .put("optedOut", why.optedOut())
            .put("matchesOffer", matches(offer, published))
            .put("ownValue", offer == null ? null : Json.money(offer.ownValueMicros(), currency))
            .put(
                "networkValue",
                offer == null ? null : Json.money(offer.networkValueMicros(), currency))
            .put("cost", Json.money(why.costMicros(), currency))
            .put("margin", Json.money(margin, currency))
            .put("belowCost", margin != null && margin < 0)
            .put("effectOnOthers", Json.money(why.effectOnOthersMicros(), currency))
            .put("friendCount", why.friendCount());
    Explanation.Discount discount = why.reason() == null ? null : why.reason().discount();
    if (discount != null) {
      json.putObject("discount")
          .put("forOwnSake", Json.money(discount.forOwnSakeMicros(), currency))
          .put("forFriends", Json.money(discount.forFriendsMicros(), currency))
          .put("forLearning", Json.money(discount.forLearningMicros(), currency));
    }
    ArrayNode friends = json.putArray("friends");
    for (Friend friend : why.friends()) {
      friends
          .addObject()
          .put("customerId", friend.customerId())
          .put("role", Json.word(friend.role()))
          .put("adds", Json.money(friend.addsMicros(), currency))
          .put("receives", Json.money(friend.receivesMicros(), currency));
    }
    json.put("otherFriendsAdd", Json.money(why.otherFriendsMicros(), currency));
    ArrayNode groups = json.putArray("groups");
    for (GroupPart group : why.groups()) {
      groups
          .addObject()
          .put("groupId", group.groupId())
          .put("adds", Json.money(group.addsMicros(), currency));
    }
    return json;
  }

  private static boolean matches(@Nullable Offer offer, @Nullable OfferUpdate published) {
    if (offer == null || published == null) {
      return offer == null && published == null;
    }
    return Json.word(offer.action()).equals(Json.word(published.getAction()))
        && Objects.equals(offer.priceMicros(), published.getPriceMicros())
        && offer.incentiveMicros() == published.getIncentiveMicros()
        && offer.ownValueMicros() == published.getOwnValueMicros()
        && offer.networkValueMicros() == published.getNetworkValueMicros();
  }
}
