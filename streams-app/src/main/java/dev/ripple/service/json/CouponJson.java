package dev.ripple.service.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.avro.OfferAction;
import dev.ripple.avro.Verdict;
import dev.ripple.service.coupon.Check;
import dev.ripple.service.coupon.Coupon;
import dev.ripple.service.http.Json;
import dev.ripple.service.mailing.MailingPage;

/** Coupons and verdicts as the API shows them. */
public final class CouponJson {
  private CouponJson() {}

  public static ObjectNode of(String code, Check check) {
    Coupon coupon = check.coupon();
    ObjectNode json =
        Json.object()
            .put("valid", check.verdict() == Verdict.accepted)
            .put("verdict", Json.word(check.verdict()))
            .put("usedByOrderId", check.usedByOrderId());
    json.set("coupon", coupon == null ? null : of(code, coupon));
    return json;
  }

  public static ObjectNode of(String code, Coupon coupon) {
    String currency = coupon.currency();
    Long listPrice = coupon.listPriceMicros();
    Long discount = listPrice == null ? null : listPrice - coupon.priceMicros();
    return Json.object()
        .put("code", code)
        .put("productId", coupon.productId())
        .put("customerId", coupon.customerId())
        .put("action", Json.word(coupon.influence() ? OfferAction.influence : OfferAction.buy))
        .put("currency", currency)
        .put("listPrice", Json.money(listPrice, currency))
        .put("discount", Json.money(discount, currency))
        .put("price", Json.money(coupon.priceMicros(), currency))
        .put("incentive", Json.money(coupon.incentiveMicros(), currency))
        .put("netPrice", Json.money(coupon.netPriceMicros(), currency))
        .put("personalised", coupon.personalised())
        .put("issuedAt", coupon.issuedAt().toString())
        .put("expiresAt", coupon.expiresAt().toString());
  }

  public static ObjectNode of(MailingPage page) {
    ObjectNode json = Json.object();
    ArrayNode rows = json.putArray("coupons");
    page.issued().forEach(one -> rows.add(of(one.code(), one.coupon())));
    page.overBudget().forEach(json.put("reused", page.reused()).putArray("overBudget")::add);
    return json;
  }
}
