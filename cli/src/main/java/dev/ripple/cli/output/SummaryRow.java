package dev.ripple.cli.output;

import dev.ripple.avro.CampaignStatusUpdate;
import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Micros;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One campaign's status as it is printed, whether it was solved here or read from Kafka. */
public record SummaryRow(CampaignStatus status) {
  private static ResultTable<SummaryRow> table(Format format) {
    return new ResultTable<SummaryRow>()
        .column("productId", row -> row.status.productId())
        .column("status", row -> row.status.status().name().toLowerCase(Locale.ROOT))
        .column("profit", row -> row.profit(format))
        .column("upperBound", row -> row.money(row.status.upperBoundMicros()))
        .column("gap", SummaryRow::gap)
        .column("currency", row -> row.status.currency())
        .column("openCustomers", row -> row.status.openCustomers())
        .column("buyers", row -> row.status.buyers())
        .column("influencers", row -> row.status.influencers())
        .column("owners", row -> row.status.owners())
        .column("incentiveSpend", row -> row.money(row.status.incentiveSpendMicros()))
        .column("note", row -> row.status.note());
  }

  public static SummaryRow of(CampaignStatus status) {
    return new SummaryRow(status);
  }

  public static SummaryRow of(CampaignStatusUpdate update) {
    return new SummaryRow(
        new CampaignStatus(
            update.getProductId().toString(),
            update.getCurrency().toString(),
            CampaignStatus.Status.valueOf(update.getStatus().name().toUpperCase(Locale.ROOT)),
            update.getProfitMicros(),
            update.getUpperBoundMicros(),
            Math.toIntExact(update.getOpenCustomers()),
            Math.toIntExact(update.getBuyers()),
            Math.toIntExact(update.getInfluencers()),
            Math.toIntExact(update.getOwners()),
            update.getIncentiveSpendMicros(),
            update.getUpToDate(),
            noteOf(update)));
  }

  /** An unsolved campaign's own note says why it has no offers, as after a fault. */
  private static @Nullable String noteOf(CampaignStatusUpdate update) {
    boolean explained = update.getStatus().name().equals("unsolved") && update.getNote() != null;
    return update.getUpToDate() || explained
        ? update.getNote()
        : "the offers are still catching up";
  }

  /** Prints the rows by product, under a header. */
  public static void print(List<SummaryRow> rows, Format format, PrintWriter out) {
    table(format)
        .print(
            rows.stream().sorted(Comparator.comparing(row -> row.status.productId())).toList(),
            format,
            out);
  }

  /** Prints changes in the order given, with no header. */
  public static void printMore(List<SummaryRow> rows, Format format, PrintWriter out) {
    table(format).printMore(rows, format, out);
  }

  /** A table of offers does not show its status, so anything short of optimal is said aloud. */
  public void noteIfUnproved(PrintWriter err) {
    BigDecimal gap = gap();
    String proof =
        switch (status.status()) {
          case OPTIMAL -> "optimal so far";
          case FEASIBLE ->
              gap == null
                  ? "feasible, with no proof of how near it is to the best profit"
                  : "feasible, within "
                      + gap.movePointRight(2).setScale(2, RoundingMode.CEILING)
                      + "% of the best profit";
          case INFEASIBLE -> "infeasible: no table of offers is an equilibrium";
          case UNSOLVED -> "unsolved, so nobody is served";
        };
    if (status.status() != CampaignStatus.Status.OPTIMAL || !status.settled()) {
      String note = status.note() == null ? "" : " (" + status.note() + ")";
      Terminal.note(err, status.productId() + " is " + proof + note);
    }
  }

  /** A profit with no bound is an expectation, which people see to the minor unit. */
  private @Nullable BigDecimal profit(Format format) {
    boolean rounded = format == Format.TABLE && status.upperBoundMicros() == null;
    long unit = rounded ? Micros.minorUnit(status.currency()) : 1;
    return money(Micros.roundNearest(status.profitMicros(), unit));
  }

  private @Nullable BigDecimal money(@Nullable Long micros) {
    return micros == null ? null : Micros.toDecimal(micros, status.currency());
  }

  /** Rounded up, so that a gap never looks smaller than what is proved. */
  private @Nullable BigDecimal gap() {
    double gap = status.gap();
    return Double.isNaN(gap)
        ? null
        : BigDecimal.valueOf(gap).setScale(6, RoundingMode.CEILING).stripTrailingZeros();
  }
}
