package dev.ripple.benchmarks.demand;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Report;
import dev.ripple.simulation.GrocerRun;
import dev.ripple.simulation.GrocerRun.SignIn;
import dev.ripple.simulation.OrdinaryShop;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Checks {@code repurchaseAfter} and {@code visitorId} in a made-up grocer's shop. */
@Command(
    name = "orders",
    description = "Sell to customers who order again, or who sign in only at checkout.")
public final class OrdersBenchmark implements Runnable {
  /** What is checked. */
  enum Check {
    /** What the term earns, and how often the lift holds the truth. */
    REPEATS,
    /** How often the measured lift does, with three in ten held out. */
    CONTROL,
    /** How far the learned prices are from those with full ids. */
    GUESTS
  }

  @Mixin private Seeds seeds = new Seeds(20);

  @Option(names = "--customers", description = "Each gives two views a week. Default: 2000.")
  private int customers = 2000;

  @Option(names = "--shop", description = "${COMPLETION-CANDIDATES}. Default: HUNTERS.")
  private OrdinaryShop.Kind kind = OrdinaryShop.Kind.HUNTERS;

  @Option(names = "--check", split = ",", description = "Only these: ${COMPLETION-CANDIDATES}.")
  private List<Check> checks = List.of();

  @Override
  public void run() {
    for (Check check : checks.isEmpty() ? List.of(Check.values()) : checks) {
      Map<String, Double> sums = new LinkedHashMap<>();
      for (long seed : seeds.all().toArray()) {
        OrdinaryShop shop = OrdinaryShop.grocer(kind, seed, customers);
        Map<String, Double> figures = new LinkedHashMap<>();
        switch (check) {
          case REPEATS -> repeats(shop, figures);
          case CONTROL -> control(shop, figures);
          case GUESTS -> guests(shop, figures);
        }
        figures.forEach((name, figure) -> sums.merge(name, figure, Double::sum));
      }
      Measurements means = new Measurements().add("check", check.name()).add("runs", seeds.runs);
      sums.forEach((name, sum) -> means.add(name, sum / seeds.runs));
      means.print();
    }
  }

  private static void repeats(OrdinaryShop shop, Map<String, Double> figures) {
    GrocerRun with = new GrocerRun(shop, GrocerRun.LASTS, 0, SignIn.ALWAYS);
    GrocerRun without = new GrocerRun(shop, null, 0, SignIn.ALWAYS);
    figures.put("score", with.score());
    figures.put("scoreWithout", without.score());
    figures.put("earnedMore", with.score() > without.score() ? 1.0 : 0);
    judge(with, with.report().lift(), figures);
  }

  private static void control(OrdinaryShop shop, Map<String, Double> figures) {
    GrocerRun run = new GrocerRun(shop, GrocerRun.LASTS, 3 * Micros.ONE / 10, SignIn.ALWAYS);
    judge(run, run.report().measuredLift(), figures);
  }

  private static void guests(OrdinaryShop shop, Map<String, Double> figures) {
    GrocerRun full = new GrocerRun(shop, GrocerRun.LASTS, 0, SignIn.ALWAYS);
    for (SignIn signIn : List.of(SignIn.AT_CHECKOUT, SignIn.AT_CHECKOUT_UNNAMED)) {
      GrocerRun run = new GrocerRun(shop, GrocerRun.LASTS, 0, signIn);
      double[] gaps = run.pricesOver(full);
      String name = signIn == SignIn.AT_CHECKOUT ? "named" : "unnamed";
      figures.put(name + "PercentAbove", 100 * Arrays.stream(gaps).average().orElseThrow());
      figures.put(
          name + "PercentApart", 100 * Arrays.stream(gaps).map(Math::abs).average().orElseThrow());
      figures.put(name + "Score", run.score());
      figures.put(name + "HeldTruth", run.holdsTruth(run.report().lift()) ? 1.0 : 0);
    }
  }

  private static void judge(
      GrocerRun run, Report.@Nullable Estimate lift, Map<String, Double> figures) {
    Report.Estimate stated = Objects.requireNonNull(lift);
    figures.put("heldTruth", run.holdsTruth(stated) ? 1.0 : 0);
    figures.put("trueLift", run.trueLift());
    figures.put("reportedLift", (double) stated.micros() / Micros.ONE);
    figures.put("halfWidth", (double) (stated.highMicros() - stated.lowMicros()) / 2 / Micros.ONE);
  }
}
