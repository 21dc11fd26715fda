package dev.ripple.benchmarks.engine;

import dev.ripple.benchmarks.Measurements;
import dev.ripple.benchmarks.UpdateMix;
import dev.ripple.input.file.Scenario;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.exact.relaxation.Multipliers;
import dev.ripple.pricing.exact.relaxation.Relaxation;
import dev.ripple.pricing.graph.PairRows;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.market.Allowance;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Rules;
import dev.ripple.pricing.work.Deadline;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Updates and cold solves, each beside one {@code MaxFlow} solve of the same market. */
@Command(
    name = "engine",
    description = "Time updates and cold solves against OR-Tools, under both timings.")
public final class EngineBenchmark implements Callable<Integer> {
  private static final int ROUNDS = 5;

  /** Updates before any is timed, so that the code is compiled even on a small graph. */
  private static final int WARM_UP_UPDATES = 100_000;

  private static final int MOST_WARM_UP_ROUNDS = 40;

  @Parameters(paramLabel = "DIR", description = "A scenario folder.")
  private Path folder;

  @Option(
      names = "--product",
      description = "The campaign to measure. Default: plain, or else the first personalised one.")
  private @Nullable String product;

  @Option(names = "--lp", description = "Also time the paper's LP in GLOP, PDLP and HiGHS.")
  private boolean lp;

  @Option(names = "--seed", description = "Of the update mix. Default: 1.")
  private long seed = 1;

  @Option(names = "--full-mix", description = "Add claims, refunds and groups to the updates.")
  private boolean fullMix;

  @Option(
      names = "--spread",
      description =
          "Give the campaign this valuationSpread and sequential timing, and time the solver for uncertain valuations.")
  private double spread;

  @Override
  public Integer call() {
    Scenario scenario = Scenario.read(folder);
    String productId = product == null ? usualProduct(scenario) : scenario.oneLiveProduct(product);
    List<Event> events = scenario.eventsFor(List.of(productId));
    List<Event> updates =
        fullMix ? UpdateMix.full(events, productId, seed) : UpdateMix.of(events, productId, seed);
    if (spread > 0) {
      List<Event> uncertain = UncertainBenchmark.withSpread(events, Micros.of("--spread", spread));
      Measurements figures =
          new Measurements()
              .add("productId", productId)
              .add("spread", spread)
              .add("updates", updates.size());
      UncertainBenchmark.measure(uncertain, productId, updates, figures);
      Footprint.measure(uncertain, productId, figures);
      figures.print();
      return 0;
    }
    Campaign.Timing own =
        scenario.liveCampaigns().stream()
            .filter(terms -> terms.productId().equals(productId))
            .findFirst()
            .orElseThrow()
            .timing();
    Measurements figures = measure(events, productId, updates, own);
    for (Campaign.Timing other : Campaign.Timing.values()) {
      if (other != own) {
        figures.add(word(other), measure(events, productId, updates, other));
      }
    }
    figures.print();
    return 0;
  }

  private Measurements measure(
      List<Event> stated, String productId, List<Event> updates, Campaign.Timing timing) {
    List<Event> events =
        stated.stream()
            .map(
                event ->
                    event instanceof Campaign terms
                        ? terms.toBuilder().timing(timing).build()
                        : event)
            .toList();
    CutProblem problem = CutProblem.of(events, productId);
    Measurements figures =
        new Measurements()
            .add("productId", productId)
            .add("timing", word(timing))
            .add("openCustomers", problem.market.openCustomers())
            .add("mix", fullMix ? "full" : "basic")
            .add("updates", updates.size());
    timeUpdates(problem, events, updates, figures);
    timeColdSolves(problem, figures);
    timeHubPurchase(problem, events, figures);
    Footprint.measure(events, productId, figures);
    return figures;
  }

  private static String word(Campaign.Timing timing) {
    return timing.name().toLowerCase(Locale.ROOT);
  }

  private static String usualProduct(Scenario scenario) {
    return scenario.liveCampaigns().stream()
        .filter(terms -> terms.strategy() == Campaign.Strategy.PERSONALISED)
        .min(
            Comparator.comparing((Campaign terms) -> !terms.productId().equals("plain"))
                .thenComparing(terms -> terms.listPriceMicros() != null)
                .thenComparing(Campaign::incentives))
        .orElseThrow(() -> new IllegalArgumentException("no campaign is personalised"))
        .productId();
  }

  private static void timeUpdates(
      CutProblem problem, List<Event> events, List<Event> updates, Measurements figures) {
    String productId = problem.market.terms().productId();
    Deadline warmUp = Deadline.after(Duration.ofSeconds(10));
    int warmUps = Math.min(MOST_WARM_UP_ROUNDS, 1 + WARM_UP_UPDATES / updates.size());
    for (int round = 0; round < warmUps && !warmUp.passed(); round++) {
      new TimedPricer(events, productId).time(updates);
    }
    List<Event> all = Stream.concat(events.stream(), updates.stream()).toList();
    MaxFlowBaseline after = MaxFlowBaseline.solve(CutProblem.of(all, productId));
    double[] baselines = new double[ROUNDS];
    double[] untuned = new double[ROUNDS];
    double[] means = new double[ROUNDS];
    double[] p99s = new double[ROUNDS];
    double[] worsts = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      MaxFlowBaseline before = MaxFlowBaseline.solve(problem);
      baselines[round] = (double) before.nanos();
      untuned[round] = (double) MaxFlowBaseline.solveUntuned(problem).nanos();
      TimedPricer replay = new TimedPricer(events, productId);
      replay.outcome().checkAgainst(before);
      // Or the garbage of loading and checking would be collected on the updates' time.
      Footprint.heapInUse();
      long[] nanos = replay.time(updates);
      means[round] = Arrays.stream(nanos).average().orElseThrow();
      p99s[round] = (double) nanos[(int) (nanos.length * 0.99)];
      worsts[round] = (double) nanos[nanos.length - 1];
      figures
          .add("checked", replay.outcome().checkAgainst(after))
          .add("gapAfterUpdates", replay.status().gap())
          .add("offersPerUpdate", (double) replay.reported() / updates.size());
    }
    figures
        .add("maxFlowMs", Measurements.median(untuned) / 1e6)
        .add("tunedMaxFlowMs", Measurements.median(baselines) / 1e6)
        .add("meanUpdateMicros", Measurements.median(means) / 1e3)
        .add("p99UpdateMicros", Measurements.median(p99s) / 1e3)
        .add("worstUpdateMicros", Measurements.median(worsts) / 1e3)
        .add("updateSpeedup", Measurements.median(baselines) / Measurements.median(means));
  }

  private void timeColdSolves(CutProblem problem, Measurements figures) {
    double[] baselines = new double[2 * ROUNDS + 1];
    double[] colds = new double[baselines.length];
    long optimum = 0;
    for (int round = 0; round < colds.length; round++) {
      MaxFlowBaseline baseline = MaxFlowBaseline.solve(problem);
      baselines[round] = (double) baseline.nanos();
      optimum = baseline.optimum();
      // Or the garbage of laying out the baseline's arcs would be collected on the cut's time.
      Footprint.heapInUse();
      long start = System.nanoTime();
      Relaxation cut = new Relaxation(Rules.widest(problem.market), new Multipliers());
      cut.repair(Deadline.never());
      colds[round] = (double) (System.nanoTime() - start);
      if (baseline.isTheAnswer() && cut.bound(Allowance.UNLIMITED) != optimum) {
        throw new IllegalStateException("the cold solve differs from MaxFlow's");
      }
    }
    double cold = Measurements.median(colds);
    figures.add("coldMs", cold / 1e6).add("coldSpeedup", Measurements.median(baselines) / cold);
    if (lp) {
      double fastest = Double.POSITIVE_INFINITY;
      for (String solver : LpBaseline.SOLVERS) {
        double nanos = LpBaseline.time(problem, solver, optimum);
        figures.add(solver.toLowerCase(Locale.ROOT) + "Ms", nanos / 1e6);
        fastest = Math.min(fastest, nanos);
      }
      figures.add("lpSpeedup", fastest / cold);
    }
  }

  private static void timeHubPurchase(
      CutProblem problem, List<Event> events, Measurements figures) {
    Market market = problem.market;
    PairRows links = market.graph().links();
    int hub =
        Arrays.stream(market.open()).boxed().max(Comparator.comparingInt(links::end)).orElseThrow();
    String productId = market.terms().productId();
    long time = events.stream().mapToLong(Event::time).max().orElseThrow() + 1;
    TimedPricer replay = new TimedPricer(events, productId);
    Event purchase =
        new Purchase(time, productId, market.graph().id(hub), "hub", null, 0, null, false);
    figures
        .add("hubFriends", (links.end(hub) - SocialGraph.FIRST_NEIGHBOUR) / 2)
        .add("hubPurchaseMicros", (double) replay.time(List.of(purchase))[0] / 1e3)
        .add("hubPurchaseOffers", replay.reported());
  }
}
