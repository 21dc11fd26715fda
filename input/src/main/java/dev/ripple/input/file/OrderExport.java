package dev.ripple.input.file;

import dev.ripple.input.file.InputTable.Line;
import dev.ripple.input.file.Vendor.Part;
import dev.ripple.input.value.Codes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes purchases and refunds of an export that has one row for each line item. */
final class OrderExport {

  /** The rows of one order. Its head is the first that has a status, and speaks for them all. */
  private static final class Order {
    final String id;
    final List<Line> items = new ArrayList<>();
    @Nullable Line head;

    Order(String id) {
      this.id = id;
    }
  }

  private final Export export;
  private final Set<String> campaigns;

  private int otherCodes;
  private int sharedCodes;

  private OrderExport(Export export, Set<String> campaigns) {
    this.export = export;
    this.campaigns = campaigns;
  }

  /** Reads the export. The products that have campaigns tell which item a coupon was for. */
  static void read(Export export, Set<String> campaigns) {
    export.require(Part.ORDER, Part.CUSTOMER, Part.PRODUCT, Part.STATUS, Part.TIME);
    if (export.vendor == Vendor.SHOPIFY && !export.has(Part.CANCELLED_AT)) {
      export.source.note(
          "has no column Cancelled at, so a cancelled order that is still paid counts as a purchase");
    }
    OrderExport reader = new OrderExport(export, campaigns);
    reader.orders().forEach(reader::add);
    if (reader.otherCodes > 0) {
      export.source.note(
          reader.otherCodes
              + " order(s) have a discount code that is not Ripple's; only the discount is kept");
    }
    if (reader.sharedCodes > 0) {
      export.source.note(
          reader.sharedCodes
              + " order(s) have a code of Ripple's and several products that it may be for; each cites it, so all but one will be judged invalid");
    }
  }

  private List<Order> orders() {
    List<Order> orders = new ArrayList<>();
    Map<String, Order> latest = new HashMap<>();
    String previous = "";
    for (Line line : export.lines) {
      String id = export.text(line, Part.ORDER);
      boolean hasStatus = !export.text(line, Part.STATUS).isEmpty();
      if (!hasStatus
          && export.text(line, Part.PRODUCT).isEmpty()
          && export.text(line, Part.ITEM_NAME).isEmpty()) {
        export.skips.count("row(s) with no item", line.number());
        continue;
      }
      if (id.isEmpty() && (hasStatus || previous.isEmpty())) {
        throw export.refuseEmpty(line, Part.ORDER);
      }
      id = id.isEmpty() ? previous : id;
      Order order = latest.get(id);
      if (order == null || (hasStatus && startsAgain(order, line))) {
        order = new Order(id);
        orders.add(order);
        latest.put(id, order);
      }
      order.items.add(line);
      if (hasStatus && order.head == null) {
        order.head = line;
      }
      previous = id;
    }
    return orders;
  }

  /** Whether a row begins a second copy of its order, as where two exports were joined. */
  private boolean startsAgain(Order order, Line line) {
    Line head = order.head;
    if (head == null) {
      return false;
    }
    Predicate<Part> same = part -> export.text(head, part).equals(export.text(line, part));
    Predicate<Part> differs = part -> !export.text(line, part).isEmpty() && !same.test(part);
    return Stream.of(Part.STATUS, Part.CUSTOMER, Part.CANCELLED_AT).anyMatch(differs)
        || Stream.of(Part.PRODUCT, Part.ITEM_NAME, Part.PRICE).allMatch(same);
  }

  private void add(Order order) {
    Line head = order.head;
    if (head == null) {
      throw export.refuse(
          order.items.get(0),
          Part.ORDER,
          "has no row with a status; is the order's first row missing?");
    }
    OrderStatus status = OrderStatus.named(export.text(head, Part.STATUS));
    if (status == null) {
      throw export.refuse(
          head,
          Part.STATUS,
          "is not a status that Ripple knows; replace it with " + OrderStatus.EXAMPLES);
    }
    boolean cancelled = !export.text(head, Part.CANCELLED_AT).isEmpty();
    String customer =
        order.items.stream()
            .map(export::customer)
            .filter(id -> !id.isEmpty())
            .findFirst()
            .orElse("");
    if (customer.isEmpty()) {
      order.items.forEach(item -> export.skips.count("row(s) with no customer", item.number()));
    } else if (status == OrderStatus.UNPAID && !cancelled) {
      export.skips.count("unpaid order(s)", head.number());
    } else {
      addItems(order, head, customer, status, cancelled);
    }
  }

  private void addItems(
      Order order, Line head, String customer, OrderStatus status, boolean cancelled) {
    Basket basket = new Basket(export, head, order.items);
    String code = ownCode(order);
    Set<String> couponed = code.isEmpty() ? Set.of() : productsForCoupon(basket.skus());
    // Every export dates an order alike, and at equal times a refund wins.
    Instant placed = export.time(head, Part.TIME);
    Instant undone = cancelled ? export.time(head, Part.CANCELLED_AT) : placed;
    boolean ownedMeanwhile =
        undone.isAfter(placed) && (status == OrderStatus.PAID || status == OrderStatus.REFUNDED);
    for (Basket.Item item : basket.items(couponed)) {
      boolean refunded = status != OrderStatus.PAID || cancelled || item.removed();
      String cited = couponed.contains(item.sku()) ? code : "";
      // A SKU on several rows is deleted only if all of them are.
      Line kept =
          order.items.stream()
              .filter(line -> export.text(line, Part.PRODUCT).equals(item.sku()))
              .min(Comparator.comparing(export::isDeleted))
              .orElseThrow();
      BiConsumer<Instant, Boolean> state =
          (time, refund) ->
              export.add(
                  item.line(),
                  kept,
                  Map.of(
                      "time",
                      time,
                      "productId",
                      item.sku(),
                      "customerId",
                      customer,
                      "orderId",
                      order.id,
                      "paid",
                      item.paid(),
                      "couponCode",
                      cited,
                      "refunded",
                      refund));
      if (ownedMeanwhile) {
        state.accept(placed, false);
      }
      state.accept(ownedMeanwhile ? undone : placed, refunded);
    }
  }

  /** The order's first code that is Ripple's, or else empty. */
  private String ownCode(Order order) {
    String codes =
        order.items.stream()
            .map(item -> export.text(item, Part.CODE))
            .collect(Collectors.joining(" "));
    String own = Codes.firstIn(codes);
    otherCodes += own.isEmpty() && !codes.isBlank() ? 1 : 0;
    return own;
  }

  /** A code does not show its product, but only a product with a campaign has coupons. */
  private Set<String> productsForCoupon(Set<String> skus) {
    Set<String> priced = skus.stream().filter(campaigns::contains).collect(Collectors.toSet());
    Set<String> products = priced.isEmpty() ? skus : priced;
    sharedCodes += products.size() > 1 ? 1 : 0;
    return products;
  }
}
