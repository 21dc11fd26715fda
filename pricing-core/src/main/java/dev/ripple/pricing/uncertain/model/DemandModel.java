package dev.ripple.pricing.uncertain.model;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Limits;
import dev.ripple.pricing.Micros;
import it.unimi.dsi.fastutil.doubles.DoubleImmutableList;

/**
 * What a fit has learnt of one product's demand. It holds nothing about any one customer, so it
 * stays small, and it means the same on any graph. {@link DemandModelFormat} stores it.
 *
 * @param coefficients in log-odds, by the columns of {@code regressors}
 * @param scale the money that one unit of log-odds stands for
 * @param nudgeSize the standard deviation of the nudges, in money
 * @param returnersLogOdds what everyone gets for the share of visitors who declined before
 */
public record DemandModel(
    String productId,
    String currency,
    Regressors regressors,
    DoubleImmutableList coefficients,
    double scale,
    double nudgeSize,
    double returnersLogOdds,
    double influence,
    long dilutionMicros) {
  /** The terms with the estimates in place of what the seller stated. */
  public Campaign restate(Campaign stated) {
    return stated.toBuilder()
        .valuationSpreadMicros(Math.max(1, amount(Logistic.spreadOf(scale))))
        .influenceMicros(Math.max(0, amount(influence)))
        .dilutionMicros(dilutionMicros)
        .build();
  }

  public double logOddsFrom(Neighbourhood friends) {
    return coefficients.getDouble(Regressors.TIES) * regressors.ofTies(friends.ties())
        + coefficients.getDouble(Regressors.FRIENDS_SURPRISE) * friends.meanSurprise()
        + coefficients.getDouble(Regressors.SURPRISE_SUM) * friends.surpriseSum();
  }

  /** The customer's estimated valuation, given the {@link #logOddsFrom} their neighbourhood. */
  public long valuation(Profile customer, double fromFriends) {
    float[] row = regressors.describe(customer, 0);
    double own = 0;
    for (int column = 0; column < row.length; column++) {
      own += coefficients.getDouble(column) * row[column];
    }
    double logOdds = own + (customer.isStranger() ? 0 : fromFriends) + returnersLogOdds;
    return Micros.roundNearest(
        amount(regressors.usualPrice() + scale * logOdds), Micros.minorUnit(currency));
  }

  /** What to add to the customer's best price. Its share of the largest nudge never changes. */
  public double nudge(String customerId) {
    return nudgeSize * Nudges.of(productId, customerId);
  }

  private static long amount(double micros) {
    return Math.max(
        -Limits.MAX_AMOUNT_MICROS, Math.min(Math.round(micros), Limits.MAX_AMOUNT_MICROS));
  }
}
