package dev.ripple.cli.report;

import dev.ripple.pricing.Campaign;
import dev.ripple.simulation.Assumptions;
import dev.ripple.simulation.Policy;
import dev.ripple.simulation.PolicyComparison;
import dev.ripple.simulation.PolicyResult;
import dev.ripple.simulation.Population;
import dev.ripple.simulation.Spread;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The words and figures that the table and the page share. */
final class Summary {
  static final List<String> HEADINGS =
      List.of(
          "policy", "planned", "realised", "worst run", "best run", "buyers", "incentive spend");

  private final PolicyComparison comparison;
  private final Campaign campaign;
  private final Numerals figures;

  Summary(PolicyComparison comparison) {
    this.comparison = comparison;
    campaign = comparison.population().campaign();
    figures = new Numerals(comparison);
  }

  /** One cell for each of {@link #HEADINGS}. */
  List<String> cells(PolicyResult result) {
    Spread realised = result.realised();
    return List.of(
        result.policy().label() + (result.policy() == Policy.of(campaign) ? " *" : ""),
        figures.money(result.planned()),
        figures.money(realised),
        figures.money(realised.least()),
        figures.money(realised.most()),
        Numerals.count(result.buyers()),
        figures.money(result.incentiveSpend()));
  }

  String legend() {
    boolean marked =
        comparison.results().stream().anyMatch(result -> result.policy() == Policy.of(campaign));
    return "Profit and spend in "
        + campaign.currency()
        + ": mean ± standard deviation over the runs."
        + (marked ? " * The campaign's own policy." : "");
  }

  String verdict() {
    List<PolicyResult> best = comparison.best();
    return "Most realised profit: "
        + best.stream().map(one -> one.policy().label()).collect(Collectors.joining(" and "))
        + ", with "
        + figures.money(best.get(0).realised().mean())
        + " "
        + campaign.currency()
        + " on average.";
  }

  /** What was assumed, as names and values. */
  Map<String, String> assumptions() {
    Assumptions assumed = comparison.assumptions();
    Population market = comparison.population();
    Map<String, String> lines = new LinkedHashMap<>();
    lines.put(
        "Market",
        "%s open customers, %s owners, %s ties"
            .formatted(
                Numerals.count(market.openCustomers()),
                Numerals.count(market.owners()),
                Numerals.count(market.tieCount())));
    lines.put(
        "Customers", assumed.trust().label() + ", " + counted(assumed.visits(), "visit") + " each");
    lines.put(
        "Reviews",
        "%s of buyers review unpaid, %s of paid influencers default"
            .formatted(
                Numerals.percent(assumed.reviewShare()), Numerals.percent(assumed.defaultShare())));
    lines.put(
        "Estimates",
        "%s noise in valuations, %s in strengths, lowered by a margin of %s"
            .formatted(
                Numerals.percent(assumed.valuationNoise()),
                Numerals.percent(assumed.strengthNoise()),
                Numerals.percent(assumed.margin())));
    lines.put("Runs", assumed.runs() + ", from seed " + assumed.seed());
    return lines;
  }

  private static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
