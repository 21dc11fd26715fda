package dev.ripple.cli.output;

import dev.ripple.avro.OfferUpdate;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.service.client.Change;
import dev.ripple.service.record.OutputRecords;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One offer as it is printed, the same whether it was solved here or read from Kafka. */
public record OfferRow(
    String productId,
    String customerId,
    String action,
    @Nullable BigDecimal price,
    @Nullable BigDecimal incentive,
    @Nullable String currency,
    @Nullable BigDecimal ownValue,
    @Nullable BigDecimal networkValue,
    @Nullable BigDecimal chance) {
  private static final String WITHDRAWN = "withdrawn";

  /**
   * Prints offers under one header. It has the column chance if an offer of the first batch does.
   */
  public static final class Printer {
    private final Format format;
    private final PrintWriter out;
    private final ResultTable<OfferRow> table =
        new ResultTable<OfferRow>()
            .column("productId", OfferRow::productId)
            .column("customerId", OfferRow::customerId)
            .column("action", OfferRow::action)
            .column("price", OfferRow::price)
            .column("incentive", OfferRow::incentive)
            .column("currency", OfferRow::currency);
    private boolean hasChance;

    public Printer(Format format, PrintWriter out) {
      this.format = format;
      this.out = out;
      table
          .column("ownValue", row -> row.shown(row.ownValue, format))
          .column("networkValue", row -> row.shown(row.networkValue, format));
    }

    /** Prints the rows by product and customer, under a header. */
    public void print(List<OfferRow> rows) {
      addChanceFor(rows);
      table.print(
          rows.stream()
              .sorted(Comparator.comparing(OfferRow::productId).thenComparing(OfferRow::customerId))
              .toList(),
          format,
          out);
    }

    /** Prints changes in the order given, with no header. Only JSON can still gain a column. */
    public void printMore(List<OfferRow> rows) {
      if (format == Format.JSON) {
        addChanceFor(rows);
      }
      table.printMore(rows, format, out);
    }

    private void addChanceFor(List<OfferRow> rows) {
      if (!hasChance && rows.stream().anyMatch(row -> row.chance != null)) {
        hasChance = true;
        table.column("chance", OfferRow::chance);
      }
    }
  }

  public static OfferRow of(Offer offer) {
    return of(OutputRecords.of(offer, 0));
  }

  public static OfferRow of(OfferUpdate offer) {
    String currency = offer.getCurrency();
    Long price = offer.getPriceMicros();
    Double chance = offer.getChance();
    return new OfferRow(
        offer.getProductId(),
        offer.getCustomerId(),
        offer.getAction().name(),
        price == null ? null : Micros.toDecimal(price, currency),
        Micros.toDecimal(offer.getIncentiveMicros(), currency),
        currency,
        Micros.toDecimal(offer.getOwnValueMicros(), currency),
        Micros.toDecimal(offer.getNetworkValueMicros(), currency),
        chance == null ? null : BigDecimal.valueOf(chance).stripTrailingZeros());
  }

  public static OfferRow of(Change<OfferUpdate> change) {
    OfferUpdate offer = change.value();
    return offer == null ? withdrawn(change.ids().get(0), change.ids().get(1)) : of(offer);
  }

  /** The row that tells a follower of the topic that an offer is gone. */
  public static OfferRow withdrawn(String productId, String customerId) {
    return new OfferRow(productId, customerId, WITHDRAWN, null, null, null, null, null, null);
  }

  public boolean isWithdrawn() {
    return action.equals(WITHDRAWN);
  }

  /** Whether the customer is expected to buy. */
  public boolean isServed() {
    return price != null && !action.equals("none");
  }

  /** An estimate is not exact to the millionth, so people see it to the minor unit. */
  private @Nullable BigDecimal shown(@Nullable BigDecimal value, Format format) {
    return format != Format.TABLE || chance == null || currency == null || value == null
        ? value
        : value.setScale(Micros.toDecimal(0, currency).scale(), RoundingMode.HALF_UP);
  }
}
