package dev.ripple.pricing.facts;

import dev.ripple.pricing.Action;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.InfluenceAction;
import dev.ripple.pricing.Review;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one customer has done for one product: their review and their other actions. The latest
 * statement of each stands. Replaced ones show when the customer acted.
 */
final class Deeds {
  private Timeline<Review> reviews = new Timeline<>();
  private final Map<String, Timeline<Action>> actions = new TreeMap<>();

  @Nullable Review review() {
    return reviews.isEmpty() || reviews.last().removed() ? null : reviews.last();
  }

  @Nullable Action action(String name) {
    Timeline<Action> stated = actions.get(name);
    return stated == null || stated.last().removed() ? null : stated.last();
  }

  boolean has(String action) {
    return (action.equals(InfluenceAction.REVIEW) && review() != null) || action(action) != null;
  }

  /** Sorted. */
  List<String> names() {
    return Stream.concat(Stream.of(InfluenceAction.REVIEW), actions.keySet().stream())
        .filter(this::has)
        .distinct()
        .sorted()
        .toList();
  }

  int size() {
    int size = reviews.oldestFirst().size();
    for (Timeline<Action> stated : actions.values()) {
      size += stated.oldestFirst().size();
    }
    return size;
  }

  boolean any() {
    return review() != null || (!actions.isEmpty() && !names().isEmpty());
  }

  /**
   * When the action was done where it did not stand, so not an edit. Empty unless it stands now. A
   * review and an {@link Action} of that name are one deed, which stands while either does.
   *
   * @param counts whether an {@link Action} of this time has any effect
   */
  List<Long> postings(String name, LongPredicate counts) {
    List<Event> stated =
        new ArrayList<>(name.equals(InfluenceAction.REVIEW) ? reviews.oldestFirst() : List.of());
    Timeline<Action> named = actions.get(name);
    if (named != null) {
      stated.addAll(named.oldestFirst());
      stated.sort(Comparator.comparingLong(Event::time));
    }
    List<Long> times = new ArrayList<>(1);
    boolean reviewed = false;
    boolean acted = false;
    for (Event event : stated) {
      boolean stood = reviewed || acted;
      if (event instanceof Action action) {
        acted = !action.removed() && (acted || counts.test(action.time()));
      } else {
        reviewed = !((Review) event).removed();
      }
      if (!stood && (reviewed || acted)) {
        times.add(event.time());
      }
    }
    return reviewed || acted ? times : List.of();
  }

  Stream<Event> statements() {
    return Stream.concat(
        reviews.oldestFirst().stream(),
        actions.values().stream().flatMap(one -> one.oldestFirst().stream()));
  }

  Deeds copy() {
    Deeds copy = new Deeds();
    copy.reviews = reviews.copy();
    actions.forEach((name, stated) -> copy.actions.put(name, stated.copy()));
    return copy;
  }

  boolean state(Review stated, FactJournal journal) {
    return reviews.state(stated, journal);
  }

  boolean state(Action stated, FactJournal journal) {
    return actions
        .computeIfAbsent(stated.action(), name -> new Timeline<>())
        .state(stated, journal);
  }

  /** Drops the statements whose times are covered, and returns whether any are left. */
  boolean erase(LongPredicate covered, FactJournal journal) {
    reviews.erase(covered, journal);
    actions.values().forEach(stated -> stated.erase(covered, journal));
    actions.values().removeIf(Timeline::isEmpty);
    return !reviews.isEmpty() || !actions.isEmpty();
  }
}
