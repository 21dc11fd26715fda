package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.history.Visits;
import dev.ripple.pricing.uncertain.model.DemandModel;
import dev.ripple.pricing.uncertain.model.Neighbourhood;
import dev.ripple.pricing.uncertain.model.Priors;
import dev.ripple.pricing.uncertain.model.Regressors;
import it.unimi.dsi.fastutil.doubles.DoubleImmutableList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a history says about demand, under each dilution that is tried. A first fit gives every
 * visit its surprise, and the final fits have those as regressors. See {@link Surprises}.
 */
public final class Fit {
  /** A fit is made again when this share of its sales could have changed. */
  private static final double TOLERANCE = 0.005;

  /**
   * The fit under one dilution.
   *
   * @param share how likely this dilution is, among those tried
   */
  public record Candidate(Reach reach, Posterior posterior, Pull pull, double share) {}

  public final History history;
  public final Visits visits;
  public final Regressors regressors;
  public final List<Priors.Normal> priors;
  public final Design design;
  public final List<Candidate> candidates;
  public final Candidate likeliest;
  private final Surprises surprises;

  public Fit(History history) {
    this(history, history.viewers());
  }

  /** The viewers may come in any order, which changes the fit only by rounding. */
  public Fit(History history, int[] viewers) {
    this.history = history;
    this.visits = new Visits(history, viewers);
    this.regressors = RegressorChooser.regressors(history, visits);
    this.design = new Design(history, visits, regressors);
    // The stated dilution comes first.
    List<Reach> reaches =
        Stream.concat(Stream.of(history.terms.dilutionMicros()), Priors.DILUTIONS.stream())
            .distinct()
            .map(dilution -> new Reach(history.graph, dilution))
            .toList();
    double shown = visits.meanPrice().orElse(regressors.usualPrice());
    this.priors = Priors.coefficients(history.terms, regressors, shown, reaches.get(0).typical);

    // The first fit leaves out what owners add: it would take shared tastes for influence.
    double[] guess = priors.stream().mapToDouble(Priors.Normal::mean).toArray();
    guess[Regressors.FRIENDS] = 0;
    double[] start = regress(visits.weight, guess).mean();
    this.surprises = design.useSurprises(design.logOdds(start));
    List<Posterior> fits = new ArrayList<>();
    for (Reach reach : reaches) {
      design.useReach(reach);
      fits.add(regress(visits.weight, start));
      start = fits.get(fits.size() - 1).mean();
    }
    this.candidates = weigh(reaches, fits);
    this.likeliest = Collections.max(candidates, Comparator.comparingDouble(Candidate::share));
    design.useReach(likeliest.reach());
  }

  /** The model to price by. It holds on to nothing of the history. */
  public DemandModel model() {
    Campaign terms = history.terms;
    Posterior posterior = likeliest.posterior();
    double[] mean = posterior.mean();
    double pull =
        Priors.isInfluenceStated(terms)
            ? Math.max(0, mean[Regressors.FRIENDS])
            : likeliest.pull().expected();
    double[] coefficients = posterior.withPull(mean, pull);
    double scale =
        Math.min(
            regressors.scale() / coefficients[Regressors.PRICE], Priors.largestScale(regressors));
    double doubt = posterior.deviation(Regressors.PRICE) / mean[Regressors.PRICE];
    return new DemandModel(
        terms.productId(),
        terms.currency(),
        regressors,
        new DoubleImmutableList(coefficients),
        scale,
        Priors.nudgeSize(terms, regressors.scale(), scale, doubt),
        coefficients[Regressors.OWN_SURPRISE] * meanOwnSurprise(),
        pull * scale / likeliest.reach().typical,
        likeliest.reach().dilutionMicros);
  }

  /** What all decided visits of the customer's friends say about them. */
  public Neighbourhood neighbourhood(int customer) {
    return new Neighbourhood(
        history.graph.tiesTo(customer),
        surprises.ofFriends(customer),
        likeliest.reach().regressor(customer, surprises.sum(customer), 0));
  }

  /** It holds until enough has changed, or enough visits have been decided, to move prices. */
  public Validity validity(long latest) {
    long changes = (long) (TOLERANCE * visits.fewerOutcomes());
    long next = visits.decided + changes;
    long decidedAt =
        next >= visits.count
            ? Long.MAX_VALUE
            : visits.time[visits.inOrder[(int) next]] + history.terms.window().toMillis();
    return new Validity(Math.min(latest, decidedAt), changes, changes, true);
  }

  /** Fits the design as it stands. */
  public Posterior regress(float[] weights, double[] start) {
    return new Regression(design, weights, priors).fit(start);
  }

  private List<Candidate> weigh(List<Reach> reaches, List<Posterior> fits) {
    List<Pull> pulls =
        fits.stream().map(fit -> new Pull(fit, priors.get(Regressors.FRIENDS))).toList();
    double[] odds = new double[fits.size()];
    Arrays.setAll(odds, at -> fits.get(at).logEvidence() + pulls.get(at).logCorrection);
    double most = Arrays.stream(odds).max().orElseThrow();
    Arrays.setAll(
        odds,
        at ->
            Math.exp(odds[at] - most)
                * Priors.oddsOfDilution(history.terms, reaches.get(at).dilutionMicros));
    double total = Arrays.stream(odds).sum();
    return IntStream.range(0, odds.length)
        .mapToObj(
            at -> new Candidate(reaches.get(at), fits.get(at), pulls.get(at), odds[at] / total))
        .toList();
  }

  /**
   * Those who come back after declining are less keen than others. That lowers everyone's estimate
   * alike, by their share of the latest visits: a price that fell after one's own refusal would
   * teach customers to refuse.
   */
  private double meanOwnSurprise() {
    long since =
        visits.decided == 0 ? Long.MAX_VALUE : visits.time[visits.inOrder[visits.decided / 2]];
    double sum = 0;
    double weights = 0;
    for (int visit = 0; visit < visits.count; visit++) {
      double weight = visits.time[visit] >= since ? visits.weight[visit] : 0;
      sum += weight * design.get(visit, Regressors.OWN_SURPRISE);
      weights += weight;
    }
    return sum / Math.max(1, weights);
  }
}
