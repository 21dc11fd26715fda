package dev.ripple.pricing.facts;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.kind.Events;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which of one product's terms hold when. Terms take over at their time, or at their {@code
 * startsAt} if that is later. Terms that are replaced before their start never hold, which is how a
 * start is corrected or cancelled.
 */
final class TermsHistory {
  /**
   * Of a run of equal terms, the first and so many of the newest are kept. They say until when an
   * edit held that arrives late.
   */
  private static final int REPEATS_KEPT = 4;

  private final Timeline<Campaign> stated;
  private long today = Long.MIN_VALUE;

  /** -1 if no terms have started. */
  private int currentPlace = -1;

  /** Kept at hand, since every turn asks every product for these two. */
  private @Nullable Campaign current;

  private long nextStart = Long.MAX_VALUE;

  TermsHistory() {
    this(new Timeline<>());
  }

  private TermsHistory(Timeline<Campaign> stated) {
    this.stated = stated;
  }

  TermsHistory copy() {
    TermsHistory copy = new TermsHistory(stated.copy());
    copy.advanceTo(today);
    return copy;
  }

  /** The terms that hold today. Where none ever have, those that are waiting to start. */
  @Nullable Campaign current() {
    return current;
  }

  /** When other terms take over; the end of time if none are waiting to. */
  long nextStart() {
    return nextStart;
  }

  /** The latest terms, if they have yet to start. */
  @Nullable Campaign scheduled() {
    return !stated.isEmpty() && stated.last().startsAfter(today) ? stated.last() : null;
  }

  /** The terms that hold at this time, or else the first that ever do. There must be some. */
  Campaign at(long time) {
    List<Campaign> all = stated.oldestFirst();
    int place = stated.countUpTo(time);
    for (int earlier = place - 1; earlier >= 0; earlier--) {
      if (startOf(all.get(earlier)) <= time && takesOver(all, earlier)) {
        return all.get(earlier);
      }
    }
    int first = 0;
    while (!takesOver(all, first)) {
      first++;
    }
    return all.get(first);
  }

  /** All terms up to the {@link #current} ones, oldest first. Each is dated when it took over. */
  List<Campaign> past() {
    List<Campaign> all = stated.oldestFirst();
    List<Campaign> past = new ArrayList<>();
    int current = currentPlace < 0 ? all.size() - 1 : currentPlace;
    for (int place = 0; place <= current; place++) {
      Campaign terms = all.get(place);
      if (takesOver(all, place)
          && (past.isEmpty() || !isRepeat(past.get(past.size() - 1), terms))) {
        // The first terms replace none, so they can have started before they were sent.
        Long startsAt = terms.startsAt();
        boolean backdated = past.isEmpty() && startsAt != null && startsAt < terms.time();
        past.add(
            (Campaign)
                Events.at(backdated ? Objects.requireNonNull(startsAt) : startOf(terms), terms));
      }
    }
    return past;
  }

  /** Returns whether other terms have taken over. */
  boolean advanceTo(long time) {
    int before = currentPlace;
    today = Math.max(today, time);
    findCurrent();
    return currentPlace != before;
  }

  /** Whether these only say again what was said just before them, and so alter no price. */
  boolean isRepeat(Campaign terms) {
    int place = stated.countUpTo(terms.time());
    return place > 0 && isRepeat(stated.oldestFirst().get(place - 1), terms);
  }

  boolean state(Campaign terms, FactJournal journal) {
    if (!stated.state(terms, journal)) {
      return false;
    }
    List<Campaign> all = stated.oldestFirst();
    int first = stated.countUpTo(terms.time()) - 1;
    int last = first;
    while (first > 0 && isRepeat(all.get(first - 1), terms)) {
      first--;
    }
    while (last + 1 < all.size() && isRepeat(all.get(last + 1), terms)) {
      last++;
    }
    for (; last - first > REPEATS_KEPT; last--) {
      stated.forget(first + 1, journal);
    }
    findCurrent();
    return true;
  }

  private void findCurrent() {
    List<Campaign> all = stated.oldestFirst();
    int place = all.size() - 1;
    while (place >= 0 && (all.get(place).startsAfter(today) || !takesOver(all, place))) {
      place--;
    }
    currentPlace = place;
    current = place < 0 ? scheduled() : all.get(place);
    int next = place + 1;
    while (next < all.size() && !takesOver(all, next)) {
      next++;
    }
    nextStart =
        next < all.size() ? Objects.requireNonNull(all.get(next).startsAt()) : Long.MAX_VALUE;
  }

  private static boolean takesOver(List<Campaign> all, int place) {
    return place == all.size() - 1 || startOf(all.get(place)) < all.get(place + 1).time();
  }

  private static long startOf(Campaign terms) {
    Long startsAt = terms.startsAt();
    return startsAt != null && terms.startsAfter(terms.time()) ? startsAt : terms.time();
  }

  private static boolean isRepeat(Campaign one, Campaign other) {
    return Events.at(other.time(), one).equals(other);
  }
}
