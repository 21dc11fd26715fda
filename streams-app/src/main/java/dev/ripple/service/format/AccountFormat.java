package dev.ripple.service.format;

import dev.ripple.service.coupon.Account;
import dev.ripple.service.coupon.Coupon;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;

/** The bytes of a customer's account of coupons. */
final class AccountFormat {
  private AccountFormat() {}

  static void write(Account account, Packer out) {
    out.text(account.productId()).text(account.customerId()).number(account.coupons().size());
    for (Account.Issued issued : account.coupons()) {
      Coupon coupon = issued.coupon();
      out.text(coupon.currency())
          .flag(coupon.influence())
          .flag(coupon.personalised())
          .number(coupon.priceMicros())
          .number(coupon.incentiveMicros())
          .flag(coupon.offAtCheckout())
          .optionalNumber(coupon.listPriceMicros())
          .number(coupon.round())
          .number(coupon.issuedAt().toEpochMilli())
          .number(coupon.expiresAt().toEpochMilli())
          .optionalText(issued.shortCode())
          .flag(issued.holding());
    }
    out.number(account.checkouts().size());
    account
        .checkouts()
        .forEach(one -> out.number(one.round()).text(one.orderId()).number(one.time()));
    out.number(account.limits().size());
    account.limits().forEach((orderId, limit) -> out.text(orderId).number(limit));
  }

  static Account read(Unpacker in) {
    String productId = in.text();
    String customerId = in.text();
    return new Account(
        productId,
        customerId,
        in.list(
            item ->
                new Account.Issued(
                    readCoupon(productId, customerId, item), item.optionalText(), item.flag())),
        in.list(item -> new Account.Checkout(item.integer(), item.text(), item.number())),
        in.list(item -> Map.entry(item.text(), item.number())).stream()
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }

  private static Coupon readCoupon(String productId, String customerId, Unpacker in) {
    return new Coupon(
        productId,
        customerId,
        in.text(),
        in.flag(),
        in.flag(),
        in.number(),
        in.number(),
        in.version() <= StoreFormat.TAGGED || in.flag(),
        in.optionalNumber(),
        in.integer(),
        Instant.ofEpochMilli(in.number()),
        Instant.ofEpochMilli(in.number()));
  }
}
