package dev.ripple.input.file;

import dev.ripple.input.row.FieldColumns;
import dev.ripple.input.value.Spelling;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Guesses the flags that would read a table. A guess is only ever shown, never acted on. */
final class FlagAdvice {
  private static final int MOST_LISTED = 20;
  private static final String PERSON = "(email|emailaddress|id|userid|customerid)";
  private static final String REFERRER =
      "(referrer|referer|referredby|advocate|inviter|invitedby|sender|influencer)";
  private static final String FRIEND =
      "(referred|referee|referral|friend|invitee|invited|recipient|follower)(customer|friend)?";

  /** For each field, patterns for the folded headers that may hold it, the likeliest first. */
  private static final Map<String, List<String>> LIKELY_HEADERS =
      Map.ofEntries(
          Map.entry("from", List.of(REFERRER + "s?" + PERSON, REFERRER)),
          Map.entry("to", List.of(FRIEND + "s?" + PERSON, FRIEND)),
          Map.entry(
              "customerId",
              List.of(
                  "(customer|billing|buyer|reviewer)?email(address|billing)?",
                  ".*email",
                  "(user|client|member|buyer)(id)?")),
          Map.entry(
              "productId",
              List.of(
                  "(item|lineitem|product|variant)?sku",
                  "(product)?handle",
                  "(item|article)(id)?")),
          Map.entry(
              "orderId",
              List.of(
                  "order(number|no|name|ref|reference)",
                  "(invoice|receipt|transaction)(id|number)?")),
          Map.entry("rating", List.of(".*(rating|score|stars)")),
          Map.entry("valuation", List.of("value|estimate|wtp|willingnesstopay")),
          Map.entry("paid", List.of("(unit|item)(price|cost)")),
          Map.entry("refunded", List.of("(order|financial|payment)?status")),
          Map.entry(
              "time",
              List.of(
                  "(order|review|referral|purchase)date",
                  "(created|referred)(at|on)?|datecreated")));

  private FlagAdvice() {}

  /** The end of a refusal: the columns that there are, and the flags to add. */
  static String of(Kind kind, Header header, FieldColumns columns) {
    String found =
        header.names().stream()
            .map(Spelling::clean)
            .limit(MOST_LISTED)
            .collect(Collectors.joining(", "));
    String flags = flags(kind, header, columns);
    return ". Line "
        + header.line()
        + " has: "
        + found
        + (header.names().size() > MOST_LISTED ? ", ..." : "")
        + ". Say which column holds a field with --column FIELD=HEADER, or give all rows one value with --set FIELD=VALUE; perhaps "
        + flags;
  }

  /** The same for a table in which no line names a field; empty if no line looks like a header. */
  static String of(Kind kind, List<Header> candidates) {
    return Header.widest(candidates)
        .map(header -> of(kind, header, new FieldColumns(kind, header.names())))
        .orElse("");
  }

  /** The flags for a table of unknown kind, if its header seems to hold all that one kind needs. */
  static Optional<String> withKind(List<Header> candidates) {
    return Header.widest(candidates)
        .flatMap(
            header ->
                Stream.of(Kinds.FRIENDSHIPS, Kinds.REVIEWS, Kinds.VALUATIONS, Kinds.PURCHASES)
                    .filter(kind -> seemsToHold(kind, header))
                    .findFirst()
                    .map(
                        kind ->
                            ("--kind "
                                    + kind.label()
                                    + " "
                                    + flags(kind, header, new FieldColumns(kind, header.names())))
                                .strip()));
  }

  static boolean seemsToHold(Kind kind, Header header) {
    return new FieldColumns(kind, header.names())
        .missing().stream().allMatch(field -> guess(field, header).isPresent());
  }

  private static String flags(Kind kind, Header header, FieldColumns columns) {
    Map<Field, String> flags = new LinkedHashMap<>();
    for (Field field : columns.missing()) {
      boolean oneValueIsLikely =
          field.name().equals("productId") || field.name().equals("currency");
      flags.put(
          field,
          oneValueIsLikely
              ? "--set " + field.name() + "=VALUE"
              : "--column " + field.name() + "=HEADER");
    }
    for (Field field : kind.fields()) {
      if (!columns.has(field)) {
        guess(field, header)
            .ifPresent(name -> flags.put(field, FieldFlags.flag("--column", field.name(), name)));
      }
    }
    return String.join(" ", flags.values());
  }

  private static Optional<String> guess(Field field, Header header) {
    return LIKELY_HEADERS.getOrDefault(field.name(), List.of()).stream()
        .flatMap(
            pattern -> header.names().stream().filter(name -> Header.words(name).matches(pattern)))
        .map(Spelling::clean)
        .findFirst();
  }
}
