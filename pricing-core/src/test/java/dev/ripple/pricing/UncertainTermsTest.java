package dev.ripple.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.ripple.pricing.Campaign.Strategy;
import dev.ripple.pricing.Campaign.Timing;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class UncertainTermsTest {
  private static CampaignBuilder plain() {
    return Campaign.builder(1, "p", "USD", Micros.ONE).listPriceMicros(9 * Micros.ONE);
  }

  private static CampaignBuilder uncertain() {
    return plain().valuationSpreadMicros(Micros.ONE);
  }

  private static void assertRefused(String term, CampaignBuilder terms) {
    assertThatExceptionOfType(InvalidEventException.class)
        .isThrownBy(terms::build)
        .extracting(InvalidEventException::field)
        .isEqualTo(term);
  }

  @Test
  void aSpreadOrLearningMakesACampaignUncertain() {
    assertThat(plain().endsAt(5L).usualPriceMicros(7L).build().uncertain()).isFalse();
    assertThat(uncertain().build().uncertain()).isTrue();
    assertThat(plain().learn(true).build().uncertain()).isTrue();
  }

  @Test
  void timingIsSequentialUnlessStatedAndSharedPricesMustStateTheOther() {
    assertThat(plain().build().timing()).isEqualTo(Timing.SEQUENTIAL);
    assertThat(plain().timing(Timing.SIMULTANEOUS).build().toBuilder().build().timing())
        .isEqualTo(Timing.SIMULTANEOUS);
    assertRefused("timing", plain().strategy(Strategy.UNIFORM));
    assertRefused("timing", uncertain().strategy(Strategy.SEGMENTED));
  }

  @Test
  void aBadOrContradictoryTermIsRefusedByName() {
    assertRefused("valuationSpread", plain().valuationSpreadMicros(-1));
    assertRefused("valuationSpread", plain().valuationSpreadMicros(Limits.MAX_AMOUNT_MICROS + 1));
    assertRefused("dilution", uncertain().dilutionMicros(-1));
    assertRefused("dilution", uncertain().dilutionMicros(Micros.ONE + 1));
    assertRefused("dilution", plain().dilutionMicros(1));
    assertRefused("priceStep", plain().priceStepMicros(Micros.ONE));
    assertRefused("priceStep", uncertain().priceStepMicros(0L));
    assertRefused("priceStep", uncertain().priceStepMicros(-10_000L));
    assertRefused("priceStep", uncertain().priceStepMicros(15_000L));
    assertRefused("priceStep", uncertain().currency("JPY").priceStepMicros(10_000L));
    assertRefused("learn", plain().learn(true).listPriceMicros(null));
    assertRefused("learn", plain().learn(true).strategy(Strategy.UNIFORM));
    assertRefused("timing", plain().learn(true).timing(Timing.SIMULTANEOUS));
    assertRefused("conversionWindow", plain().conversionWindow(Duration.ZERO));
    assertRefused("usualPrice", plain().usualPriceMicros(-1L));
    assertRefused("endsAt", plain().endsAt(Long.MAX_VALUE));
  }

  @Test
  void aValuationsSpreadIsNotNegative() {
    assertThatExceptionOfType(InvalidEventException.class)
        .isThrownBy(() -> new Valuation(1, "p", "c", 1, null, null, false, -1L))
        .withMessageStartingWith("spread is");
  }
}
