package dev.ripple.service.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Report;
import dev.ripple.service.http.Json;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A report as the API and the command show it. Estimates are rounded, and their intervals outward.
 */
public final class ReportJson {
  /** Sales, and what one friend adds, are often fractions of a minor unit. */
  private static final long FINE = 100;

  private ReportJson() {}

  /** The whole report on one line. */
  public static String line(Report report) {
    return new String(Json.write(of(report, Integer.MAX_VALUE)), StandardCharsets.UTF_8);
  }

  public static ObjectNode of(Report report, int mostInfluencers) {
    String currency = report.currency();
    long unit = Micros.minorUnit(currency);
    ObjectNode json =
        Json.object()
            .put("productId", report.productId())
            .put("currency", currency)
            .put("views", report.views())
            .put("sales", report.sales())
            .put("realisedProfit", Json.money(report.realisedProfitMicros(), currency))
            .put("usualPrice", Json.money(report.usualPriceMicros(), currency))
            .put("dilution", report.dilution());
    json.set("lift", estimate(report.lift(), unit));
    json.set("valuationSpread", estimate(report.valuationSpread(), Math.min(unit, FINE)));
    json.set("influence", estimate(report.influence(), 1));
    json.set("friendAdds", estimate(report.friendAdds(), FINE));
    report.notes().forEach(json.putArray("notes")::add);
    ArrayNode curve = json.putArray("demandCurve");
    for (Report.DemandPoint point : report.demandCurve()) {
      curve
          .addObject()
          .put("price", Json.money(Micros.roundNearest(point.priceMicros(), unit), currency))
          .put("visits", point.visits())
          .put("sales", point.sales())
          .put("predictedSales", rounded(point.predictedSales()))
          .put("chance", rounded(point.chance()));
    }
    ArrayNode traits = json.putArray("traits");
    for (Report.TraitEffect trait : report.traits()) {
      traits
          .addObject()
          .put("trait", trait.trait())
          .put("level", trait.level())
          .put("per", rounded(trait.per()))
          .put("clear", trait.effect().isClear())
          .set("effect", estimate(trait.effect(), unit));
    }
    json.put("influencerCount", report.influencers().size());
    ArrayNode influencers = json.putArray("influencers");
    for (Report.Influencer one : report.influencers().stream().limit(mostInfluencers).toList()) {
      ObjectNode row =
          influencers
              .addObject()
              .put("customerId", one.customerId())
              .put("paid", Json.money(one.paidMicros(), currency))
              .put("reviewed", one.reviewed());
      row.set("salesCaused", estimate(one.salesCaused(), FINE));
      row.set("profitCaused", estimate(one.profitCaused(), unit));
    }
    return json;
  }

  private static @Nullable ObjectNode estimate(Report.@Nullable Estimate estimate, long unit) {
    return estimate == null
        ? null
        : Json.object()
            .put("estimate", Micros.toDecimal(Micros.roundNearest(estimate.micros(), unit)))
            .put("low", Micros.toDecimal(Micros.roundDown(estimate.lowMicros(), unit)))
            .put("high", Micros.toDecimal(Micros.roundUp(estimate.highMicros(), unit)));
  }

  private static @Nullable BigDecimal rounded(@Nullable Double number) {
    return number == null
        ? null
        : BigDecimal.valueOf(number)
            .round(new MathContext(5))
            .setScale(6, RoundingMode.HALF_EVEN)
            .stripTrailingZeros();
  }
}
