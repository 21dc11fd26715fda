package dev.ripple.benchmarks.demand;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.CampaignBuilder;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Report;
import dev.ripple.simulation.OrdinaryShop;
import dev.ripple.simulation.ShopRun;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Checks the measured lift, excluded traits and budgets in the made-up shop with bargain hunters.
 */
@Command(
    name = "launch",
    description = "Sell beside a control group, with traits excluded, and on a budget.")
public final class LaunchBenchmark implements Runnable {
  private static final long CONTROL = 3 * Micros.ONE / 10;

  /** What is checked. */
  enum Check {
    /** How often the measured lift holds the truth. */
    CONTROL,
    /** How often it is clear, though everyone pays the list price. */
    ALIKE,
    /** What hunters and others are offered without the traits that tell them apart. */
    EXCLUDED,
    /** What is spent, and kept of the lift, on half of the discounts that each product gives. */
    BUDGET
  }

  @Mixin private Seeds seeds = new Seeds(20);

  @Option(names = "--check", split = ",", description = "Only these: ${COMPLETION-CANDIDATES}.")
  private List<Check> checks = List.of();

  @Override
  public void run() {
    for (Check check : checks.isEmpty() ? List.of(Check.values()) : checks) {
      Measurements figures = new Measurements().add("check", check.name()).add("runs", seeds.runs);
      switch (check) {
        case CONTROL -> measure(figures, play(terms -> terms.controlMicros(CONTROL)));
        case ALIKE -> measure(figures, play(terms -> terms.controlMicros(CONTROL).learn(false)));
        case EXCLUDED ->
            compareDiscounts(
                figures, play(terms -> terms.excludedTraits(List.of("channel", "couponsUsed"))));
        case BUDGET -> halveBudgets(figures);
      }
      figures.print();
    }
  }

  private List<ShopRun> play(UnaryOperator<CampaignBuilder> terms) {
    return play((run, campaign) -> terms.apply(campaign));
  }

  private List<ShopRun> play(BiFunction<Integer, CampaignBuilder, CampaignBuilder> termsByRun) {
    return IntStream.range(0, seeds.runs)
        .parallel()
        .mapToObj(
            run ->
                ShopRun.play(
                    new OrdinaryShop(OrdinaryShop.Kind.HUNTERS, seeds.first + run),
                    terms -> termsByRun.apply(run, terms)))
        .toList();
  }

  private void halveBudgets(Measurements figures) {
    List<ShopRun> free = play(terms -> terms);
    List<ShopRun> capped =
        play(
            (run, terms) ->
                terms
                    .endsAt(ShopRun.END)
                    .discountBudgetMicros(
                        free.get(run).reports().stream()
                            .filter(report -> report.productId().equals(terms.productId()))
                            .mapToLong(report -> report.discountsMicros() / 2)
                            .sum()));
    ToDoubleFunction<ShopRun> spent = run -> (double) run.report().discountsMicros();
    ToDoubleFunction<ShopRun> lift = run -> run.profit() - run.listProfit();
    figures
        .add("spentOfBudget", 2 * mean(capped, spent) / mean(free, spent))
        .add("keptOfLift", mean(capped, lift) / mean(free, lift));
  }

  private static void measure(Measurements figures, List<ShopRun> played) {
    figures
        .add("heldTruth", played.stream().filter(ShopRun::measuredLiftHoldsTruth).count())
        .add("clear", played.stream().filter(run -> measured(run).isClear()).count())
        .add("meanTrueLift", mean(played, run -> run.profit() - run.listProfit()))
        .add("meanMeasuredLift", mean(played, run -> (double) measured(run).micros() / Micros.ONE))
        .add(
            "meanHalfWidth",
            mean(
                played,
                run -> (double) (measured(run).highMicros() - measured(run).micros()) / Micros.ONE))
        .add(
            "warned",
            played.stream()
                .filter(
                    run ->
                        run.report().notes().stream().anyMatch(note -> note.startsWith("Warning")))
                .count());
  }

  private static void compareDiscounts(Measurements figures, List<ShopRun> played) {
    figures
        .add("huntersPercentOff", 100 * mean(played, ShopRun::huntersDiscount))
        .add("othersPercentOff", 100 * mean(played, ShopRun::othersDiscount))
        .add(
            "widestGap",
            played.stream()
                .mapToDouble(run -> 100 * Math.abs(run.huntersDiscount() - run.othersDiscount()))
                .max()
                .orElseThrow())
        .add("score", mean(played, ShopRun::profit) / mean(played, ShopRun::listProfit));
  }

  private static Report.Estimate measured(ShopRun run) {
    return Objects.requireNonNull(run.report().measuredLift());
  }

  private static double mean(List<ShopRun> played, ToDoubleFunction<ShopRun> figure) {
    return played.stream().mapToDouble(figure).average().orElseThrow();
  }
}
