package dev.ripple.pricing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Which view an order is the sale of, and at what price it is learned. The shop is made up. */
class SalesAndViewsTest {
  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final long ONE = Micros.ONE;
  private static final Campaign TERMS =
      Campaign.builder(0, "p", "USD", 20 * ONE)
          .listPriceMicros(100 * ONE)
          .usualPriceMicros(60 * ONE)
          .learn(true)
          .couponValidity(Duration.ofDays(7))
          .build();

  @Test
  void theDefaultWindowCoversACouponsLife() {
    Report prompt = report(TERMS, 1, null, 0);
    assertThat(prompt.lift()).isNotNull();
    assertThat(report(TERMS, 2 * DAY, null, 0)).isEqualTo(prompt);
    assertThat(report(TERMS, 8 * DAY, null, 0)).isNotEqualTo(prompt);
  }

  @Test
  void anOrderThatCitesACouponIsItsSaleUnderAShorterWindow() {
    Campaign brief = TERMS.toBuilder().conversionWindow(Duration.ofHours(1)).build();
    Report prompt = report(brief, 1, "CODE", 0);
    assertThat(report(brief, 2 * DAY, "CODE", 0)).isEqualTo(prompt);
    assertThat(report(brief, 2 * DAY, null, 0)).isNotEqualTo(prompt);
  }

  @Test
  void aSaleIsLearnedAtWhatWasPaid() {
    assertThat(report(TERMS, 1, "CODE", 30 * ONE)).isEqualTo(report(TERMS, 1, "CODE", 0));
  }

  @Test
  void onlyAClearlyLaterPurchaseUndoesARefund() {
    Pricer pricer = new Pricer();
    pricer.apply(new Purchase(0, "p", "c", "o", ONE, 0, null, false));
    pricer.apply(new Purchase(DAY, "p", "c", "o", null, 0, null, true));
    pricer.apply(new Purchase(DAY + 30_000, "p", "c", "o", null, 0, null, false));
    pricer.apply(
        new Undated(new Purchase(2 * DAY, "p", "c", "o", null, 0, null, false), 2 * DAY, null));
    assertThat(pricer.facts().orders("p", "c")).map(Purchase::refunded).containsExactly(true);

    pricer.apply(new Purchase(3 * DAY, "p", "c", "o", null, 0, null, false));
    assertThat(pricer.facts().orders("p", "c"))
        .containsExactly(new Purchase(0, "p", "c", "o", ONE, 0, null, false));
  }

  /** Every other buyer orders after the delay, and was shown so much more than they paid. */
  private static Report report(Campaign terms, long delay, String code, long overstated) {
    Random random = new Random(7);
    Pricer pricer = new Pricer();
    pricer.apply(terms);
    for (int customer = 0; customer < 600; customer++) {
      long price = ONE * random.nextInt(30, 70);
      boolean buys = ONE * (50 + 12 * random.nextGaussian()) > price;
      boolean odd = buys && customer % 2 == 1;
      pricer.apply(new View(DAY, "p", "c" + customer, price + (odd ? overstated : 0), 0));
      if (buys) {
        pricer.apply(
            new Purchase(DAY + (odd ? delay : 1), "p", "c" + customer, "o", price, 0, code, false));
      }
    }
    return pricer.prepareReport("p", 30 * DAY).orElseThrow().get();
  }
}
