package dev.ripple.cli.demo;

import dev.ripple.cli.output.OfferRow;
import dev.ripple.pricing.Friendship;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The offers as last published, and who influences whom. */
final class PriceBoard {
  /** An offer that is new, different or gone. */
  record Move(
      String productId, String customerId, @Nullable OfferRow before, @Nullable OfferRow after) {}

  private final Map<String, Map<String, OfferRow>> offers = new HashMap<>();
  private final Map<String, Set<String>> friends = new HashMap<>();

  /** Takes in a friendship. Give them in the order of their times. */
  void note(Friendship tie) {
    link(tie.from(), tie.to(), tie.removed());
    if (tie.mutual()) {
      link(tie.to(), tie.from(), tie.removed());
    }
  }

  /** Takes in published offers, and returns one move for each that a customer would notice. */
  List<Move> update(List<OfferRow> published) {
    Map<List<String>, Move> moves = new LinkedHashMap<>();
    for (OfferRow offer : published) {
      Map<String, OfferRow> ofProduct =
          offers.computeIfAbsent(offer.productId(), id -> new TreeMap<>());
      OfferRow after = offer.isWithdrawn() ? null : offer;
      OfferRow before =
          after == null
              ? ofProduct.remove(offer.customerId())
              : ofProduct.put(offer.customerId(), after);
      moves.merge(
          List.of(offer.productId(), offer.customerId()),
          new Move(offer.productId(), offer.customerId(), before, after),
          (first, last) -> new Move(first.productId, first.customerId, first.before, last.after));
    }
    return moves.values().stream()
        .filter(move -> !shown(move.before).equals(shown(move.after)))
        .toList();
  }

  /** Waits for all that was sent, and takes its prices as the new start. False if stopped. */
  boolean settle(Stage stage) {
    while (!stage.awaitPriced()) {
      if (stage.awaitStop(Duration.ZERO)) {
        return false;
      }
    }
    update(stage.newOffers());
    return true;
  }

  OfferRow offer(String productId, String customerId) {
    return Objects.requireNonNull(offers.getOrDefault(productId, Map.of()).get(customerId));
  }

  /** The product's offers, by customer. */
  Collection<OfferRow> offers(String productId) {
    return offers.getOrDefault(productId, Map.of()).values();
  }

  /** Those whom this customer influences. */
  Set<String> friendsOf(String customerId) {
    return friends.getOrDefault(customerId, Set.of());
  }

  /** An offer as its customer sees it. */
  static String shown(@Nullable OfferRow offer) {
    if (offer == null || offer.price() == null) {
      return "no offer";
    }
    return offer.price().toPlainString();
  }

  private void link(String from, String to, boolean removed) {
    Set<String> influenced = friends.computeIfAbsent(from, id -> new HashSet<>());
    if (removed) {
      influenced.remove(to);
    } else {
      influenced.add(to);
    }
  }
}
