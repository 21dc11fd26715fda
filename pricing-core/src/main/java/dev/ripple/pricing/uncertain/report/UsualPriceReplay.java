package dev.ripple.pricing.uncertain.report;

import dev.ripple.pricing.uncertain.history.Buyer;
import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.history.Ownership;
import dev.ripple.pricing.uncertain.history.Visits;
import dev.ripple.pricing.uncertain.learning.Fit;
import dev.ripple.pricing.uncertain.learning.Habits;
import dev.ripple.pricing.uncertain.model.Regressors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Plays the same visits again at the usual price, through the fitted model. A held-out group cannot
 * measure this, because discounted customers sway those who are held out.
 *
 * <p>Each replay draws coefficients, and errors that agree with who did and did not buy. A customer
 * who bought, but would not have, goes on coming as often as those who declined did.
 */
final class UsualPriceReplay {
  private static final int FEWEST_REPLAYS = 24;
  private static final int MOST_REPLAYS = 200;

  /** The visits to replay in all, within those limits. */
  private static final int EFFORT = 2_000_000;

  private record Return(long time, int visit) {}

  private final Fit fit;
  private final History history;
  private final Visits visits;
  private final Habits habits;
  private final Draws draws;
  private final HiddenTastes tastes;
  private final long end;
  private final double returnRate;

  /** Those who bought, but not within the window of any view. */
  private final List<Buyer> unseenBuyers;

  UsualPriceReplay(Fit fit, Takings takings) {
    this.fit = fit;
    this.history = fit.history;
    this.visits = fit.visits;
    this.habits = new Habits(history, node -> true);
    this.draws = new Draws(fit.candidates);
    Draws.Draw likeliest = new Draws.Draw(fit.likeliest.reach(), fit.likeliest.posterior().mean());
    this.tastes = new HiddenTastes(history, visits, logOdds(likeliest), draws);
    this.end = visits.time[visits.inOrder[visits.count - 1]];
    this.returnRate = returnRate();

    this.unseenBuyers =
        history.buyers.values().stream()
            .filter(buyer -> takings.saleOf(buyer.customer()) < 0)
            .toList();
  }

  /** How many of the visitors would have bought: the mean and its standard deviation. */
  double[] sales() {
    int replays = Math.max(FEWEST_REPLAYS, Math.min(EFFORT / visits.count, MOST_REPLAYS));
    double[] sales =
        IntStream.range(0, replays).mapToDouble(replay -> replay(draws.next())).toArray();
    double mean = Arrays.stream(sales).average().orElseThrow();
    return new double[] {
      mean,
      Math.sqrt(Arrays.stream(sales).map(one -> (one - mean) * (one - mean)).sum() / (replays - 1))
    };
  }

  private int replay(Draws.Draw draw) {
    double[] logOdds = logOdds(draw);
    tastes.draw(logOdds);
    Ownership owners = new Ownership(history);
    // A purchase that followed no view owed nothing to a price, and is made either way.
    unseenBuyers.forEach(owners::add);
    PriorityQueue<Return> returns = new PriorityQueue<>(Comparator.comparingLong(Return::time));
    BitSet bought = new BitSet();
    unseenBuyers.forEach(buyer -> bought.set(buyer.customer()));
    for (int next = 0; next < visits.count || !returns.isEmpty(); ) {
      boolean real =
          next < visits.count
              && (returns.isEmpty()
                  || visits.time[visits.inOrder[next]] <= returns.element().time());
      int visit = real ? visits.inOrder[next++] : returns.element().visit();
      long time = real ? visits.time[visit] : returns.remove().time();
      int customer = visits.customer[visit];
      if (bought.get(customer)) {
        continue;
      }
      owners.advanceTo(time);
      double error = real ? tastes.error(visit) : tastes.errorAtAnother(customer);
      if (logOdds[visit] + changeAtUsualPrice(draw, visit, owners) + error > 0) {
        bought.set(customer);
        addOwner(owners, visit, time);
      } else if (visits.sold[visit]) {
        double again = (double) time + draws.random.nextExponential() / returnRate;
        if (again <= (double) end) {
          returns.add(new Return((long) again, visit));
        }
      }
    }
    return bought.cardinality() - unseenBuyers.size();
  }

  private double changeAtUsualPrice(Draws.Draw draw, int visit, Ownership owners) {
    int customer = visits.customer[visit];
    double friends =
        draw.reach().regressor(customer, owners.fromTies(customer), owners.fromGroups(customer));
    return draw.coefficients()[Regressors.FRIENDS]
            * (friends - fit.design.friends(visit, draw.reach()))
        - draw.coefficients()[Regressors.PRICE] * fit.design.get(visit, Regressors.PRICE)
        - draw.coefficients()[Regressors.PAID] * fit.design.get(visit, Regressors.PAID);
  }

  /** One who really bought unpaid reviews as they really did. Others review as unpaid buyers do. */
  private void addOwner(Ownership owners, int visit, long time) {
    int customer = visits.customer[visit];
    Buyer real = history.buyers.get(customer);

    if (real != null && real.incentive() == 0) {
      long shift = time - (visits.sold[visit] ? visits.time[visit] : real.boughtAt());
      owners.add(
          customer,
          real.boughtAt() + shift,
          real.hasReviewed() ? real.reviewedAt() + shift : Buyer.NEVER,
          real.reviewFactor());
    } else {
      owners.add(
          customer,
          time,
          draws.random.nextDouble() < habits.unpaidShare ? time : Buyer.NEVER,
          habits.reviewFactor);
    }
  }

  /** The customer's own surprise stands for their taste, which the replay draws instead. */
  private double[] logOdds(Draws.Draw draw) {
    double[] coefficients = draw.coefficients().clone();
    coefficients[Regressors.OWN_SURPRISE] = 0;
    coefficients[Regressors.FRIENDS] = 0;
    double[] logOdds = fit.design.logOdds(coefficients);
    double pull = draw.coefficients()[Regressors.FRIENDS];
    Arrays.setAll(
        logOdds, visit -> logOdds[visit] + pull * fit.design.friends(visit, draw.reach()));
    return logOdds;
  }

  /** Further visits for each millisecond that a visitor stayed open after their first. */
  private double returnRate() {
    double open = 0;
    double returns = 0;
    for (int visitor = 0; visitor < visits.visitors.length; visitor++) {
      int first = visits.first[visitor];
      int last = visits.first[visitor + 1] - 1;
      long until =
          visits.sold[last]
              ? visits.time[last]
              : Math.min(end, history.boughtAt(visits.visitors[visitor]));
      open += (double) (until - visits.time[first]);
      returns += (last - first) * (visits.weight[first] > 0 ? visits.weight[first] : 1);
    }
    return returns / Math.max(1, open);
  }
}
