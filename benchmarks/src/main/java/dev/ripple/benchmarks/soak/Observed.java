package dev.ripple.benchmarks.soak;

import dev.ripple.avro.CampaignStatusUpdate;
import dev.ripple.avro.IncentiveUpdate;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.avro.Redemption;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Pricer;
import dev.ripple.service.record.OutputKeys;
import dev.ripple.service.record.OutputRecords;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** What the output topics and the ledger hold, or should hold. Topics are by their keys. */
record Observed(
    Map<String, OfferUpdate> offers,
    Map<String, CampaignStatusUpdate> statuses,
    Map<String, IncentiveUpdate> incentives,
    Map<String, Redemption> redemptions,
    List<String> deadLetters,
    Map<String, String> ledger) {
  private static final Duration TIME_LIMIT = Duration.ofSeconds(10);

  static Observed none() {
    return new Observed(
        new TreeMap<>(),
        new TreeMap<>(),
        new TreeMap<>(),
        new TreeMap<>(),
        new ArrayList<>(),
        new TreeMap<>());
  }

  /** What {@code solve} gives from scratch, told of the coupons that HTTP has answered with. */
  static Observed solved(
      List<Event> events, List<String> badRecords, List<Shopper> accounts, long now) {
    Pricer pricer = new Pricer();
    events.forEach(pricer::apply);
    accounts.forEach(account -> account.tell(pricer, now));
    pricer.advanceClock(now);

    Observed right = none();
    for (String productId : pricer.productIds()) {
      right.statuses.put(
          productId, OutputRecords.of(pricer.solve(productId, Method.AUTO, TIME_LIMIT), true, 0));
      for (Offer offer : pricer.offers(productId)) {
        right.offers.put(OutputKeys.of(productId, offer.customerId()), OutputRecords.of(offer, 0));
      }
    }
    for (SoakCampaign product : SoakCampaign.values()) {
      for (Claim claim : pricer.incentives().claims(product.id())) {
        right.incentives.put(
            OutputKeys.of(claim.productId(), claim.customerId(), claim.orderId()),
            OutputRecords.of(claim));
      }
    }
    accounts.forEach(account -> account.verdicts().forEach(right::add));
    right.deadLetters.addAll(badRecords);
    right.ledger.putAll(Audit.expected(pricer, accounts, now));
    return right;
  }

  /** An entry of {@link #deadLetters}. */
  static String letter(String topic, int partition, long offset, @Nullable ByteBuffer value) {
    byte[] bytes = value == null ? new byte[0] : Utils.toArray(value);
    return "%s-%d@%d %s".formatted(topic, partition, offset, HexFormat.of().formatHex(bytes));
  }

  private void add(Redemption verdict) {
    redemptions.put(
        OutputKeys.of(
            verdict.getProductId(),
            verdict.getCustomerId(),
            verdict.getOrderId(),
            verdict.getCouponCode()),
        verdict);
  }
}
