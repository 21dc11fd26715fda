package dev.ripple.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.avro.Redemption;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Statement;
import dev.ripple.service.shard.ShardRig;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cy floods the shard with orders that all cite one coupon, newest first. */
class BusyCustomerTest {
  private static final int ORDERS = 300;

  @AutoClose private final ApiRig ripple = new ApiRig();
  private final ShardRig shard = ripple.shards.holding("tv");

  private ApiAnswer coupon(String productId, String customerId) {
    return ripple.post(
        "/v1/coupons", "{'productId':'%s','customerId':'%s'}".formatted(productId, customerId));
  }

  private ApiAnswer checkout(String step, String customerId, String code) {
    return ripple.post(
        "/v1/coupons/" + step,
        "{'productId':'tv','customerId':'%s','code':'%s','orderId':'o'}"
            .formatted(customerId, code));
  }

  private void flood(String code) {
    ripple.pass(Duration.ofHours(1));
    ripple.shards.publishing = false;
    long newest = ApiRig.START.plus(Duration.ofHours(1)).toEpochMilli();
    shard.receiveInBurst(
        IntStream.range(0, ORDERS)
            .mapToObj(at -> new Purchase(newest - at, "tv", "cy", "o" + at, null, 0, code, false))
            .toArray(Statement[]::new));
  }

  private List<Redemption> verdicts() {
    return shard.view().ledger().store().verdicts("tv", "cy");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void othersOvertakeTheOrdersAndEachOrderGetsItsVerdict(boolean restarts) {
    ripple.sendMarket("tv", "");
    String code = coupon("tv", "cy").at("/code");
    flood(code);

    assertThat(checkout("redeem", "ann", coupon("tv", "ann").at("/code")).at("/verdict"))
        .isEqualTo("accepted");
    assertThat(verdicts()).hasSizeLessThan(ORDERS);
    assertThat(ripple.get("/v1/campaigns/tv").at("/upToDate")).isEqualTo("false");
    checkout("release", "cy", code).refusal(503, "retry");
    ripple.get("/v1/customers/cy").refusal(503, "retry");

    if (restarts) {
      shard.reload();
    }
    shard.finish();
    assertThat(verdicts()).hasSize(ORDERS);
    assertThat(verdicts().stream().map(one -> one.getVerdict() + " " + one.getUsedByOrderId()))
        .containsOnly("already_used o299", "accepted null")
        .containsOnlyOnce("accepted null");
    assertThat(ripple.get("/v1/campaigns/tv").at("/upToDate")).isEqualTo("true");
  }

  @Test
  void aCheckoutWaitsForOrdersThatMayTakeTheLastOfTheStock() {
    ripple.sendMarket("tv", ",'maxSales':" + ORDERS);
    ripple.sendMarket("pc", ",'maxSales':" + ORDERS);
    String annsCode = coupon("tv", "ann").at("/code");
    flood("WELCOME10");

    checkout("redeem", "ann", annsCode).refusal(503, "retry");
    assertThat(coupon("pc", "ann").status()).isEqualTo(201);

    shard.finish();
    assertThat(checkout("redeem", "ann", annsCode).at("/verdict")).isEqualTo("sold_out");
  }

  @Test
  void aCouponWaitsForOrdersThatMaySpendTheDiscountBudget() {
    ripple.sendMarket(
        "tv", ",'timing':'sequential','listPrice':30,'valuationSpread':2,'discountBudget':100");
    flood("WELCOME10");

    coupon("tv", "ann").refusal(503, "retry");

    shard.finish();
    assertThat(coupon("tv", "ann").status()).isEqualTo(201);
  }
}
