package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.Micros;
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
  /** The prior's deviation, in log-odds, of what all friends together add to a typical customer. */
  private static final double LIKELY_PULL = 6;

  private static final long[] DILUTIONS = {0, Micros.ONE / 2, Micros.ONE};

  /** A stated dilution is so many times likelier than another, before any view. */
  private static final double STATED_ODDS = 10;

  /** A fit is made again when this share of its sales could have changed. */
  private static final double TOLERANCE = 0.005;

  /**
   * The fit under one dilution.
   *
   * @param share how likely this dilution is, among those tried
   */
  record Candidate(Reach reach, Posterior posterior, Pull pull, double share) {}

  final History history;
  final Visits visits;
  final Regressors columns;
  final Design design;
  final Surprises surprises;
  final List<Candidate> candidates;
  final Candidate likeliest;
  private final Reach stated;
  private final double priorPull;
  private final double priorPullDeviation;

  public Fit(History history) {
    this(history, history.viewers());
  }

  /** The viewers may come in any order, which changes the fit only by rounding. */
  Fit(History history, int[] viewers) {
    this.history = history;
    this.visits = new Visits(history, viewers);
    this.columns = new Regressors(history, visits);
    this.design = new Design(history, visits, columns);
    this.stated = new Reach(history.graph, history.terms.dilutionMicros());
    this.priorPull =
        isInfluenceStated()
            ? (double) history.terms.influenceMicros() * stated.typical / columns.scale
            : 0;
    this.priorPullDeviation =
        isInfluenceStated() ? Math.max(priorPull / 2, LIKELY_PULL / 3) : LIKELY_PULL;
    List<Reach> reaches =
        Stream.concat(
                Stream.of(stated),
                Arrays.stream(DILUTIONS)
                    .filter(one -> one != stated.dilutionMicros)
                    .mapToObj(one -> new Reach(history.graph, one)))
            .toList();
    // The first fit leaves out what owners add: it would take shared tastes for influence.
    double[] start = regress(visits.weight, columns.priorMean).mean;
    this.surprises = design.useSurprises(design.logOdds(start));
    List<Posterior> fits = new ArrayList<>();
    for (Reach reach : reaches) {
      design.useReach(reach);
      fits.add(regress(visits.weight, start));
      start = fits.get(fits.size() - 1).mean;
    }
    this.candidates = weigh(reaches, fits);
    this.likeliest = Collections.max(candidates, Comparator.comparingDouble(Candidate::share));
    design.useReach(likeliest.reach());
  }

  /** The estimates to price by. They hold on to nothing of the history. */
  public Estimates estimates() {
    return new Estimates(this);
  }

  /** How many views, orders and traits may change before a new fit could move prices. */
  public long changesTolerated() {
    int sales = visits.decidedSales();
    return (long) (TOLERANCE * Math.min(sales, visits.decided() - sales));
  }

  /** When more visits than that will have been decided. */
  public long validUntil() {
    long next = visits.decided() + changesTolerated();
    return next >= visits.count
        ? Long.MAX_VALUE
        : visits.time[visits.inOrder[(int) next]] + history.terms.window().toMillis();
  }

  /** The default influence cannot be told from a stated one, so it counts as unstated. */
  boolean isInfluenceStated() {
    return history.terms.influenceMicros() != Micros.ONE;
  }

  /** Fits the design as it stands. */
  Posterior regress(float[] weights, double[] start) {
    double[] mean = columns.priorMean.clone();
    double[] deviation = columns.priorDeviation.clone();
    mean[Regressors.FRIENDS] = priorPull;
    deviation[Regressors.FRIENDS] = priorPullDeviation;
    return new Regression(design, weights, mean, deviation).fit(start);
  }

  /** The stated dilution comes first, and wins where the views cannot tell. */
  private List<Candidate> weigh(List<Reach> reaches, List<Posterior> fits) {
    boolean isStated = stated.dilutionMicros != 0 || isInfluenceStated();
    List<Pull> pulls =
        fits.stream().map(fit -> new Pull(fit, priorPull, priorPullDeviation)).toList();
    double[] logOdds =
        IntStream.range(0, fits.size())
            .mapToDouble(at -> fits.get(at).logEvidence + pulls.get(at).logCorrection)
            .toArray();
    double most = Arrays.stream(logOdds).max().orElseThrow();
    double[] odds = Arrays.stream(logOdds).map(one -> Math.exp(one - most)).toArray();
    odds[0] *= isStated ? STATED_ODDS : 1;
    for (int at = 0; at < odds.length && !isStated; at++) {
      // With nothing to go by, the middle is the least wrong.
      odds[at] *= reaches.get(at).dilutionMicros == DILUTIONS[1] ? 1.1 : 1;
    }
    double total = Arrays.stream(odds).sum();
    return IntStream.range(0, odds.length)
        .mapToObj(
            at -> new Candidate(reaches.get(at), fits.get(at), pulls.get(at), odds[at] / total))
        .toList();
  }
}
