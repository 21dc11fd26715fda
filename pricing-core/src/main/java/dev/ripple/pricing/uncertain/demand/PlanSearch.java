package dev.ripple.pricing.uncertain.demand;

import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.work.Deadline;
import java.util.Map;

/**
 * Finds a plan from scratch. There can be several, so it starts once from "everyone buys" and once
 * from "nobody buys", and keeps the better. The result does not depend on the order of events.
 */
public final class PlanSearch {
  /** Profits that differ by less than this share are taken to come from the same plan. */
  private static final double SAME_PROFIT = 1e-4;

  /**
   * What was found.
   *
   * @param delicate whether a small event could make a quite different plan the best one
   */
  public record Result(Solution solution, boolean delicate) {}

  private PlanSearch() {}

  /** Searches a market that nothing else changes. */
  public static Result run(
      Market snapshot,
      Expectations outlook,
      Allowance allowance,
      PublishedPrices published,
      Deadline deadline) {
    Trials trials = new Trials(snapshot, outlook, allowance, deadline);
    Result result = search(trials, published.postedPrices);
    Solution best =
        allowance.isLimited()
            ? GrantsOut.keep(trials, result.solution(), published.incentives)
            : result.solution();
    if (result.solution().rounds > PricePlan.FREE_ROUNDS
        && snapshot.terms().incentives()
        && !trials.plan.sequential) {
      // Choices of whom to pay have chased each other, and may have stopped anywhere.
      Trials unpaid = new Trials(snapshot, outlook, new Allowance(0, 0), deadline);
      return new Result(best.better(search(unpaid, published.postedPrices).solution()), true);
    }
    return new Result(best, result.delicate());
  }

  private static Result search(Trials trials, Map<String, Long> publishedPrices) {
    if (trials.plan.posted.apply()) {
      return new Result(withPostedPrices(trials, publishedPrices), true);
    }
    Solution low = fromOneEnd(trials, false);
    Solution high = fromOneEnd(trials, true);
    boolean differ = Math.abs(high.profit - low.profit) > SAME_PROFIT * Math.abs(high.profit);
    return new Result(
        low.better(high),
        differ
            || Math.max(low.rounds, high.rounds) > PricePlan.FREE_ROUNDS
            || trials.plan.board.allowance().isLimited());
  }

  private static Solution fromOneEnd(Trials trials, boolean everyoneBuys) {
    trials.startFrom(trials.open, everyoneBuys);
    Solution rested = trials.rest();
    return trials.plan.board.allowance().isLimited()
        ? new GrantSearch(trials).improve(rested)
        : rested;
  }

  private static Solution withPostedPrices(Trials trials, Map<String, Long> publishedPrices) {
    PostedPriceSearch prices = new PostedPriceSearch(trials, trials.rest());
    Solution best = prices.run();
    for (int round = 0; round < 2 && trials.plan.board.allowance().isLimited(); round++) {
      prices = new PostedPriceSearch(trials, new GrantSearch(trials).improve(best));
      best = prices.run();
    }
    return prices.orKeep(publishedPrices);
  }
}
