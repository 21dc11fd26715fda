package dev.ripple.pricing.uncertain.report;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Report;
import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.history.Visits;
import dev.ripple.pricing.uncertain.learning.Fit;
import dev.ripple.pricing.uncertain.learning.Posterior;
import dev.ripple.pricing.uncertain.learning.Reach;
import dev.ripple.pricing.uncertain.model.Logistic;
import dev.ripple.pricing.uncertain.model.Regressors;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a history into a {@link Report}, and says where it cannot tell. */
public final class Reporter {
  private static final int FEWEST_VISITS = 50;
  private static final int FEWEST_OF_AN_OUTCOME = 10;
  private static final int DRAWS = 2000;

  /** The visits alone must put the price's coefficient so many deviations above 0. */
  private static final double CLEAR_SENSITIVITY = 2;

  private final History history;
  private final Fit fit;
  private final Visits visits;
  private final Takings takings;
  private final List<String> notes = new ArrayList<>();

  private Reporter(History history) {
    this.history = history;
    // By id, so that the replay's draws do not depend on the order of events.
    this.fit = new Fit(history, history.graph.sortedById(history.viewers()));
    this.visits = fit.visits;
    this.takings = new Takings(history, visits);
  }

  /** Fits the model afresh, so it takes as long as a refit. */
  public static Report report(History history) {
    return new Reporter(history).report();
  }

  private Report report() {
    Campaign terms = history.terms;
    Long usual = history.usualPrice();
    if (takings.unpriced > 0) {
      notes.add(
          takings.unpriced
              + " of the orders have no amount paid and follow no view, so the realised profit leaves them out.");
    }
    if (takings.foreign > 0) {
      notes.add(
          takings.foreign
              + " of the orders are from when the campaign had another currency, so the realised profit leaves them out.");
    }
    String unused = history.traits.note();
    if (unused != null) {
      notes.add(Character.toUpperCase(unused.charAt(0)) + unused.substring(1) + ".");
    }
    boolean enough = hasEnoughVisits();
    Report.Estimate spread = enough ? spread() : null;
    Report.Estimate influence = spread == null ? null : influence();
    Report.Estimate lift = enough ? lift(usual, spread != null) : null;
    if (enough) {
      RecentCheck.warning(fit).ifPresent(notes::add);
    }
    double[] logOdds = fit.design.logOdds(fit.likeliest.posterior().mean());

    return new Report(
        terms.productId(),
        terms.currency(),
        history.views.count(),
        takings.sales,
        takings.profit(),
        usual,
        influence == null ? null : (double) fit.likeliest.reach().dilutionMicros / Micros.ONE,
        spread,
        influence,
        influence == null ? null : friendAdds(influence.isClear()),
        lift,
        enough ? DemandCurve.of(fit, logOdds, spread != null) : List.of(),
        spread == null ? List.of() : TraitEffects.of(fit),
        new InfluencerEffects(fit, takings, logOdds).all(enough),
        List.copyOf(notes));
  }

  private boolean hasEnoughVisits() {
    int decided = visits.decided;
    if (decided >= FEWEST_VISITS && visits.fewerOutcomes() >= FEWEST_OF_AN_OUTCOME) {
      return true;
    }
    notes.add(
        String.format(
            Locale.ROOT,
            "Cannot tell yet: too few views. It takes %d decided visits, with %d sales and %d refusals, and there are %d with %d sales.%s",
            FEWEST_VISITS,
            FEWEST_OF_AN_OUTCOME,
            FEWEST_OF_AN_OUTCOME,
            decided,
            visits.decidedSales,
            decided < visits.count
                ? " " + (visits.count - decided) + " more are within their conversion window."
                : ""));
    return false;
  }

  private Report.@Nullable Estimate spread() {
    DoubleSummaryStatistics prices =
        visits.decidedVisits().mapToDouble(visit -> visits.asked[visit]).summaryStatistics();
    if (prices.getMin() == prices.getMax()) {
      notes.add(
          "Cannot tell the spread: everyone was shown one price, so nothing shows how customers respond to another.");
      return null;
    }
    Posterior posterior = fit.likeliest.posterior();
    double sensitivity = posterior.mean()[Regressors.PRICE];
    double deviation = posterior.deviation(Regressors.PRICE);
    double fromVisits =
        Math.pow(sensitivity / deviation, 2)
            - Math.pow(fit.priors.get(Regressors.PRICE).deviation(), -2);
    if (fromVisits < CLEAR_SENSITIVITY * CLEAR_SENSITIVITY) {
      notes.add(
          "Cannot tell the spread: so far, sales do not clearly fall as the price rises. That takes more views, or prices that vary more.");
      return null;
    }
    double atOne = Logistic.spreadOf(fit.regressors.scale());
    return Intervals.of(
        atOne / sensitivity,
        atOne / (sensitivity + Intervals.Z * deviation),
        atOne / (sensitivity - Intervals.Z * deviation));
  }

  /** The interval is widened to cover the other dilutions, as far as they are likely. */
  private Report.@Nullable Estimate influence() {
    if (visits.decidedVisits().noneMatch(visit -> fit.design.get(visit, Regressors.FRIENDS) != 0)) {
      notes.add("Cannot tell the influence: no visitor has had a friend who could sway them.");
      return null;
    }
    Report.Estimate any = influenceOver(fit.candidates);
    Report.Estimate influence =
        Intervals.widened(ofLikeliest(), (double) any.lowMicros(), (double) any.highMicros());
    if (!influence.isClear()) {
      notes.add("Cannot tell whether friends sway each other: there is no clear influence.");
    } else if (fit.likeliest.share() < 0.95) {
      notes.add(
          "The dilution is not certain, and the influence means another amount under each, so its interval is wide.");
    }
    return influence;
  }

  private Report.Estimate friendAdds(boolean clear) {
    Report.Estimate adds = Intervals.times(ofLikeliest(), fit.likeliest.reach().typicalTie);
    return clear ? adds : new Report.Estimate(adds.micros(), 0, adds.highMicros());
  }

  /** The interval reaches as high as if there were some influence, so it is never just 0. */
  private Report.Estimate ofLikeliest() {
    double pull = fit.likeliest.pull().exceededWith(0.05);
    double high =
        inMoney(pull / fit.likeliest.posterior().mean()[Regressors.PRICE], fit.likeliest.reach());
    return Intervals.widened(influenceOver(List.of(fit.likeliest)), Double.POSITIVE_INFINITY, high);
  }

  private double inMoney(double pullOverPrice, Reach reach) {
    return pullOverPrice * fit.regressors.scale() / reach.typical;
  }

  private Report.Estimate influenceOver(List<Fit.Candidate> candidates) {
    Draws draws = new Draws(candidates);
    return Intervals.ofDraws(
        Stream.generate(draws::next)
            .limit(DRAWS)
            .mapToDouble(
                draw ->
                    inMoney(
                        draw.coefficients()[Regressors.FRIENDS]
                            / draw.coefficients()[Regressors.PRICE],
                        draw.reach()))
            .toArray());
  }

  private Report.@Nullable Estimate lift(@Nullable Long usual, boolean priceKnown) {
    if (usual == null) {
      notes.add(
          "Cannot tell the lift: the campaign has no usualPrice or listPrice to compare with.");
      return null;
    }
    double margin = (double) Offer.marginMicros(usual, 0, history.terms.costMicros());
    if (IntStream.range(0, visits.count)
        .allMatch(visit -> visits.price[visit] == usual && visits.incentive[visit] == 0)) {
      return Intervals.around(takings.viewedProfit - margin * takings.viewedSales, 0);
    }
    if (!priceKnown) {
      notes.add("Cannot tell the lift without knowing how customers respond to the price.");
      return null;
    }
    double[] sales = new UsualPriceReplay(fit, takings).sales();
    return Intervals.around(takings.viewedProfit - margin * sales[0], Math.abs(margin) * sales[1]);
  }
}
