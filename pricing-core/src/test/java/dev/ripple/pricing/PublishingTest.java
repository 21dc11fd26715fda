package dev.ripple.pricing;

import static dev.ripple.pricing.RandomHistory.PRODUCT;
import static dev.ripple.pricing.SampleMarkets.campaign;
import static dev.ripple.pricing.SampleMarkets.friends;
import static dev.ripple.pricing.SampleMarkets.group;
import static dev.ripple.pricing.SampleMarkets.money;
import static dev.ripple.pricing.SampleMarkets.purchase;
import static dev.ripple.pricing.SampleMarkets.tie;
import static dev.ripple.pricing.SampleMarkets.valuation;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.pricing.engine.SlowSolve;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a subscriber hears, and when. */
class PublishingTest {
  private final StoredFacts store = new StoredFacts();
  private final Pricer pricer = new Pricer(store);
  private final OfferMirror mirror = new OfferMirror();

  @Test
  void anEventReportsOnlyTheOffersThatItChanges() {
    publish(campaign(5).defaultValuationMicros(money(6)).build());
    IntStream.range(0, 100).forEach(at -> publish(friends("c" + at, "c" + (at + 1), 1)));
    assertThat(publish(new Review(1, PRODUCT, "c50", money(1), false, null))).isZero();
    assertThat(publish(purchase(2, "c50", 0))).isEqualTo(3);
    assertThat(publish(campaign(5).time(3).defaultValuationMicros(money(6)).build())).isZero();
  }

  @Test
  void aPurchaseWithdrawsItsOfferBeforeAnyRepair() {
    publish(campaign(5).build(), valuation("a", 6), valuation("b", 6));
    pricer.apply(campaign(4).time(1).build());
    pricer.apply(purchase(2, "a", 0));
    mirror.drain(pricer);
    assertThat(mirror.offers).containsOnlyKeys("p/b");
  }

  @Test
  void withNoEquilibriumAnOfferStillFollowsWhatOwnersAdd() {
    publish(
        campaign(5).listPriceMicros(money(10)).floorPriceMicros(money(10)).build(),
        valuation("a", 9),
        valuation("b", 11),
        tie("b", "a", 2),
        tie("a", "b", -2),
        valuation("c", 12),
        valuation("d", 12),
        tie("c", "d", 1));
    assertThat(pricer.status(PRODUCT).orElseThrow().status())
        .isEqualTo(CampaignStatus.Status.UNSOLVED);

    publish(purchase(1, "c", 0));

    assertThat(mirror.offers.get("p/d").networkValueMicros()).isEqualTo(money(1));
  }

  @Test
  void anEndedCampaignWithdrawsEverything() {
    publish(campaign(5).build(), valuation("a", 6));
    publish(campaign(5).time(1).ended(true).build());
    assertThat(mirror.offers).isEmpty();
    assertThat(pricer.productIds()).isEmpty();
  }

  @Test
  void aLargeCampaignDoesNotHoldUpASmallOne() {
    IntStream.range(0, 500).forEach(at -> pricer.apply(valuation("c" + at, 6)));
    pricer.apply(campaign(5).build());
    pricer.apply(campaign(5).productId("small").build());
    pricer.apply(new Valuation(0, "small", "c1", money(6), null, null, false, null));
    pricer.reprice();
    assertThat(pricer.drainChanges(10, mirror)).isEqualTo(10);
    assertThat(mirror.offers).hasSize(10).containsKey("small/c1");
  }

  @Test
  void anErasedCustomerIsNamedNowhereAndLateEventsDoNotBringThemBack() {
    Event[] past = {
      campaign(5).defaultValuationMicros(money(6)).build(),
      valuation("gone", 9),
      friends("gone", "b", 1),
      friends("b", "c", 1),
      new Group(0, "g", "b", List.of("gone", "c"), money(2), null, false),
      group("c", 1, null, "b"),
      new Review(1, PRODUCT, "gone", money(5), false, null),
      new Review(2, PRODUCT, "gone", money(4), false, null),
      purchase(1, "gone", 1),
      new Customer(1, "gone", true, false)
    };
    publish(past);
    publish(new Customer(5, "gone", false, true));

    assertThat(store.facts.toString() + mirror.offers + mirror.claims).doesNotContain("gone");
    assertThat(mirror.offers.get("p/b").priceMicros()).isEqualTo(money(6 + 1 + 2));
    assertThat(past).noneMatch(pricer::apply);
    publish(new Valuation(6, PRODUCT, "gone", money(7), null, null, false, null));
    assertThat(mirror.offers.get("p/gone").priceMicros()).isEqualTo(money(7));
  }

  @Test
  void offersFromBeforeARestartAreWithdrawnIfNoFactsBackThem() {
    Offer old =
        SampleMarkets.offer(SampleMarkets.solved(campaign(5).build(), valuation("a", 6)), "a");
    mirror.offerChanged(old);
    pricer.publication().assumePublished(old);
    assertThat(publish()).isEqualTo(1);
    assertThat(mirror.offers).isEmpty();
  }

  @Test
  void aRestartKeepsSegmentedPricesThoughAnOrderedSegmentIsEmpty() {
    publish(
        campaign(1)
            .strategy(Campaign.Strategy.SEGMENTED)
            .segmentOrder(List.of("a", "b", "c"))
            .build(),
        new Valuation(0, PRODUCT, "low", money(5), null, "a", false, null),
        new Valuation(0, PRODUCT, "high", money(6), null, "c", false, null),
        friends("low", "high", 3));
    SampleMarkets.settle(pricer);
    mirror.drain(pricer);

    Pricer restarted = new Pricer();
    store.facts.values().forEach(restarted.facts()::restore);
    mirror.offers.values().forEach(restarted.publication()::assumePublished);
    restarted.reprice();
    assertThat(mirror.drain(restarted)).isZero();
  }

  @Test
  void aCancelledSlowSolveLeavesTheCampaignUnsettled() {
    publish(campaign(5).strategy(Campaign.Strategy.UNIFORM).build(), valuation("a", 6));
    SlowSolve solve = SampleMarkets.slowSolves(pricer, SampleMarkets.PATIENCE).get(0);
    assertThat(SampleMarkets.slowSolves(pricer, SampleMarkets.PATIENCE)).isEmpty();
    solve.cancel();
    solve.run();
    pricer.solves().adopt(solve);
    pricer.reprice();
    assertThat(pricer.status(PRODUCT).orElseThrow().settled()).isFalse();
    assertThat(SampleMarkets.settle(pricer).status()).isEqualTo(CampaignStatus.Status.OPTIMAL);
  }

  private int publish(Event... events) {
    Stream.of(events).forEach(pricer::apply);
    pricer.reprice();
    return mirror.drain(pricer);
  }
}
