package dev.ripple.pricing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Stores hold the winners that the release chose. The expected values here are the release's. */
class ReleasedTieBreaksTest {
  private static void assertEachBeatsThoseBefore(List<? extends Event> events) {
    for (int weak = 0; weak < events.size(); weak++) {
      for (int strong = 0; strong < events.size(); strong++) {
        Pricer pricer = new Pricer();
        pricer.apply(events.get(weak));
        assertThat(pricer.apply(events.get(strong)))
            .as("%d against %d", strong, weak)
            .isEqualTo(strong > weak);
      }
    }
  }

  @Test
  void campaignsGoByFingerprint() {
    assertEachBeatsThoseBefore(
        Stream.of(2, 6, 5, 4, 0, 1, 3, 7)
            .map(
                cost ->
                    Campaign.builder(1, "p", "USD", cost)
                        .timing(Campaign.Timing.SIMULTANEOUS)
                        .segmentOrder(List.of("a", "bb"))
                        .build())
            .toList());
  }

  @Test
  void aGroupKeepsItsFingerprint() {
    StoredFacts store = new StoredFacts();
    Pricer pricer = new Pricer(store);

    pricer.apply(new Group(1, "g", "c", List.of("a", "bb"), 3, null, false));
    pricer.apply(new Customer(2, "a", false, true));

    assertThat(store.facts.values())
        .contains(
            new Fact.RedactedGroup(
                new Group(1, "g", "c", List.of("bb"), 3, null, false), 1460629879640351759L));
  }

  @Test
  void valuationsGoByRemovalAndThenByTheirFieldsInOrder() {
    assertEachBeatsThoseBefore(
        List.of(
            new Valuation(1, "p", "c", 1, null, null, false, null),
            new Valuation(1, "p", "c", 1, null, "z", false, null),
            new Valuation(1, "p", "c", 1, 0L, "a", false, null),
            new Valuation(1, "p", "c", 2, null, null, false, null),
            new Valuation(1, "p", "c", 0, null, null, true, null)));
  }

  @Test
  void purchasesOfOneTimeKeepWhatEachStates() {
    List<Purchase> twins =
        new ArrayList<>(
            List.of(
                new Purchase(1, "p", "c", "o", null, 0, "z", false),
                new Purchase(1, "p", "c", "o", 9L, 0, null, false),
                new Purchase(1, "p", "c", "o", 8L, 0, "a", false),
                new Purchase(1, "p", "c", "o", null, 1, null, false)));
    for (int seed = 0; seed < 20; seed++) {
      Collections.shuffle(twins, new Random(seed));
      Pricer pricer = new Pricer();
      twins.forEach(pricer::apply);
      assertThat(pricer.facts().orders("p", "c"))
          .containsExactly(new Purchase(1, "p", "c", "o", 9L, 1, "z", false));
    }
  }
}
