package dev.ripple.service.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ripple.avro.Verdict;
import dev.ripple.input.value.Codes;
import dev.ripple.input.value.Spelling;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Purchase;
import dev.ripple.service.coupon.Check;
import dev.ripple.service.coupon.Ledger;
import dev.ripple.service.coupon.Ledger.IssuedCode;
import dev.ripple.service.http.Problem;
import dev.ripple.service.http.Problem.Code;
import dev.ripple.service.http.Reply;
import dev.ripple.service.http.Request;
import dev.ripple.service.http.Route;
import dev.ripple.service.json.CouponJson;
import dev.ripple.service.metrics.ServiceMetrics;
import dev.ripple.service.shard.ShardView;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Issues coupons, and checks, redeems and releases them at checkout. */
final class CouponRoutes {

  /** The fields that name a code at checkout. */
  private record Cited(String productId, String written, String code) {
    static Cited in(Request request) {
      String productId = request.field("productId");
      String written = request.field("customerId");
      String asInPurchases = request.optionalField("couponCode");
      String code = request.optionalField("code");
      if (code != null
          && asInPurchases != null
          && !Codes.plain(code).equals(Codes.plain(asInPurchases))) {
        throw new Problem(Code.BAD_REQUEST, "code and couponCode differ: give one of them.");
      }
      return new Cited(
          productId,
          written,
          Codes.plain(asInPurchases == null ? request.field("code") : asInPurchases));
    }

    String customerId(ShardView view) {
      return Lookups.customerId(view, productId, written);
    }
  }

  private final Holders holders;
  private final Decisions decisions;
  private final EventRoutes events;
  private final GuessLimit guesses;
  private final ServiceMetrics metrics;
  private final Clock clock;

  CouponRoutes(
      Holders holders,
      Decisions decisions,
      EventRoutes events,
      ServiceMetrics metrics,
      Clock clock) {
    this.events = events;
    this.decisions = decisions;
    this.holders = holders;
    this.guesses = new GuessLimit(clock);
    this.metrics = metrics;
    this.clock = clock;
  }

  List<Route> routes() {
    return List.of(
        Route.checkout("/v1/coupons", this::issue),
        Route.checkout("/v1/coupons/verify", this::verify),
        Route.checkout("/v1/coupons/redeem", this::redeem),
        Route.checkout("/v1/coupons/release", this::release));
  }

  private Reply issue(Request request) {
    String productId = request.field("productId");
    String written = request.field("customerId");
    boolean shortCode = request.flag("short");
    boolean reuse = request.flag("reuse");
    boolean record = request.flag("record", true);
    return holders.answer(
        request,
        productId,
        shard -> {
          IssuedCode issued =
              decisions.decideOncePriced(
                  shard,
                  view ->
                      currentOffer(view, productId, written)
                          .map(offer -> issue(view, offer, shortCode, reuse)));
          metrics.couponIssued();
          if (record) {
            events.recordViews(List.of(issued));
          }
          return Reply.json(201, CouponJson.of(issued.code(), issued.coupon()));
        });
  }

  private IssuedCode issue(ShardView view, Offer offer, boolean shortCode, boolean reuse) {
    if (offer.action() == Offer.Action.NONE || offer.priceMicros() == null) {
      throw new Problem(
          Code.NOT_SERVED,
          "The offer to %s has the action none, so there is nothing to put on a coupon."
              .formatted(Problem.quote(offer.customerId())));
    }
    return view.ledger().issue(offer, now(), shortCode, reuse).orElseThrow(() -> overBudget(offer));
  }

  private static Problem overBudget(Offer offer) {
    return new Problem(
        Code.OVER_BUDGET,
        "The incentive of %s %s does not fit in what is left of the campaign's limits."
            .formatted(
                Micros.toDecimal(offer.incentiveMicros(), offer.currency()).toPlainString(),
                offer.currency()));
  }

  /** The offer after every event so far, published or not. Empty while that is not known. */
  private Optional<Offer> currentOffer(ShardView view, String productId, String written) {
    if (!decisions.catchUp(view, productId)) {
      return Optional.empty();
    }
    Pricer pricer = view.pricer();
    String customerId = Lookups.customerId(view, productId, written);
    Optional<Offer> offer = pricer.offer(productId, customerId);
    if (offer.isEmpty()
        && (pricer.solves().isPriced(productId) || view.owns(productId, customerId))) {
      throw Lookups.noOffer(view, productId, customerId);
    }
    return offer;
  }

  private Reply verify(Request request) {
    Cited cited = Cited.in(request);
    String orderId = request.optionalField("orderId");
    return holders.read(
        request, cited.productId, view -> CouponJson.of(cited.code, check(view, cited, orderId)));
  }

  private Reply redeem(Request request) {
    Cited cited = Cited.in(request);
    String orderId = orderId(request);
    return atCheckout(
        request,
        cited,
        false,
        view ->
            CouponJson.of(
                cited.code,
                view.ledger()
                    .redeem(cited.productId, cited.customerId(view), cited.code, orderId, now())));
  }

  private Reply release(Request request) {
    Cited cited = Cited.in(request);
    String orderId = orderId(request);
    // A purchase that Kafka accepted a moment ago must keep its code.
    return atCheckout(
        request,
        cited,
        true,
        view -> {
          Ledger.Release release =
              view.ledger()
                  .release(cited.productId, cited.customerId(view), cited.code, orderId, now());
          return CouponJson.of(cited.code, release.check()).put("released", release.released());
        });
  }

  private Reply atCheckout(
      Request request, Cited cited, boolean afterInputs, Function<ShardView, JsonNode> work) {
    return holders.answer(
        request,
        cited.productId,
        shard -> {
          if (!Codes.isLong(cited.code)) {
            // Counted first, so that guesses over the limit cost Kafka nothing.
            holders.shards.read(shard, view -> check(view, cited, null));
          }
          return Reply.ok(decisions.decide(shard, afterInputs, work));
        });
  }

  private Check check(ShardView view, Cited cited, @Nullable String orderId) {
    String customerId = cited.customerId(view);
    Check check = view.ledger().check(cited.productId, customerId, cited.code, orderId, now());
    if (!Codes.isLong(cited.code)) {
      guesses.admit(cited.productId, customerId, check.verdict() == Verdict.invalid);
    }
    return check;
  }

  private static String orderId(Request request) {
    String orderId = Spelling.clean(request.field("orderId"));
    try {
      // An id that no purchase could carry would keep the code from everyone.
      return new Purchase(0, "-", "-", orderId, null, 0, null, false).orderId();
    } catch (InvalidEventException e) {
      throw new Problem(Code.BAD_REQUEST, String.valueOf(e.getMessage()));
    }
  }

  private Instant now() {
    return Instant.ofEpochMilli(clock.millis());
  }
}
