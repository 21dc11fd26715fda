package dev.ripple.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One line of a mailing. */
public record CouponRow(
    String customerId,
    String productId,
    String code,
    @Nullable BigDecimal listPrice,
    BigDecimal price,
    BigDecimal incentive,
    String currency,
    boolean personalised,
    String issuedAt,
    String expiresAt) {
  private static final ResultTable<CouponRow> TABLE =
      new ResultTable<CouponRow>()
          .column("customerId", CouponRow::customerId)
          .column("productId", CouponRow::productId)
          .column("code", CouponRow::code)
          .column("listPrice", CouponRow::listPrice)
          .column(
              "discount", row -> row.listPrice == null ? null : row.listPrice.subtract(row.price))
          .column("price", CouponRow::price)
          .column("incentive", CouponRow::incentive)
          .column("currency", CouponRow::currency)
          .column("personalised", CouponRow::personalised)
          .column("issuedAt", CouponRow::issuedAt)
          .column("expiresAt", CouponRow::expiresAt);

  /** From a coupon of the HTTP API. */
  public static CouponRow of(JsonNode coupon) {
    return new CouponRow(
        coupon.path("customerId").asText(),
        coupon.path("productId").asText(),
        coupon.path("code").asText(),
        coupon.hasNonNull("listPrice") ? coupon.path("listPrice").decimalValue() : null,
        coupon.path("price").decimalValue(),
        coupon.path("incentive").decimalValue(),
        coupon.path("currency").asText(),
        coupon.path("personalised").asBoolean(),
        coupon.path("issuedAt").asText(),
        coupon.path("expiresAt").asText());
  }

  public static void print(List<CouponRow> rows, Format format, PrintWriter out) {
    TABLE.print(rows, format, out);
  }
}
