package dev.ripple.serde;

import java.util.Arrays;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** Internal: compares a producer's field names with Ripple's, as people write them. */
public final class FieldNames {
  static final String MICROS = "micros";

  /** The other names that files accept for a field. All of these names are folded. */
  private static final Map<String, List<String>> OTHER_NAMES =
      Map.ofEntries(
          Map.entry("productid", List.of("product")),
          Map.entry("customerid", List.of("customer")),
          Map.entry("orderid", List.of("order")),
          Map.entry("groupid", List.of("group")),
          Map.entry("from", List.of("fromid", "fromnodeid", "source", "src", "node1", "id1")),
          Map.entry("to", List.of("toid", "tonodeid", "target", "dst", "node2", "id2")),
          Map.entry("strength", List.of("weight")),
          Map.entry("couponcode", List.of("coupon")),
          Map.entry("rating", List.of("stars")),
          Map.entry("optedout", List.of("optout")),
          Map.entry("time", List.of("timestamp", "datetime", "date")));

  // What may follow the name of a number, of a flag, and of a duration, which is text.
  private static final Pattern AFTER_NUMBER =
      Pattern.compile(
          "(in)?(cents?|pence|pennies|minor(units?)?|micros?|millis|millionths|nanos|units"
              + "|thousands|percent|pct)|amount(micros|cents)?|value");
  private static final Pattern AFTER_FLAG = Pattern.compile("flag|at|on|date");
  private static final Pattern AFTER_TEXT =
      Pattern.compile("(in)?(ms|millis|milliseconds|micros|secs?|seconds|minutes|hours|days)");

  private static final Set<String> CURRENCIES =
      Currency.getAvailableCurrencies().stream()
          .map(currency -> fold(currency.getCurrencyCode()))
          .collect(Collectors.toUnmodifiableSet());

  private FieldNames() {}

  /** Letters and digits alone, in lower case: LIST_PRICE and listPrice are both listprice. */
  static String fold(String name) {
    StringBuilder folded = new StringBuilder();
    name.toLowerCase(Locale.ROOT)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(folded::appendCodePoint);
    return folded.toString();
  }

  /** The folded name of a field without its unit: listprice, for listPriceMicros. */
  static String stem(Schema.Field field) {
    String name = fold(field.name());
    return name.endsWith(MICROS) ? name.substring(0, name.length() - MICROS.length()) : name;
  }

  /** The folded names that may stand in for a field's own, the likeliest first. */
  static List<String> otherNames(Schema.Field field) {
    return Stream.concat(
            field.aliases().stream().map(FieldNames::fold),
            OTHER_NAMES.getOrDefault(stem(field), List.of()).stream())
        .toList();
  }

  /** Whether a folded name is the stem followed by a unit or the like, such as listpricecents. */
  static boolean qualifies(String name, String stem, Schema type) {
    if (Values.isNumber(type)) {
      return addsUnit(name, stem);
    }
    return name.startsWith(stem)
        && (type.getType() == Schema.Type.BOOLEAN ? AFTER_FLAG : AFTER_TEXT)
            .matcher(name.substring(stem.length()))
            .matches();
  }

  /** Whether a folded name is that of a number followed by a unit or a currency. */
  public static boolean addsUnit(String name, String stem) {
    String rest = name.startsWith(stem) ? name.substring(stem.length()) : "";
    return AFTER_NUMBER.matcher(rest).matches() || CURRENCIES.contains(rest);
  }

  /** Whether a folded name is one typing error away from another, or two if that one is long. */
  static boolean resembles(String written, String meant) {
    return isWithin(written, meant, meant.length() >= 7 ? 2 : 1);
  }

  /** An error is a letter added, dropped or replaced, or two neighbours swapped. */
  private static boolean isWithin(String a, String b, int errors) {
    int same = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    if (same < 0) {
      return true;
    }
    if (errors == 0 || Math.abs(a.length() - b.length()) > errors) {
      return false;
    }
    String x = a.substring(same);
    String y = b.substring(same);
    if (x.isEmpty() || y.isEmpty()) {
      return true;
    }
    boolean swapped =
        x.length() > 1
            && y.length() > 1
            && x.charAt(0) == y.charAt(1)
            && x.charAt(1) == y.charAt(0);
    return isWithin(x.substring(1), y, errors - 1)
        || isWithin(x, y.substring(1), errors - 1)
        || isWithin(x.substring(1), y.substring(1), errors - 1)
        || (swapped && isWithin(x.substring(2), y.substring(2), errors - 1));
  }
}
