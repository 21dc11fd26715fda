package dev.ripple.pricing.uncertain.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The columns of the regression, and how a price and a customer are put into them. Money is
 * measured from the usual price, in units of {@code scale}, which is the first guess of the
 * logistic's scale.
 *
 * @param anyValuation whether the seller has stated any
 * @param anyoneKnown whether any customer is no stranger
 */
public record Regressors(
    double usualPrice,
    double scale,
    double meanValuation,
    double meanLogTies,
    boolean anyValuation,
    boolean anyoneKnown,
    List<TraitColumn> traits) {
  /** The columns that differ from visit to visit come first. */
  public static final int PRICE = 0;

  public static final int FRIENDS = 1;
  public static final int FRIENDS_SURPRISE = 2;
  public static final int OWN_SURPRISE = 3;
  public static final int PAID = 4;
  public static final int SURPRISE_SUM = 5;
  public static final int OF_VISIT = 6;

  static final int CONSTANT = OF_VISIT;
  static final int STRANGER = CONSTANT + 1;
  static final int TIES = CONSTANT + 2;
  static final int VALUATION = CONSTANT + 3;
  static final int NO_VALUATION = CONSTANT + 4;
  public static final int FIRST_TRAIT = CONSTANT + 5;

  public Regressors {
    traits = List.copyOf(traits);
  }

  public int count() {
    return FIRST_TRAIT + traits.size();
  }

  public double ofPrice(double asked) {
    return (usualPrice - asked) / scale;
  }

  public double ofTies(int ties) {
    return Math.log1p(ties) - meanLogTies;
  }

  /** By column, what is the same for all of a customer's visits. The other columns are 0. */
  public float[] describe(Profile customer, double ofTies) {
    float[] row = new float[count()];
    row[CONSTANT] = 1;
    if (customer.isStranger()) {
      row[STRANGER] = anyoneKnown ? 1 : 0;
      return row;
    }
    boolean valued = customer.valuation() != Profile.UNSTATED;
    row[TIES] = (float) ofTies;
    row[VALUATION] = valued ? (float) (((double) customer.valuation() - meanValuation) / scale) : 0;
    row[NO_VALUATION] = anyValuation && !valued ? 1 : 0;
    // A customer's own map is small, but slow to search.
    Map<String, ?> stated = new HashMap<>(customer.traits());
    for (int at = 0; at < traits.size(); at++) {
      row[FIRST_TRAIT + at] = (float) traits.get(at).of(stated.get(traits.get(at).trait()));
    }
    return row;
  }
}
