package dev.ripple.cli.report;

import dev.ripple.simulation.PolicyComparison;
import dev.ripple.simulation.PolicyResult;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** A comparison as one page, which runs no script and loads nothing. */
public final class HtmlReport {
  private HtmlReport() {}

  public static String of(PolicyComparison comparison) {
    Summary summary = new Summary(comparison);
    String title = "Pricing policies for " + comparison.population().campaign().productId();
    Markup page = new Markup();
    page.add(
        """
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%s</title>
        <style>%s</style>
        </head>
        <body>
        <h1>%s</h1>
        <p class="verdict">%s</p>
        <p>The customers are simulated. The figures are only as good as the valuations and
        strengths in the files, which are the seller's estimates.</p>""",
        title, style(), title, summary.verdict());
    addList(page, summary.assumptions());
    comparison.caveats().forEach(caveat -> page.add("<p class=\"caveat\">Note: %s.</p>", caveat));
    addTable(page, comparison, summary);
    addCharts(page, comparison);
    Map<String, String> policies = new LinkedHashMap<>();
    comparison
        .results()
        .forEach(one -> policies.put(one.policy().label(), one.policy().description()));
    addList(page.add("<h2>The policies</h2>"), policies);
    return page.add("</body>\n</html>").toString();
  }

  private static void addCharts(Markup page, PolicyComparison comparison) {
    String unit = " (" + comparison.population().campaign().currency() + ")";
    BarChart money = new BarChart(comparison.results(), new Numerals(comparison)::money);
    BarChart people = new BarChart(comparison.results(), Numerals::count);
    addChart(
        page,
        "Planned and realised profit" + unit,
        "The upper bar is the plan at launch, the lower what customers made of it."
            + " Whiskers span the runs.",
        title -> money.draw(title, PolicyResult::realised, PolicyResult::planned));
    addChart(
        page,
        "Profit as customers arrive" + unit,
        "The mean over the runs. A line falls while the seller sells below cost.",
        title -> ProfitChart.draw(title, comparison));
    addChart(
        page,
        "Buyers",
        "Customers who bought after launch.",
        title -> people.draw(title, PolicyResult::buyers, null));
    addChart(
        page,
        "Incentive spend" + unit,
        "Already taken off the realised profit. Influencers who default keep their incentive.",
        title -> money.draw(title, PolicyResult::incentiveSpend, null));
  }

  private static void addChart(
      Markup page, String title, String caption, Function<String, Markup> chart) {
    page.add(
        "<h2>%s</h2>\n<p class=\"caption\">%s</p>\n<div class=\"wide\">%s</div>",
        title, caption, chart.apply(title));
  }

  private static void addTable(Markup page, PolicyComparison comparison, Summary summary) {
    page.add("<div class=\"wide\"><table><thead><tr>");
    Summary.HEADINGS.forEach(heading -> page.add("<th scope=\"col\">%s</th>", heading));
    page.add("</tr></thead><tbody>");
    List<PolicyResult> best = comparison.best();
    for (PolicyResult result : comparison.results()) {
      page.add(best.contains(result) ? "<tr class=\"best\">" : "<tr>");
      summary.cells(result).forEach(cell -> page.add("<td>%s</td>", cell));
      page.add("</tr>");
    }
    page.add("</tbody></table></div>\n<p class=\"caption\">%s</p>", summary.legend());
  }

  private static void addList(Markup page, Map<String, String> entries) {
    page.add("<dl>");
    entries.forEach((name, value) -> page.add("<dt>%s</dt><dd>%s</dd>", name, value));
    page.add("</dl>");
  }

  private static Markup style() {
    try (InputStream css = HtmlReport.class.getResourceAsStream("report.css")) {
      String rules = new String(Objects.requireNonNull(css).readAllBytes(), StandardCharsets.UTF_8);
      return new Markup().add(rules.replace("%", "%%"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
