package dev.ripple.service.publish;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RecentChangesTest {
  private final RecentChanges changes = new RecentChanges();

  @Test
  void onlyTheLatestAreKept() {
    for (int i = 0; i <= RecentChanges.KEPT; i++) {
      changes.record("tv", "c" + i, null, null, i);
    }
    assertThat(changes.of("tv"))
        .hasSize(RecentChanges.KEPT)
        .last()
        .extracting(RecentChanges.Change::customerId)
        .isEqualTo("c1");
  }

  @Test
  void anErasedCustomerLeavesEveryProduct() {
    changes.record("tv", "ann", null, null, 1);
    changes.record("tv", "bob", null, null, 2);
    changes.record("cam", "ann", null, null, 3);
    changes.forget("ann");
    assertThat(changes.of("tv")).map(RecentChanges.Change::customerId).containsExactly("bob");
    assertThat(changes.of("cam")).isEmpty();
  }
}
