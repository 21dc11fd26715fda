package dev.ripple.pricing.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExactSolverTest {
  @ParameterizedTest
  @CsvSource({"0, 0.2", "0.5, 0.7", "0.8, 0.9", "0.96, 0.98", "1, 1", "5, 1"})
  void aGapUnderOnePercentHasRoomToDriftButNeverBeyondIt(double searched, double settled) {
    assertThat(100 * ExactSolver.settledGapAfter(searched / 100)).isCloseTo(settled, within(1e-9));
  }
}
