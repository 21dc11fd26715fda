package dev.ripple.pricing.facts;

import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.graph.SocialGraph;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The standing statement of each direction of each friendship. A replaced statement is kept if it
 * was the first, so that a tie which is stated again, or ends, still counts for earlier visits.
 */
final class Ties {
  private static final long NEVER_STATED = 0;

  /** Makes every valid time positive. */
  private static final long TIME_OFFSET = 1L << 50;

  private final SocialGraph graph;
  private final Customers customers;
  private final FactJournal journal;
  private final SentRows sent;
  private final FactObserver observer;
  private final Predicate<String> everErased;

  /** By arc: the time, then one bit for a removal, so that the larger stamp wins. */
  private long[] stamps = {};

  /** By arc: the stamp of the earliest statement that was no removal, unless it still stands. */
  private final Int2LongMap firsts = new Int2LongOpenHashMap();

  /** Of the same statements. An object for each would keep the collector busy. */
  private final Int2LongMap firstStrengths = new Int2LongOpenHashMap();

  /** Whether an erasure was restored after statements that it keeps from being first. */
  private boolean firstsUnchecked;

  /** By arc: the stated strength of a tie with a blocked customer. In the graph it is 0. */
  private final Int2LongMap muted = new Int2LongOpenHashMap();

  private int standing;

  Ties(
      SocialGraph graph,
      Customers customers,
      FactJournal journal,
      SentRows sent,
      FactObserver observer,
      Predicate<String> everErased) {
    this.everErased = everErased;
    this.sent = sent;
    this.graph = graph;
    this.customers = customers;
    this.journal = journal;
    this.observer = observer;
  }

  boolean state(Friendship stated) {
    int from = customers.admit(stated.from());
    int to = customers.admit(stated.to());
    int arc = graph.arc(from, to);
    if (arc < 0) {
      arc = graph.link(from, to);
      customers.announceGrowth();
    }
    if (arc >= stamps.length) {
      stamps = Arrays.copyOf(stamps, graph.arcCapacity());
    }
    boolean forward = stateDirection(from, to, arc, stated);
    boolean backward = stated.mutual() && stateDirection(to, from, arc ^ 1, stated);
    return forward || backward;
  }

  void forEachSpell(int arc, FactBook.SpellVisitor visitor) {
    if (!muted.isEmpty() && muted.containsKey(arc)) {
      return;
    }
    long changed = sent.since(timeOf(stamps[arc]));
    long first = checkedFirsts().get(arc);
    if (first != NEVER_STATED && firstStrengths.get(arc) != 0) {
      visitor.spell(sent.since(timeOf(first)), changed, firstStrengths.get(arc));
    }
    if (graph.strength(arc) != 0) {
      visitor.spell(changed, Long.MAX_VALUE, graph.strength(arc));
    }
  }

  /** Whether this direction never stood, or first did after this time. */
  boolean isAfter(int arc, long time) {
    if (isLive(stamps[arc])
        && (timeOf(stamps[arc]) <= time || sent.since(timeOf(stamps[arc])) <= time)) {
      return false;
    }
    long first = checkedFirsts().get(arc);
    return first == NEVER_STATED || sent.since(timeOf(first)) > time;
  }

  void copyFrom(Ties source) {
    stamps = source.stamps.clone();
    muted.putAll(source.muted);
    firsts.putAll(source.checkedFirsts());
    firstStrengths.putAll(source.firstStrengths);
  }

  /** How many statements are kept, removals included. */
  int count() {
    return standing + checkedFirsts().size();
  }

  /** Whether this statement of one direction is the standing one or the first. */
  boolean keeps(Friendship logged) {
    return logged.equals(statement(logged.from(), logged.to()))
        || logged.equals(firstStatement(logged.from(), logged.to()));
  }

  /** The standing statement of one direction, if it has one. */
  @Nullable Friendship statement(String fromId, String toId) {
    int arc = arc(fromId, toId);
    return arc < 0 || stamps[arc] == NEVER_STATED
        ? null
        : statement(fromId, toId, stamps[arc], statedStrength(arc));
  }

  /** The same, and the first statement if that is kept. */
  List<Friendship> statements(String fromId, String toId) {
    Stream<Friendship> first = Stream.ofNullable(firstStatement(fromId, toId));
    return Stream.concat(first, Stream.ofNullable(statement(fromId, toId))).toList();
  }

  private @Nullable Friendship firstStatement(String fromId, String toId) {
    int arc = arc(fromId, toId);
    long first = checkedFirsts().get(arc);
    return first == NEVER_STATED ? null : statement(fromId, toId, first, firstStrengths.get(arc));
  }

  private int arc(String fromId, String toId) {
    int from = customers.node(fromId);
    int to = customers.node(toId);
    return from < 0 || to < 0 ? -1 : graph.arc(from, to);
  }

  private static Friendship statement(String fromId, String toId, long stamp, long strength) {
    return new Friendship(timeOf(stamp), fromId, toId, strength, false, !isLive(stamp));
  }

  /** Drops the customer's ties whose times are covered. */
  void erase(int customer, LongPredicate covered) {
    int[] row = graph.links().row(customer);
    IntSet emptied = new IntOpenHashSet();
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(customer); at += 2) {
      int arc = row[at + 1];
      if (!graph.isGroup(row[at])) {
        eraseDirection(customer, row[at], arc, covered);
        eraseDirection(row[at], customer, arc ^ 1, covered);
        if (stamps[arc] == NEVER_STATED && stamps[arc ^ 1] == NEVER_STATED) {
          emptied.add(arc);
        }
      }
    }
    graph.unlink(customer, emptied::contains);
  }

  private boolean stateDirection(int from, int to, int arc, Friendship stated) {
    long stamp = stamp(stated.time(), stated.removed());
    long strength = stated.removed() ? 0 : stated.strengthMicros();
    if (stamp < stamps[arc]) {
      boolean kept = keepIfFirst(from, to, arc, stamp, strength);
      if (kept) {
        observer.pastTieChanged(from, to);
      }
      return kept;
    } else if (stamp == stamps[arc] && strength <= statedStrength(arc)) {
      return false;
    }
    if (sent.mustNote(timeOf(stamps[arc]), stated.time())) {
      sent.note(
          statement(graph.id(from), graph.id(to), stamps[arc], statedStrength(arc)),
          /* fromFile= */ true);
    }
    if (stamp > stamps[arc]) {
      keepIfFirst(from, to, arc, stamps[arc], statedStrength(arc));
    }
    log(FactKey.Kind.TIE, from, to, stamp, strength);
    set(from, to, arc, stamp, strength);
    return true;
  }

  /** A restored erasure has no id, so the ties that it concerns have to be looked for. */
  void erasureRestored() {
    firstsUnchecked = true;
  }

  private Int2LongMap checkedFirsts() {
    if (firstsUnchecked) {
      firstsUnchecked = false;
      firsts.keySet().removeIf((int arc) -> namesErased(graph.head(arc ^ 1), graph.head(arc)));
      firstStrengths.keySet().retainAll(firsts.keySet());
    }
    return firsts;
  }

  private boolean namesErased(int from, int to) {
    return everErased.test(graph.id(from)) || everErased.test(graph.id(to));
  }

  private boolean keepIfFirst(int from, int to, int arc, long stamp, long strength) {
    if (!isLive(stamp)) {
      return false;
    }
    long first = firsts.get(arc);
    if (first != NEVER_STATED
        && (stamp > first || (stamp == first && strength <= firstStrengths.get(arc)))) {
      return false;
    }
    // Which statement came first after an erasure is not known if the erasure arrives last.
    if (namesErased(from, to)) {
      return false;
    }
    firsts.put(arc, stamp);
    firstStrengths.put(arc, strength);
    log(FactKey.Kind.FIRST_TIE, from, to, stamp, strength);
    return true;
  }

  private void log(FactKey.Kind kind, int from, int to, long stamp, long strength) {
    if (journal.isOn()) {
      String fromId = graph.id(from);
      String toId = graph.id(to);
      journal.put(statement(fromId, toId, stamp, strength), kind, fromId, toId);
    }
  }

  private void eraseDirection(int from, int to, int arc, LongPredicate covered) {
    if (firsts.remove(arc) != NEVER_STATED) {
      firstStrengths.remove(arc);
      journal.delete(FactKey.Kind.FIRST_TIE, graph.id(from), graph.id(to));
      observer.pastTieChanged(from, to);
    }
    if (stamps[arc] != NEVER_STATED && covered.test(timeOf(stamps[arc]))) {
      journal.delete(FactKey.Kind.TIE, graph.id(from), graph.id(to));
      set(from, to, arc, NEVER_STATED, 0);
    }
  }

  private void set(int from, int to, int arc, long stamp, long strength) {
    boolean wasLive = isLive(stamps[arc]);
    standing += (stamp == NEVER_STATED ? 0 : 1) - (stamps[arc] == NEVER_STATED ? 0 : 1);
    stamps[arc] = stamp;
    long old = graph.strength(arc);
    setStrength(from, to, arc, strength);
    // With no first statement to go by, a tie of the same strength may have become a new one.
    if (old == graph.strength(arc) && (wasLive != isLive(stamp) || !firsts.containsKey(arc))) {
      observer.pastTieChanged(from, to);
    }
    if (wasLive != isLive(stamp)) {
      customers.addCompany(from, wasLive ? -1 : 1);
      customers.addCompany(to, wasLive ? -1 : 1);
    }
  }

  /** Call when the customer may have been blocked, or let back in. */
  void followBlock(int customer) {
    int[] row = graph.links().row(customer);
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(customer); at += 2) {
      int arc = row[at + 1];
      if (!graph.isGroup(row[at])) {
        setStrength(customer, row[at], arc, statedStrength(arc));
        setStrength(row[at], customer, arc ^ 1, statedStrength(arc ^ 1));
      }
    }
  }

  private long statedStrength(int arc) {
    return muted.isEmpty() ? graph.strength(arc) : muted.getOrDefault(arc, graph.strength(arc));
  }

  private void setStrength(int from, int to, int arc, long stated) {
    boolean mute =
        stamps[arc] != NEVER_STATED && (customers.isBlocked(from) || customers.isBlocked(to));
    if (mute) {
      muted.put(arc, stated);
    } else if (!muted.isEmpty()) {
      muted.remove(arc);
    }
    long old = graph.strength(arc);
    long strength = mute ? 0 : stated;
    if (old != strength) {
      graph.setStrength(to, arc, strength);
      observer.tieChanged(from, to, arc, old);
    }
  }

  private static long stamp(long time, boolean removed) {
    return ((time + TIME_OFFSET) << 1) | (removed ? 1 : 0);
  }

  private static long timeOf(long stamp) {
    return (stamp >> 1) - TIME_OFFSET;
  }

  private static boolean isLive(long stamp) {
    return stamp != NEVER_STATED && (stamp & 1) == 0;
  }
}
