package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Limits;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Traits;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.ProductFacts;
import dev.ripple.pricing.facts.Valuations;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.uncertain.demand.Logistic;
import org.jspecify.annotations.Nullable;

/** The valuations, spread, influence and dilution that a learning campaign is priced by. */
public final class Estimates {
  /** Nudges, as a share of the scale, for each unit of doubt about the price's coefficient. */
  private static final double NUDGE_PER_DOUBT = 1.5;

  private static final double LARGEST_NUDGE = 0.3;

  /** Some variation must stay, or the fit goes blind as old views are dropped. */
  private static final double SMALLEST_NUDGE = 0.04;

  private final Regressors columns;
  private final double[] coefficients;
  private final Campaign terms;
  private final long minorUnit;
  private final double scale;
  private final double nudge;

  /** Log-odds from what only a fit works out: the number of ties, and friends' surprises. */
  private final float[] offsets;

  private final double usualOffset;
  private final SparseRow row = new SparseRow();

  Estimates(Fit fit) {
    History history = fit.history;
    Posterior posterior = fit.likeliest.posterior();
    this.columns = fit.columns;
    this.minorUnit = Micros.minorUnit(history.terms.currency());
    double pull =
        fit.isInfluenceStated()
            ? Math.max(0, posterior.mean[Regressors.FRIENDS])
            : fit.likeliest.pull().expected();
    this.coefficients = posterior.given(posterior.mean, Regressors.FRIENDS, pull);

    this.scale =
        Math.min(
            columns.scale / coefficients[Regressors.PRICE],
            Logistic.scaleOf(100 * (columns.usualPrice + columns.scale)));
    double doubt = posterior.deviation(Regressors.PRICE) / posterior.mean[Regressors.PRICE];
    double share = Math.max(SMALLEST_NUDGE, Math.min(NUDGE_PER_DOUBT * doubt, LARGEST_NUDGE));
    Long step = history.terms.priceStepMicros();
    // While the doubt is large, a nudge has to reach the next step.
    this.nudge =
        Math.max(
            share * Math.min(scale, 2 * columns.scale),
            step == null ? 0 : (double) step / 2 * share / LARGEST_NUDGE);
    double influence = coefficients[Regressors.FRIENDS] * scale / fit.likeliest.reach().typical;
    this.terms =
        history.terms.toBuilder()
            .valuationSpreadMicros(Math.max(1, amount(Logistic.spreadOf(scale))))
            .influenceMicros(Math.max(0, amount(influence)))
            .dilutionMicros(fit.likeliest.reach().dilutionMicros)
            .build();
    this.usualOffset = coefficients[Regressors.OWN_SURPRISE] * meanOwnSurprise(fit);
    this.offsets = new float[history.graph.nodes()];
    for (int node = 0; node < offsets.length; node++) {
      offsets[node] =
          (float)
              (offsetOfTies(history.graph.tiesTo(node))
                  + coefficients[Regressors.FRIENDS_SURPRISE] * fit.surprises.ofFriends(node)
                  + coefficients[Regressors.SURPRISE_SUM]
                      * fit.likeliest.reach().regressor(node, fit.surprises.sum(node), 0));
    }
  }

  /** The campaign's terms with the estimates in place of what the seller stated. */
  public Campaign terms() {
    return terms;
  }

  /** The customer's estimated valuation, by the facts as they are now. */
  public long valuation(int customer, FactBook book, ProductFacts facts) {
    Valuations stated = facts.valuations();
    boolean hasCompany = book.graph().links().end(customer) > SocialGraph.FIRST_NEIGHBOUR;
    return valuation(
        customer,
        book.traits().of(customer),
        stated.has(customer) ? stated.valueMicros(customer) : History.UNSTATED,
        hasCompany);
  }

  /** The same by the facts of a history. */
  public long valuation(int customer, History history) {
    return valuation(
        customer,
        history.traits.of(customer),
        history.valuation(customer),
        history.hasCompany(customer));
  }

  /** The same for someone of whom nothing is known. */
  public long valuationOfStranger() {
    return valuation(Integer.MAX_VALUE, null, History.UNSTATED, false);
  }

  /** What to add to the customer's best price. Its share of the largest nudge never changes. */
  public double nudge(String customerId) {
    return nudge * Nudges.of(terms.productId(), customerId);
  }

  private long valuation(int customer, @Nullable Traits traits, long stated, boolean hasCompany) {
    columns.describe(row, traits, stated, hasCompany, 0);
    double offset =
        Regressors.isStranger(traits, stated, hasCompany)
            ? 0
            : customer < offsets.length ? offsets[customer] : offsetOfTies(0);
    return Micros.roundNearest(
        amount(columns.usualPrice + scale * (row.times(coefficients) + offset + usualOffset)),
        minorUnit);
  }

  private double offsetOfTies(int ties) {
    return coefficients[Regressors.TIES] * columns.ofTies(ties);
  }

  /**
   * Those who come back after declining are less keen than others. That lowers everyone's estimate
   * alike, by their share of the latest visits: a price that fell after one's own refusal would
   * teach customers to refuse.
   */
  private static double meanOwnSurprise(Fit fit) {
    int decided = fit.visits.decided();
    long since = decided == 0 ? Long.MAX_VALUE : fit.visits.time[fit.visits.inOrder[decided / 2]];
    double sum = 0;
    double weights = 0;
    for (int visit = 0; visit < fit.visits.count; visit++) {
      double weight = fit.visits.time[visit] >= since ? fit.visits.weight[visit] : 0;
      sum += weight * fit.design.get(visit, Regressors.OWN_SURPRISE);
      weights += weight;
    }
    return sum / Math.max(1, weights);
  }

  private static long amount(double micros) {
    return Math.max(
        -Limits.MAX_AMOUNT_MICROS, Math.min(Math.round(micros), Limits.MAX_AMOUNT_MICROS));
  }
}
