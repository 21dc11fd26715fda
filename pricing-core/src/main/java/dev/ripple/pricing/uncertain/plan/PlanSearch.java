package dev.ripple.pricing.uncertain.plan;

import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.uncertain.model.Expectations;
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
      Expectations expectations,
      Allowance allowance,
      PublishedPrices published,
      Deadline deadline) {
    TrialPlan plan = new TrialPlan(snapshot, expectations, allowance, deadline);
    Result result = search(plan, published.posted);
    Solution best =
        allowance.isLimited()
            ? GrantsOut.keep(plan, result.solution(), published.incentives)
            : result.solution();
    if (result.solution().rounds() > PricePlan.FREE_ROUNDS
        && snapshot.terms().incentives()
        && !plan.sequential) {
      // Choices of whom to pay have chased each other, and may have stopped anywhere.
      TrialPlan unpaid = new TrialPlan(snapshot, expectations, new Allowance(0, 0), deadline);
      return new Result(best.better(search(unpaid, published.posted).solution()), true);
    }
    return new Result(best, result.delicate());
  }

  private static Result search(TrialPlan plan, Map<String, Long> publishedPrices) {
    if (plan.posted.apply()) {
      return new Result(withPostedPrices(plan, publishedPrices), true);
    }
    Solution low = fromOneEnd(plan, false);
    Solution high = fromOneEnd(plan, true);
    boolean differ = Math.abs(high.profit() - low.profit()) > SAME_PROFIT * Math.abs(high.profit());
    return new Result(
        low.better(high),
        differ
            || Math.max(low.rounds(), high.rounds()) > PricePlan.FREE_ROUNDS
            || plan.board.allowance.isLimited());
  }

  private static Solution fromOneEnd(TrialPlan plan, boolean everyoneBuys) {
    plan.startFrom(plan.open, everyoneBuys);
    Solution rested = plan.rest();
    return plan.board.allowance.isLimited() ? new GrantSearch(plan).improve(rested) : rested;
  }

  private static Solution withPostedPrices(TrialPlan plan, Map<String, Long> publishedPrices) {
    PostedPriceSearch prices = new PostedPriceSearch(plan, plan.rest());
    Solution best = prices.run();
    for (int round = 0; round < 2 && plan.board.allowance.isLimited(); round++) {
      prices = new PostedPriceSearch(plan, new GrantSearch(plan).improve(best));
      best = prices.run();
    }
    return prices.orKeep(publishedPrices);
  }
}
