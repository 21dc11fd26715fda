package dev.ripple.pricing.uncertain.model;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Micros;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/** All that is believed of a market before any view. They are judgements, which views outweigh. */
public final class Priors {
  /** A belief about one coefficient, in log-odds for each unit of its column. */
  public record Normal(double mean, double deviation) {}

  /**
   * The dilutions to try: the number of owning friends matters, or their share, or half of each.
   */
  public static final List<Long> DILUTIONS = List.of(0L, Micros.ONE / 2, Micros.ONE);

  /** Friends' surprises count half once their variances add up to this: eight even chances. */
  public static final double DOUBT_OF_FRIENDS = 2;

  /** A customer's own visits say more about them than a friend's, so two even chances will do. */
  public static final double DOUBT_OF_SELF = 0.5;

  /**
   * How far ahead a campaign with no end plans. Until views say more, everyone comes once in it.
   */
  public static final Duration HORIZON = Duration.ofDays(30);

  /** Few buyers review unasked, and most of those who are paid do. */
  public static final double UNPAID_REVIEW_SHARE = 0.1;

  public static final double PAID_REVIEW_SHARE = 0.75;

  /**
   * Those guesses weigh as so many customers, so that the first few real ones cannot swing them.
   */
  public static final double GUESSED_VISITORS = 10;

  public static final double GUESSED_BUYERS = 5;

  /** All of a typical customer's friends together may take them from a sure no to a sure yes. */
  private static final double LIKELY_PULL = 6;

  private Priors() {}

  /**
   * The logistic's scale. Unless a spread is stated, the usual price is taken to be about the best.
   */
  public static double scale(Campaign terms, double usualPrice) {
    // At the best price, the scale is the margin times the share who decline: say six in ten. But
    // a product that costs next to nothing does not have values that are spread as widely as that.
    double guess =
        terms.valuationSpreadMicros() > 0
            ? Logistic.scaleOf((double) terms.valuationSpreadMicros())
            : Math.min(0.6 * margin(terms, usualPrice), 0.25 * usualPrice);
    return Math.max(guess, (double) Micros.minorUnit(terms.currency()) / 10);
  }

  /** The valuation at which the usual price is the best, if from a tenth to a half then buy. */
  public static double valuation(Campaign terms, double usualPrice, double scale) {
    double chance = 1 - scale / Math.max(margin(terms, usualPrice), scale);
    return statedOr(
        terms, usualPrice + scale * Logistic.logOdds(Math.max(0.1, Math.min(chance, 0.5))));
  }

  /**
   * By column.
   *
   * @param shownPrice the mean price of the visits
   * @param strength what reaches a typical customer, under the stated dilution, if all friends own
   */
  public static List<Normal> coefficients(
      Campaign terms, Regressors regressors, double shownPrice, double strength) {
    double scale = regressors.scale();
    double unvalued =
        (statedOr(terms, regressors.meanValuation()) - regressors.meanValuation()) / scale;
    double pull = (double) terms.influenceMicros() * strength / scale;
    Normal[] priors = new Normal[regressors.count()];
    // This deviation is of the logarithm. A guessed scale may be off by a factor of two, and a
    // stated one by less.
    priors[Regressors.PRICE] = new Normal(1, terms.valuationSpreadMicros() > 0 ? 0.5 : 0.8);
    // A stated influence may be off by half, and a small one must not rule out a large one.
    priors[Regressors.FRIENDS] =
        isInfluenceStated(terms)
            ? new Normal(pull, Math.max(pull / 2, LIKELY_PULL / 3))
            : new Normal(0, LIKELY_PULL);
    // A surprise over its variance is in log-odds already, and friends share at most all of a
    // taste.
    priors[Regressors.FRIENDS_SURPRISE] = new Normal(0, 1);
    // Shared taste must be as free to explain sales as influence is, or it would pass for
    // influence.
    priors[Regressors.SURPRISE_SUM] = new Normal(0, LIKELY_PULL);
    // Part of a taste lasts, so one who declined before is somewhat less keen.
    priors[Regressors.OWN_SURPRISE] = new Normal(0.3, 0.7);
    // The asked price counts an incentive's money, so being paid should add little of itself.
    priors[Regressors.PAID] = new Normal(0, 0.25);
    // The odds of a sale may be off tenfold. Widen that when the usual price is far from the prices
    // shown, or it would bias the price's coefficient.
    priors[Regressors.CONSTANT] =
        new Normal(
            (regressors.meanValuation() - regressors.usualPrice()) / scale,
            Math.hypot(2.5, 5 * regressors.ofPrice(shownPrice)));
    // Strangers may be nothing like the rest, so a bot that makes up ids moves this one alone.
    priors[Regressors.STRANGER] = new Normal(unvalued, 3);
    // Well connected customers may value it a little more, which would look like influence.
    priors[Regressors.TIES] = new Normal(0, 0.1);
    // Stated valuations are taken at their word, though their differences may be off by half.
    priors[Regressors.VALUATION] = new Normal(1, 0.5);
    // Known customers with no valuation may differ from those with one, but less than strangers.
    priors[Regressors.NO_VALUATION] = new Normal(unvalued, 1.5);
    // Few traits do more than double the odds. Levels differ more than a number's one deviation.
    for (int at = 0; at < regressors.traits().size(); at++) {
      priors[Regressors.FIRST_TRAIT + at] =
          new Normal(0, regressors.traits().get(at).level() == null ? 0.5 : 0.7);
    }
    return List.of(priors);
  }

  /** A stated dilution wins where views cannot tell. With none, the middle is the least wrong. */
  public static double oddsOfDilution(Campaign terms, long dilutionMicros) {
    if (terms.dilutionMicros() != 0 || isInfluenceStated(terms)) {
      return dilutionMicros == terms.dilutionMicros() ? 10 : 1;
    }
    return dilutionMicros == Micros.ONE / 2 ? 1.1 : 1;
  }

  /** The default influence cannot be told from a stated one, so it counts as unstated. */
  public static boolean isInfluenceStated(Campaign terms) {
    return terms.influenceMicros() != Micros.ONE;
  }

  /** If sales ignore the price, the spread is still no more than a hundred times that price. */
  public static double largestScale(Regressors regressors) {
    return Logistic.scaleOf(100 * (regressors.usualPrice() + regressors.scale()));
  }

  /**
   * How far prices are moved in order to learn.
   *
   * @param doubt the deviation of the price's coefficient, as a share of its mean
   */
  public static double nudgeSize(Campaign terms, double guessedScale, double scale, double doubt) {
    // A nudge costs as its square, so it is capped. Some variation must stay, or the fit goes blind
    // as old views are dropped.
    double most = 0.3;
    double share = Math.max(0.04, Math.min(1.5 * doubt, most));
    // A wild estimate of the scale must not make wild prices. But while the doubt is large, a nudge
    // has to reach the next step.
    double step = (double) Objects.requireNonNullElse(terms.priceStepMicros(), 0L);
    return Math.max(share * Math.min(scale, 2 * guessedScale), step / 2 * share / most);
  }

  /** A price near or below the cost says nothing of the spread, so a tenth of it is the least. */
  private static double margin(Campaign terms, double usualPrice) {
    return Math.max(usualPrice - (double) terms.costMicros(), 0.1 * usualPrice);
  }

  private static double statedOr(Campaign terms, double guess) {
    Long stated = terms.defaultValuationMicros();
    return stated == null ? guess : (double) stated;
  }
}
