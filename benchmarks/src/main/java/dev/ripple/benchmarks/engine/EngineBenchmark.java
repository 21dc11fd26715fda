package dev.ripple.benchmarks.engine;

import dev.ripple.benchmarks.Markets;
import dev.ripple.benchmarks.Measurements;
import dev.ripple.benchmarks.UpdateMix;
import dev.ripple.input.file.Scenario;
import dev.ripple.input.row.CampaignEdit;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignBuilder;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.exact.relaxation.Multipliers;
import dev.ripple.pricing.exact.relaxation.Relaxation;
import dev.ripple.pricing.exact.table.ChoiceTable;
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
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Updates and cold solves, each beside one {@code MaxFlow} solve of the same market. */
@Command(
    name = "engine",
    description = "Time updates and cold solves against OR-Tools, under both timings.")
public final class EngineBenchmark implements Runnable {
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

  @Option(
      names = "--check-only",
      description = "Compare the answers in one round, with no warm-up. Its times mean little.")
  private boolean checkOnly;

  @Option(names = "--seed", description = "Of the update mix. Default: 1.")
  private long seed = 1;

  @Option(names = "--full-mix", description = "Add claims, refunds and groups to the updates.")
  private boolean fullMix;

  @Option(
      names = "--spread",
      description =
          "Give the campaign this valuationSpread and sequential timing, and time the solver for uncertain valuations.")
  private double spread;

  @Option(
      names = "--actions",
      description =
          "Give the campaign incentives for these actions, as in post:0.4:0.5|review:1:1.")
  private @Nullable String actions;

  @Override
  public void run() {
    Scenario scenario = Scenario.read(folder);
    String productId = product == null ? usualProduct(scenario) : scenario.oneLiveProduct(product);
    List<Event> events =
        Markets.withTerms(scenario.eventsFor(List.of(productId)), this::withActions);
    List<Event> updates =
        fullMix ? UpdateMix.full(events, productId, seed) : UpdateMix.of(events, productId, seed);
    if (spread > 0) {
      List<Event> uncertain =
          Markets.withTerms(
              events,
              terms ->
                  terms
                      .valuationSpreadMicros(Micros.of("--spread", spread))
                      .timing(Campaign.Timing.SEQUENTIAL));
      Measurements figures =
          new Measurements()
              .add("productId", productId)
              .add("spread", spread)
              .add("updates", updates.size());
      UncertainBenchmark.measure(uncertain, productId, updates, figures);
      Footprint.measure(uncertain, productId, figures);
      figures.print();
      return;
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
    // Last, as OR-Tools frees an LP's objects late, which would falsify a footprint.
    if (lp) {
      timeLps(CutProblem.of(events, productId), figures);
    }
    figures.print();
  }

  private CampaignBuilder withActions(CampaignBuilder terms) {
    if (actions == null) {
      return terms;
    }
    CampaignEdit edit = new CampaignEdit();
    edit.set("incentives", "true");
    edit.set("actions", actions);
    return edit
        .applyTo(terms.build(), terms.productId(), terms.time())
        .orElseThrow(() -> new IllegalArgumentException(edit.faults().toString()))
        .toBuilder();
  }

  private Measurements measure(
      List<Event> stated, String productId, List<Event> updates, Campaign.Timing timing) {
    List<Event> events = Markets.withTerms(stated, terms -> terms.timing(timing));
    CutProblem problem = CutProblem.of(events, productId);
    Measurements figures =
        new Measurements()
            .add("productId", productId)
            .add("timing", word(timing))
            .add("openCustomers", problem.market.openCustomers())
            .add("mix", fullMix ? "full" : "basic")
            .add("updates", updates.size());
    timeUpdates(problem, events, updates, figures);
    timeColdSolves(problem, checkOnly ? 1 : 2 * ROUNDS + 1, figures);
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

  private void timeUpdates(
      CutProblem problem, List<Event> events, List<Event> updates, Measurements figures) {
    String productId = problem.market.terms().productId();
    Deadline warmUp = Deadline.after(Duration.ofSeconds(10));
    int warmUps =
        checkOnly ? 0 : Math.min(MOST_WARM_UP_ROUNDS, 1 + WARM_UP_UPDATES / updates.size());
    for (int round = 0; round < warmUps && !warmUp.passed(); round++) {
      new TimedPricer(events, productId).time(updates, new Measurements());
    }
    List<Event> all = Stream.concat(events.stream(), updates.stream()).toList();
    MaxFlowBaseline after = MaxFlowBaseline.solve(CutProblem.of(all, productId));
    for (int round = 0; round < (checkOnly ? 1 : ROUNDS); round++) {
      MaxFlowBaseline before = MaxFlowBaseline.solve(problem);
      figures
          .sample("maxFlowMs", MaxFlowBaseline.solveUntuned(problem).millis())
          .sample("tunedMaxFlowMs", before.millis());
      TimedPricer replay = new TimedPricer(events, productId);
      before.check(replay);
      // Or the garbage of loading and checking would be collected on the updates' time.
      Measurements.heapInUse();
      replay.time(updates, figures);
      figures.add("checked", after.check(replay)).add("gapAfterUpdates", replay.status().gap());
    }
    figures.add("influencersByAction", influencersByAction(after.table()));
    figures.add(
        "updateSpeedup",
        1e3 * figures.median("tunedMaxFlowMs") / figures.median("meanUpdateMicros"));
  }

  private static String influencersByAction(ChoiceTable table) {
    Market market = table.market();
    return Arrays.stream(market.open())
        .boxed()
        .flatMap(customer -> Stream.ofNullable(market.actionOrder().name(table.choice(customer))))
        .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()))
        .toString();
  }

  static void timeColdSolves(CutProblem problem, int rounds, Measurements figures) {
    double[] baselines = new double[rounds];

    for (int round = 0; round < rounds; round++) {
      MaxFlowBaseline baseline = MaxFlowBaseline.solve(problem);
      baselines[round] = baseline.millis();

      // Or the garbage of laying out the baseline's arcs would be collected on the cut's time.
      Measurements.heapInUse();
      long start = System.nanoTime();
      Relaxation cut = new Relaxation(Rules.widest(problem.market), new Multipliers());
      cut.repair(Deadline.never());
      figures.sample("coldMs", (double) (System.nanoTime() - start) / 1e6);
      if (baseline.isTheAnswer() && cut.bound(Allowance.UNLIMITED) != baseline.optimum()) {
        throw new IllegalStateException("the cold solve differs from MaxFlow's");
      }
    }
    figures.add("coldSpeedup", Measurements.percentile(baselines, 50) / figures.median("coldMs"));
  }

  private static void timeLps(CutProblem problem, Measurements figures) {
    long optimum = MaxFlowBaseline.solve(problem).optimum();
    double fastest = Double.POSITIVE_INFINITY;
    for (String solver : LpBaseline.SOLVERS) {
      double millis = LpBaseline.time(problem, solver, optimum) / 1e6;
      figures.add(solver.toLowerCase(Locale.ROOT) + "Ms", millis);
      fastest = Math.min(fastest, millis);
    }
    figures.add("lpSpeedup", fastest / figures.median("coldMs"));
  }

  private static void timeHubPurchase(
      CutProblem problem, List<Event> events, Measurements figures) {
    Market market = problem.market;
    PairRows links = market.graph().links();
    int hub =
        Arrays.stream(market.open()).boxed().max(Comparator.comparingInt(links::end)).orElseThrow();
    String productId = market.terms().productId();
    long time = events.stream().mapToLong(Event::time).max().orElseThrow() + 1;
    Event purchase =
        new Purchase(time, productId, market.graph().id(hub), "hub", null, 0, null, false);
    Measurements alone = new Measurements();
    new TimedPricer(events, productId).time(List.of(purchase), alone);
    figures
        .add("hubFriends", (links.end(hub) - SocialGraph.FIRST_NEIGHBOUR) / 2)
        .add("hubPurchaseMicros", alone.median("meanUpdateMicros"))
        .add("hubPurchaseOffers", (long) alone.median("offersPerUpdate"));
  }
}
