package dev.ripple.service.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.pricing.Budget;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.Claim.State;
import dev.ripple.pricing.Explanation;
import dev.ripple.pricing.IncentiveTotals;
import dev.ripple.pricing.IncentiveTotals.Tally;
import dev.ripple.service.http.Json;
import dev.ripple.service.shard.ShardView;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Claimed incentives as the API shows them. */
public final class IncentiveJson {
  private static final List<State> BY_URGENCY =
      List.of(State.OVERDUE, State.PENDING, State.LATE, State.FULFILLED, State.CANCELLED);

  private IncentiveJson() {}

  public static ObjectNode board(ShardView view, Campaign campaign, int offset, int limit) {
    List<Claim> claims = view.confirmed(view.pricer().incentives().claims(campaign.productId()));
    ObjectNode json =
        Json.object()
            .put("productId", campaign.productId())
            .put("currency", campaign.currency())
            .put("count", claims.size());
    json.putArray("incentives")
        .addAll(
            BY_URGENCY.stream()
                .flatMap(
                    state ->
                        claims.stream()
                            .filter(claim -> claim.state() == state)
                            .sorted(Comparator.comparingLong(Claim::dueAt)))
                .skip(offset)
                .limit(limit)
                .map(claim -> claim(view, claim))
                .toList());
    json.set("totals", totals(view, campaign));
    json.set("budget", budget(view, campaign));
    return json;
  }

  static ObjectNode budget(ShardView view, Campaign campaign) {
    Budget budget = view.pricer().incentives().budget(campaign.productId()).orElseThrow();
    String currency = campaign.currency();
    return Json.object()
        .put("budget", Json.money(budget.limitMicros(), currency))
        .put("held", Json.money(budget.heldMicros(), currency))
        .put("spent", Json.money(budget.spentMicros(), currency))
        .put(
            "left", budget.limitMicros() == null ? null : Json.money(budget.leftMicros(), currency))
        .put("overspent", Json.money(budget.overspentMicros(), currency))
        .put("erased", Json.money(budget.erasedMicros(), currency))
        .put("maxInfluencers", budget.maxInfluencers())
        .put("influencers", budget.influencers());
  }

  public static ObjectNode claim(ShardView view, Claim claim) {
    Claim.Reason reason = claim.reason();
    return Json.object()
        .put("customerId", claim.customerId())
        .put("orderId", claim.orderId())
        .put("state", Json.word(claim.state()))
        .put("reason", reason == null ? null : Json.word(reason))
        .put("amount", Json.money(claim.amountMicros(), claim.currency()))
        .put("atCheckout", Json.money(claim.atCheckoutMicros(), claim.currency()))
        .put("currency", claim.currency())
        .put("claimedAt", Json.time(claim.claimedAt()))
        .put("dueAt", Json.time(claim.dueAt()))
        .put("reviewedAt", Json.time(claim.reviewedAt()))
        .put("valueAtRisk", Json.money(valueAtRisk(view, claim), claim.currency()))
        .put(
            "followerCount",
            view.pricer().incentives().followers(claim.productId(), claim.customerId()).size());
  }

  static ObjectNode totals(ShardView view, Campaign campaign) {
    IncentiveTotals totals = view.incentiveTotals(campaign.productId());
    String currency = campaign.currency();
    ObjectNode json = Json.object();
    json.set("offered", tally(totals.offered(), currency));
    json.set("claimed", tally(totals.claimed(), currency));
    json.set("pending", tally(totals.pending(), currency));
    json.set("fulfilled", tally(totals.fulfilled(), currency));
    json.set("overdue", tally(totals.overdue(), currency));
    json.set("late", tally(totals.late(), currency));
    json.set("cancelled", tally(totals.cancelled(), currency));
    return json.put("valueAtRisk", Json.money(totals.valueAtRiskMicros(), currency));
  }

  private static ObjectNode tally(Tally tally, String currency) {
    return Json.object()
        .put("count", tally.count())
        .put("amount", Json.money(tally.amountMicros(), currency));
  }

  /**
   * Null while the campaign is being repaired. In a campaign without incentives, nobody's influence
   * depends on a claim.
   */
  private static @Nullable Long valueAtRisk(ShardView view, Claim claim) {
    Campaign campaign = view.pricer().campaign(claim.productId()).orElseThrow();
    if (claim.state() != State.PENDING || !campaign.incentives() || campaign.ended()) {
      return 0L;
    }
    return view.pricer()
        .desk()
        .explain(claim.productId(), claim.customerId(), 0)
        .map(Explanation::effectOnOthersMicros)
        .orElse(null);
  }
}
