package dev.ripple.cli;

import dev.ripple.cli.output.FormatOption;
import dev.ripple.cli.output.Progress;
import dev.ripple.cli.report.ComparisonTable;
import dev.ripple.cli.report.HtmlReport;
import dev.ripple.input.file.BadInputException;
import dev.ripple.input.file.Doubts;
import dev.ripple.input.file.Scenario;
import dev.ripple.simulation.Assumptions;
import dev.ripple.simulation.Policy;
import dev.ripple.simulation.PolicyComparison;
import dev.ripple.simulation.Population;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows a seller, before launch, what each pricing policy would earn. */
@Command(
    name = "simulate",
    description = "Compare pricing policies on simulated customers who arrive one by one.",
    sortOptions = false,
    footer = {
      "  ripple simulate my-shop --product kettle --html report.html",
      "  ripple simulate my-shop --product kettle --review-share 10%% --format json",
      "  ripple simulate my-shop --product kettle --noise 10%% --margin 5%%"
    })
final class SimulateCommand extends Subcommand implements Runnable {
  @Mixin private ScenarioOptions input;

  @Option(
      names = "--product",
      paramLabel = "ID",
      description = "The product to sell. Needed if there are several campaigns.")
  private @Nullable String product;

  @Option(
      names = "--policy",
      paramLabel = "POLICY",
      split = ",",
      description =
          "Compare only these: single-price, todays-value, uniform, simultaneous, sequential,"
              + " simultaneous-incentives, sequential-incentives, uncertain, as-configured.")
  private List<Policy> policies = new ArrayList<>();

  @Mixin private AssumptionOptions assumed;
  @Mixin private FormatOption format;

  @Option(names = "--html", paramLabel = "FILE", description = "Also write a report with charts.")
  private @Nullable Path html;

  @Override
  public void run() {
    Assumptions assumptions = assumed.get();
    if (html != null) {
      requireWritable(html);
    }
    PolicyComparison comparison;
    try {
      comparison = compare(readPopulation(), assumptions);
    } catch (ArithmeticException overflow) {
      throw new BadInputException(
          "the market's amounts are too large to add up exactly; check the units of influence and strength");
    }
    ComparisonTable.print(comparison, format.get(), out());
    comparison.caveats().forEach(this::note);
    if (html != null) {
      write(html, HtmlReport.of(comparison));
      note("wrote " + html);
    }
  }

  private PolicyComparison compare(Population population, Assumptions assumptions) {
    List<Policy> compared =
        policies.isEmpty()
            ? Policy.toCompare(population.campaign(), assumptions)
            : policies.stream().distinct().toList();
    String doing = "Simulating: %d of " + assumptions.runs() + " runs done";
    try (Progress progress = progress(doing.formatted(0))) {
      return PolicyComparison.play(
          population, compared, assumptions, ended -> progress.show(doing.formatted(ended)));
    }
  }

  private Population readPopulation() {
    long now = System.currentTimeMillis();
    Scenario scenario = input.read(now, err());
    String chosen = scenario.oneLiveProduct(product);
    Doubts.about(scenario).forEach(this::note);
    Population market =
        new Population(scenario.eventsFor(List.of(chosen)), chosen, input.clock(now));
    if (market.openCustomers() == 0) {
      throw new BadInputException(
          "\""
              + chosen
              + "\" has no open customers to simulate; add valuations, or a defaultValuation");
    }
    return market;
  }

  /** Checked first, so that a slip in the path does not cost a whole simulation. */
  private static void requireWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new BadInputException("--html: " + file + " is a folder; name a file in it");
    }
    if (!Files.isDirectory(folder)) {
      throw new BadInputException("--html: the folder " + folder + " does not exist");
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new BadInputException("--html: " + file + " cannot be written: permission denied");
    }
  }

  private static void write(Path file, String page) {
    try {
      Files.writeString(file, page);
    } catch (IOException e) {
      throw new CommandFailedException("cannot write " + file + ": " + e.getMessage(), e);
    }
  }
}
