package dev.ripple.cli.demo;

import dev.ripple.cli.output.OfferRow;
import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Pricer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The files' purchases and reviews, in order. Under simultaneous timing most move no price, so an
 * engine of its own looks ahead for one worth telling. The prices shown never come from it.
 */
final class Lookahead {
  /** Events to pass over, and then one to tell of. */
  record Stretch(List<Event> untold, Scene scene) {}

  private static final int MOST_UNTOLD = 500;

  private final Deque<Scene> scenes;
  private final Pricer scout = new Pricer();
  private final PriceBoard board = new PriceBoard();

  Lookahead(List<Event> opening, List<Scene> scenes) {
    this.scenes = new ArrayDeque<>(scenes);
    if (!scenes.isEmpty()) {
      movesAfter(opening);
    }
  }

  boolean isOver() {
    return scenes.isEmpty();
  }

  Stretch next() {
    List<Event> untold = new ArrayList<>();
    while (true) {
      Scene scene = scenes.remove();
      // A buyer's own offer always goes.
      boolean movesOthers =
          movesAfter(scene.events()).stream()
              .anyMatch(move -> move.before() != null && move.after() != null);
      if (movesOthers || scenes.isEmpty() || untold.size() >= MOST_UNTOLD) {
        return new Stretch(untold, scene);
      }
      untold.addAll(scene.events());
    }
  }

  private List<PriceBoard.Move> movesAfter(List<Event> events) {
    List<OfferRow> changed = new ArrayList<>();
    events.forEach(scout::apply);
    scout.reprice();
    scout.drainChanges(
        Integer.MAX_VALUE,
        new ChangeListener() {
          @Override
          public void offerChanged(Offer offer) {
            changed.add(OfferRow.of(offer));
          }

          @Override
          public void offerWithdrawn(String productId, String customerId) {
            changed.add(OfferRow.withdrawn(productId, customerId));
          }
        });
    return board.update(changed);
  }
}
