package dev.ripple.input.file;

import dev.ripple.input.file.InputTable.Line;
import dev.ripple.input.file.Vendor.Part;
import dev.ripple.input.value.CurrencyMark;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The line items of one order, and what one unit of each SKU cost after discounts. */
final class Basket {
  /**
   * One SKU, however many rows it has.
   *
   * @param paid an amount as a table would have it, or empty if it is not known
   * @param removed whether no unit of it is left in the order
   */
  record Item(int line, String sku, String paid, boolean removed) {}

  /** The sums over a SKU's rows. The amount is net of the rows' own discounts. */
  private record Sum(Line first, BigDecimal units, BigDecimal amount, boolean priced) {
    Sum plus(Sum other) {
      return new Sum(
          first, units.add(other.units), amount.add(other.amount), priced && other.priced);
    }
  }

  private final Export export;
  private final Line head;

  /** Items with no SKU are under the empty one, since they take their share of a discount. */
  private final Map<String, Sum> bySku = new LinkedHashMap<>();

  private BigDecimal itemDiscounts = BigDecimal.ZERO;

  Basket(Export export, Line head, List<Line> lines) {
    this.export = export;
    this.head = head;
    for (Line line : lines) {
      String sku = export.text(line, Part.PRODUCT);
      if (sku.isEmpty()) {
        export.skips.count("item(s) with no SKU", line.number());
      }
      BigDecimal price = export.number(line, Part.PRICE);
      BigDecimal units = numberOr(line, Part.QUANTITY, BigDecimal.ONE);
      BigDecimal gross = price == null ? BigDecimal.ZERO : price.multiply(units);
      BigDecimal discount = numberOr(line, Part.ITEM_DISCOUNT, BigDecimal.ZERO).min(gross);
      itemDiscounts = itemDiscounts.add(discount);
      bySku.merge(sku, new Sum(line, units, gross.subtract(discount), price != null), Sum::plus);
    }
  }

  Set<String> skus() {
    return bySku.keySet().stream().filter(sku -> !sku.isEmpty()).collect(Collectors.toSet());
  }

  /**
   * The items that have a SKU. The order's discount comes off the products that a coupon was for,
   * as far as their amounts reach, and then off the others. Within each group it is shared by
   * amount.
   */
  List<Item> items(Set<String> couponed) {
    BigDecimal all = amountOf(sku -> true);
    BigDecimal discount = orderDiscount(all);
    BigDecimal inCoupon = amountOf(couponed::contains);
    BigDecimal offCoupon = discount.min(inCoupon);
    boolean known = discount.signum() == 0 || bySku.values().stream().allMatch(Sum::priced);
    List<Item> items = new ArrayList<>();
    bySku.forEach(
        (sku, sum) -> {
          boolean removed = sum.units.signum() == 0;
          String paid = "";
          if (known && sum.priced && !removed) {
            BigDecimal unit =
                couponed.contains(sku)
                    ? unitPrice(sum, inCoupon, offCoupon)
                    : unitPrice(sum, all.subtract(inCoupon), discount.subtract(offCoupon));
            paid = unit.toPlainString() + " " + currency(sum.first);
          }
          if (!sku.isEmpty()) {
            items.add(new Item(sum.first.number(), sku, paid, removed));
          }
        });
    return items;
  }

  /** The part of the order's discount that is on goods and that no row has shown as its own. */
  private BigDecimal orderDiscount(BigDecimal goods) {
    BigDecimal stated = numberOr(head, Part.ORDER_DISCOUNT, BigDecimal.ZERO);
    BigDecimal subtotal = export.number(head, Part.SUBTOTAL);
    // The stated discount may be on shipping. The subtotal is what the goods cost after theirs.
    BigDecimal rest =
        subtotal == null
            ? stated.subtract(itemDiscounts)
            : goods.subtract(subtotal.min(numberOr(head, Part.TOTAL, subtotal))).min(stated);
    return rest.max(BigDecimal.ZERO).min(goods);
  }

  private static BigDecimal unitPrice(Sum sum, BigDecimal group, BigDecimal discount) {
    return group.signum() == 0
        ? BigDecimal.ZERO
        : sum.amount
            .multiply(group.subtract(discount))
            .divide(group.multiply(sum.units), 6, RoundingMode.HALF_EVEN);
  }

  private BigDecimal amountOf(Predicate<String> skus) {
    return bySku.entrySet().stream()
        .filter(entry -> skus.test(entry.getKey()))
        .map(entry -> entry.getValue().amount)
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private String currency(Line item) {
    String code = export.text(head, Part.CURRENCY).toUpperCase(Locale.ROOT);
    if (!code.isEmpty() && !CurrencyMark.isCode(code)) {
      throw export.refuse(head, Part.CURRENCY, "is not an ISO 4217 code such as USD");
    }
    return code.isEmpty() ? export.sign(item, Part.PRICE) : code;
  }

  private BigDecimal numberOr(Line line, Part part, BigDecimal otherwise) {
    return Objects.requireNonNullElse(export.number(line, part), otherwise);
  }
}
