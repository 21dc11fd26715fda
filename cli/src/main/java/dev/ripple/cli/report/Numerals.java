package dev.ripple.cli.report;

import dev.ripple.pricing.Micros;
import dev.ripple.simulation.PolicyComparison;
import dev.ripple.simulation.Spread;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.function.Function;

/** Numbers for people to read, the same in every locale. */
final class Numerals {
  private static final BigDecimal LARGE = BigDecimal.valueOf(1000);

  private final int moneyDigits;

  /** Cents are shown only where the profits are small enough for them to matter. */
  Numerals(PolicyComparison comparison) {
    boolean large =
        comparison.results().stream()
            .anyMatch(result -> result.planned().mean().abs().compareTo(LARGE) >= 0);
    moneyDigits = large ? 0 : digitsOf(comparison.population().campaign().currency());
  }

  static int digitsOf(String currency) {
    return Micros.toDecimal(0, currency).scale();
  }

  String money(BigDecimal amount) {
    return grouped(amount, moneyDigits);
  }

  String money(Spread spread) {
    return withDeviation(spread, this::money);
  }

  static String count(BigDecimal count) {
    return grouped(
        count,
        count.abs().compareTo(BigDecimal.TEN) < 0 && count.stripTrailingZeros().scale() > 0
            ? 1
            : 0);
  }

  static String count(long count) {
    return count(BigDecimal.valueOf(count));
  }

  static String count(Spread spread) {
    return withDeviation(spread, Numerals::count);
  }

  static String percent(double share) {
    return BigDecimal.valueOf(share).movePointRight(2).stripTrailingZeros().toPlainString() + "%";
  }

  static String grouped(BigDecimal number, int digits) {
    return String.format(
        Locale.ROOT, "%,." + digits + "f", number.setScale(digits, RoundingMode.HALF_UP));
  }

  private static String withDeviation(Spread spread, Function<BigDecimal, String> text) {
    String mean = text.apply(spread.mean());
    return spread.deviation().signum() == 0 ? mean : mean + " ± " + text.apply(spread.deviation());
  }
}
