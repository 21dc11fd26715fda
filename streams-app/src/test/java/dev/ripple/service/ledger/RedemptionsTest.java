package dev.ripple.service.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.avro.Redemption;
import dev.ripple.avro.Verdict;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Purchase;
import dev.ripple.service.coupon.Coupon;
import dev.ripple.service.coupon.CouponSigner;
import dev.ripple.service.metrics.ServiceMetrics;
import dev.ripple.service.publish.Outputs;
import dev.ripple.service.shard.ShardRig;
import dev.ripple.service.store.ShardStore;
import dev.ripple.service.store.Slice;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;

class RedemptionsTest {
  private static final long EXPIRY = 100;

  private CouponSigner signer = CouponSigner.of("a secret of thirty-two characters");
  private final String code = signer.sign(coupon(0, 0));
  private final ShardRig rig = new ShardRig(Duration.ZERO);
  private final LedgerStore store = new LedgerStore(new Outputs(rig.context), new ServiceMetrics());

  private void forget() {
    KeyValueStore<Bytes, byte[]> published = ShardStore.PUBLISHED.in(rig.context);
    try (KeyValueIterator<Bytes, byte[]> all = published.all()) {
      all.forEachRemaining(entry -> published.delete(entry.key));
    }
  }

  /** It has nothing but the store, as after a restart. */
  private Ledger ledger() {
    return new Ledger(new Pricer(), signer, store, productId -> {});
  }

  private static Coupon coupon(int round, long issuedAt) {
    return new Coupon(
        "p",
        "c",
        "USD",
        null,
        true,
        5_000_000,
        0,
        Coupon.Payment.AFTER_ACTION,
        null,
        round,
        Instant.ofEpochMilli(issuedAt),
        Instant.ofEpochMilli(EXPIRY));
  }

  private static Purchase order(String orderId, long time, String code) {
    return new Purchase(time, "p", "c", orderId, null, 0, code, false);
  }

  private List<Redemption> known() {
    return Stream.of("c", "thief").flatMap(id -> store.verdicts("p", id).stream()).toList();
  }

  private Check check(String orderId, Instant now) {
    return ledger().check("p", "c", code, orderId, now);
  }

  private List<String> judge(Purchase purchase) {
    List<Redemption> before = known();
    Ledger ledger = ledger();
    ledger.apply(purchase);
    ledger.informRivals(Slice.of(Duration.ofHours(1)));
    assertThat(ledger.areRivalsInformed()).isTrue();
    List<Redemption> changed = new ArrayList<>(known());
    changed.removeAll(before);
    return changed.stream()
        .map(
            it ->
                it.getOrderId()
                    + " "
                    + it.getVerdict()
                    + (it.getUsedByOrderId() == null ? "" : " by " + it.getUsedByOrderId()))
        .toList();
  }

  @Test
  void aSecondOrderIsCaughtAndAResentOneIsNot() {
    assertThat(judge(order("a", 10, code))).containsExactly("a accepted");
    assertThat(judge(order("a", 10, code))).isEmpty();
    assertThat(judge(order("b", 20, code))).containsExactly("b already_used by a");
    assertThat(judge(order("a", EXPIRY + 50, code))).isEmpty();
  }

  @Test
  void aCouponEndsAtItsExpiryAndAnExpiredOrderDoesNotUseItUp() {
    assertThat(judge(order("a", EXPIRY, code))).containsExactly("a expired");
    assertThat(judge(order("b", EXPIRY - 1, code))).containsExactly("b accepted");
  }

  @Test
  void anotherCustomersCodeIsInvalidAndShowsNoTerms() {
    assertThat(judge(new Purchase(10, "p", "thief", "a", null, 0, code, false)))
        .containsExactly("a invalid");
    assertThat(known().get(0).getPriceMicros()).isNull();
  }

  @Test
  void anEarlierOrderThatArrivesLateRevisesTheVerdict() {
    judge(order("b", 20, code));
    assertThat(judge(order("a", 10, code))).containsExactly("a accepted", "b already_used by a");
  }

  @Test
  void couponsHoardedBeforeAPurchasePayForOneOrder() {
    judge(order("a", 10, code));
    assertThat(judge(order("b", 20, signer.sign(coupon(0, 1)))))
        .containsExactly("b already_used by a");
  }

  @Test
  void aRefundDoesNotFreeTheCodeButANewCouponWorks() {
    judge(order("a", 10, code));
    assertThat(judge(new Purchase(20, "p", "c", "a", null, 0, code, true))).isEmpty();
    assertThat(judge(order("b", 30, code))).containsExactly("b already_used by a");
    String fresh = signer.sign(coupon(1, 35));
    assertThat(judge(order("c", 40, fresh))).containsExactly("c accepted");
  }

  @Test
  void aVerdictOutlivesTheKeyThatSignedItsCode() {
    judge(order("a", 10, code));
    signer = CouponSigner.of("another secret of no less than thirty-two");
    assertThat(judge(order("a", 5, code))).containsExactly("a accepted");
  }

  @Test
  void aCheckoutSeesAUseDatedAfterItsOwnClockButNotItsOwnOrder() {
    judge(order("a", 90, code));
    Instant now = Instant.ofEpochMilli(50);
    assertThat(check("b", now).usedByOrderId()).isEqualTo("a");
    assertThat(check("a", now).verdict()).isEqualTo(Verdict.accepted);
    Instant later = Instant.ofEpochMilli(EXPIRY);
    assertThat(check("a", later).verdict()).isEqualTo(Verdict.accepted);
    assertThat(check("b", later).verdict()).isEqualTo(Verdict.expired);
  }

  @Test
  void verdictsDependOnTheSetOfEventsAlone() {
    List<String> codes =
        List.of(code, signer.sign(coupon(0, 1)), signer.sign(coupon(1, 2)), "FORGED");
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      List<Purchase> events = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        events.add(
            order("o" + random.nextInt(4), 20L * random.nextInt(8), codes.get(random.nextInt(4))));
      }
      forget();
      events.forEach(this::judge);
      List<Redemption> inOrder = known();

      events.addAll(List.copyOf(events));
      Collections.shuffle(events, random);
      forget();
      events.forEach(this::judge);
      assertThat(known()).as("seed %d", seed).isEqualTo(inOrder);
    }
  }
}
