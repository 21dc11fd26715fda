package dev.ripple.input.file;

import dev.ripple.input.file.InputTable.Line;
import dev.ripple.input.file.Vendor.Part;
import dev.ripple.input.row.ChangeColumn;
import dev.ripple.input.value.Spelling;
import dev.ripple.input.value.Truths;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes reviews of an export that has one a row. Only those that shoppers can see count. */
final class ReviewExport {
  private static final int MOST_NAMED = 5;

  /** What the services put in place of a product for a review of the shop itself. */
  private static final Set<String> WHOLE_SHOP =
      Set.of("judgeme-shop-reviews", "yotpo_site_reviews");

  private enum Visibility {
    SHOWN,
    /** Judge.me shows a review that nobody has looked at, unless the shop has turned that off. */
    SHOWN_BY_DEFAULT,
    WAITING,
    HIDDEN
  }

  private record Subject(String product, String customer) {}

  private record Entry(Line line, Subject subject, boolean hidden) {}

  private final Export export;
  private final Set<String> products;
  private final Map<String, String> skus;

  private ReviewExport(Export export, Set<String> products, Map<String, String> skus) {
    this.export = export;
    this.products = products;
    this.skus = skus;
  }

  /**
   * Reads the export.
   *
   * @param products those that the other files name
   * @param skus the user's translations from the export's names for products
   */
  static void read(Export export, Set<String> products, Map<String, String> skus) {
    export.require(Part.CUSTOMER, Part.PRODUCT, Part.RATING, Part.TIME);
    ReviewExport reader = new ReviewExport(export, products, skus);
    List<Entry> entries = reader.entries();
    reader.noteUnknownProducts(entries);
    reader.add(entries);
  }

  private List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    int unchecked = 0;
    for (Line line : export.lines) {
      Subject subject = new Subject(product(line), export.customer(line));
      if (subject.customer.isEmpty()) {
        export.skips.count("row(s) with no customer", line.number());
      } else if (subject.product.isEmpty()) {
        export.skips.count("review(s) of no product", line.number());
      } else if (visibility(line) == Visibility.WAITING) {
        // A removal would outrank the same review in a later export, once it is published.
        export.skips.count("unpublished review(s)", line.number());
      } else {
        unchecked += visibility(line) == Visibility.SHOWN_BY_DEFAULT ? 1 : 0;
        entries.add(new Entry(line, subject, visibility(line) == Visibility.HIDDEN));
      }
    }
    if (unchecked > 0) {
      export.source.note(
          unchecked
              + " review(s) are not yet curated, and count as published; if your shop holds such reviews back, export only the published ones");
    }
    return entries;
  }

  /** A hidden review is a removal, in case an earlier export had it as published. */
  private void add(List<Entry> entries) {
    Set<Subject> shown =
        entries.stream()
            .filter(entry -> !entry.hidden)
            .map(Entry::subject)
            .collect(Collectors.toSet());

    int removals = 0;
    for (Entry entry : entries) {
      if (entry.hidden && shown.contains(entry.subject)) {
        export.skips.count("hidden review(s) beside a published one", entry.line.number());
        continue;
      }
      removals += entry.hidden ? 1 : 0;
      boolean edited = ChangeColumn.isSet(export.text(entry.line, Part.EDITED_AT));
      export.add(
          entry.line.number(),
          entry.line,
          Map.of(
              "time",
              export.time(entry.line, Part.TIME),
              "productId",
              entry.subject.product,
              "customerId",
              entry.subject.customer,
              "rating",
              entry.hidden ? "" : export.text(entry.line, Part.RATING),
              "removed",
              entry.hidden,
              "editedAt",
              edited ? export.time(entry.line, Part.EDITED_AT) : ""));
    }
    if (removals > 0) {
      export.source.note(removals + " hidden review(s) count as removed");
    }
  }

  /** Of the row's SKU, handle and product number: the first that is known, or else the first. */
  private String product(Line line) {
    List<String> names =
        Stream.of(Part.PRODUCT, Part.HANDLE, Part.PRODUCT_NUMBER)
            .map(part -> export.text(line, part))
            .filter(name -> !name.isEmpty())
            .toList();
    if (names.isEmpty() || names.stream().anyMatch(WHOLE_SHOP::contains)) {
      return "";
    }
    return Stream.concat(
            names.stream().filter(skus::containsKey).map(name -> skus.getOrDefault(name, name)),
            names.stream().filter(products::contains))
        .findFirst()
        .orElse(names.get(0));
  }

  private Visibility visibility(Line line) {
    if (export.isDeleted(line) || ChangeColumn.isSet(export.text(line, Part.REMOVED))) {
      return Visibility.HIDDEN;
    }
    Visibility byStatus =
        switch (Spelling.fold(export.text(line, Part.STATUS))) {
          case "", "ok", "published" -> Visibility.SHOWN;
          case "notyet" -> Visibility.SHOWN_BY_DEFAULT;
          case "pending", "escalated" -> Visibility.WAITING;
          case "spam", "hidden", "rejected", "deleted", "unpublished", "archived" ->
              Visibility.HIDDEN;
          default ->
              throw export.refuse(
                  line,
                  Part.STATUS,
                  "is not a status that Ripple knows; replace it with published, pending or hidden");
        };
    if (export.text(line, Part.PUBLISHED).isEmpty()) {
      return byStatus;
    }
    if (export.read(line, Part.PUBLISHED, Truths::read)) {
      return byStatus == Visibility.SHOWN_BY_DEFAULT ? Visibility.SHOWN : byStatus;
    }
    return byStatus == Visibility.HIDDEN ? byStatus : Visibility.WAITING;
  }

  private void noteUnknownProducts(List<Entry> entries) {
    Map<String, Integer> unknown = new TreeMap<>();
    entries.stream()
        .map(entry -> entry.subject.product)
        .filter(
            product ->
                products.isEmpty() ? !skus.containsValue(product) : !products.contains(product))
        .forEach(product -> unknown.merge(product, 1, Integer::sum));
    String where =
        products.isEmpty()
            ? "no SKU, as no orders or campaigns are read with it"
            : "no SKU or campaign";
    unknown.entrySet().stream()
        .limit(MOST_NAMED)
        .forEach(
            product ->
                export.source.note(
                    "the product \"%s\" of %d review(s) matches %s; if it is sold under another name, add %s"
                        .formatted(
                            product.getKey(),
                            product.getValue(),
                            where,
                            FieldFlags.flag(
                                "--sku", product.getKey(), likelySku(product.getKey())))));
    if (unknown.size() > MOST_NAMED) {
      export.source.note((unknown.size() - MOST_NAMED) + " more reviewed product(s) match no SKU");
    }
  }

  private String likelySku(String name) {
    return products.stream()
        .filter(sku -> Spelling.fold(sku).equals(Spelling.fold(name)))
        .sorted()
        .findFirst()
        .orElse("SKU");
  }
}
