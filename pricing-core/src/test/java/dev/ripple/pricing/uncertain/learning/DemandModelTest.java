package dev.ripple.pricing.uncertain.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ripple.pricing.Limits;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.model.DemandModel;
import dev.ripple.pricing.uncertain.model.DemandModelFormat;
import dev.ripple.pricing.uncertain.model.Neighbourhood;
import dev.ripple.pricing.uncertain.model.Profile;
import dev.ripple.pricing.uncertain.model.Regressors;
import dev.ripple.pricing.uncertain.model.TraitColumn;
import dev.ripple.pricing.uncertain.plan.PlanQuotes;
import it.unimi.dsi.fastutil.doubles.DoubleImmutableList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DemandModelTest {
  private final History history = MadeUpHistory.of(300);
  private final Fit fit = new Fit(history);
  private final DemandModel model = fit.model();
  private final byte[] bytes = DemandModelFormat.toBytes(model);

  @Test
  void aModelThatWentThroughBytesGivesTheSamePrices() {
    DemandModel restored = DemandModelFormat.fromBytes(bytes);
    assertThat(restored).isEqualTo(model);
    assertThat(offers(restored)).isEqualTo(offers(model));
    assertThat(offers(model).stream().map(Offer::priceMicros).distinct()).hasSizeGreaterThan(100);
    assertThat(model.regressors().traits())
        .extracting(TraitColumn::type)
        .contains(TraitColumn.Type.values());
  }

  @Test
  void tenTimesTheCustomersTakeNoMoreBytes() {
    assertThat(DemandModelFormat.toBytes(new Fit(MadeUpHistory.of(3000)).model()))
        .hasSameSizeAs(bytes)
        .hasSizeLessThan(1000);
  }

  @Test
  void anUnknownVersionIsRefused() {
    bytes[0] = 2;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DemandModelFormat.fromBytes(bytes))
        .withMessageContaining("format 2");
  }

  @Test
  void bytesThatAreCutShortAreRefused() {
    for (int length = 0; length < bytes.length; length++) {
      byte[] part = Arrays.copyOf(bytes, length);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> DemandModelFormat.fromBytes(part))
          .withMessageContaining("cut short");
    }
  }

  @Test
  void theLongestTextsThatAreAllowedFit() {
    TraitColumn column =
        new TraitColumn(
            "東".repeat(Limits.MAX_TRAIT_NAME_LENGTH),
            TraitColumn.Type.LEVEL,
            "京".repeat(Limits.MAX_TRAIT_TEXT_LENGTH),
            0,
            0);
    for (int columns : new int[] {0, 200}) {
      DemandModel large =
          byHand("東".repeat(Limits.MAX_ID_LENGTH), Collections.nCopies(columns, column));
      assertThat(DemandModelFormat.fromBytes(DemandModelFormat.toBytes(large))).isEqualTo(large);
    }
  }

  @Test
  void aValuationNeedsOnlyTheModelTheCustomerAndTheirNeighbourhood() {
    DemandModel alone =
        byHand("p", List.of(new TraitColumn("age", TraitColumn.Type.NUMBER, null, 40, 10)));
    Profile customer = new Profile(Map.of("age", 60.0), Profile.UNSTATED, true);
    double friends = alone.logOddsFrom(new Neighbourhood(0, 0.25, 0.5));
    // The constant, two deviations of age and the friends, at 4 for each unit of log-odds.
    assertThat(alone.valuation(customer, friends)).isEqualTo((60 + 4 + 8 + 3) * Micros.ONE);
    assertThat(alone.valuation(Profile.STRANGER, friends)).isEqualTo((60 + 4) * Micros.ONE);
  }

  /** The usual price is 60, the scale 4, and every coefficient 1. */
  private static DemandModel byHand(String productId, List<TraitColumn> traits) {
    Regressors regressors = new Regressors(60e6, 4e6, 0, 0, false, false, traits);
    DoubleImmutableList ones =
        new DoubleImmutableList(Collections.nCopies(regressors.count(), 1.0));
    return new DemandModel(productId, "USD", regressors, ones, 4e6, 0, 0, 0, 0);
  }

  private List<Offer> offers(DemandModel by) {
    return IntStream.range(0, history.graph.nodes())
        .mapToObj(
            customer -> {
              String id = history.graph.id(customer);
              long valuation =
                  by.valuation(
                      history.profile(customer), by.logOddsFrom(fit.neighbourhood(customer)));
              return PlanQuotes.alone(by.restate(history.terms), id, valuation, by.nudge(id));
            })
        .toList();
  }
}
