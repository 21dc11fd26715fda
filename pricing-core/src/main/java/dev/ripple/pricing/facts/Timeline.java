package dev.ripple.pricing.facts;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.FactKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongPredicate;

/** The statements of one key: for each time, the one that wins. */
final class Timeline<E extends Event> {
  /**
   * The latest statement is stored under the ids, and each earlier one under the ids and its time.
   */
  static final class Keys {
    private final FactKey.Kind latest;
    private final FactKey.Kind replaced;
    private final String[] ids;

    Keys(FactKey.Kind latest, FactKey.Kind replaced, String... ids) {
      this.latest = latest;
      this.replaced = replaced;
      this.ids = ids;
    }

    private String[] at(long time) {
      String[] all = Arrays.copyOf(ids, ids.length + 1);
      all[ids.length] = Long.toString(time);
      return all;
    }
  }

  private final List<E> oldestFirst = new ArrayList<>(1);

  Timeline<E> copy() {
    Timeline<E> copy = new Timeline<>();
    copy.oldestFirst.addAll(oldestFirst);
    return copy;
  }

  boolean isEmpty() {
    return oldestFirst.isEmpty();
  }

  List<E> oldestFirst() {
    return Collections.unmodifiableList(oldestFirst);
  }

  /** There must be one. */
  E first() {
    return oldestFirst.get(0);
  }

  /** There must be one. */
  E last() {
    return oldestFirst.get(oldestFirst.size() - 1);
  }

  /** The statement in force at this time, or the first if all are later. There must be one. */
  E at(long time) {
    return oldestFirst.get(Math.max(0, countUpTo(time) - 1));
  }

  boolean state(E stated, Keys keys, FactJournal journal) {
    int place = countUpTo(stated.time());
    boolean tie = place > 0 && oldestFirst.get(place - 1).time() == stated.time();
    if (tie && !Precedence.beats(stated, oldestFirst.get(place - 1))) {
      return false;
    }
    if (place < oldestFirst.size()) {
      journal.put(stated, keys.replaced, keys.at(stated.time()));
    } else {
      if (!tie && place > 0) {
        journal.put(last(), keys.replaced, keys.at(last().time()));
      }
      journal.put(stated, keys.latest, keys.ids);
    }
    if (tie) {
      oldestFirst.set(place - 1, stated);
    } else {
      oldestFirst.add(place, stated);
    }
    return true;
  }

  /** The statements up to the last whose time is covered. */
  List<E> upTo(LongPredicate covered) {
    int count = oldestFirst.size();
    while (count > 0 && !covered.test(oldestFirst.get(count - 1).time())) {
      count--;
    }
    return oldestFirst().subList(0, count);
  }

  void erase(LongPredicate covered, Keys keys, FactJournal journal) {
    List<E> erased = upTo(covered);
    for (E old : erased) {
      if (old.time() == last().time()) {
        journal.delete(keys.latest, keys.ids);
      } else {
        journal.delete(keys.replaced, keys.at(old.time()));
      }
    }
    oldestFirst.subList(0, erased.size()).clear();
  }

  private int countUpTo(long time) {
    int low = 0;
    int high = oldestFirst.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (oldestFirst.get(middle).time() <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
