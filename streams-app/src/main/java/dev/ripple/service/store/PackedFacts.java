package dev.ripple.service.store;

import dev.ripple.pricing.Fact;
import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Valuation;
import dev.ripple.service.format.FactFormat;
import dev.ripple.service.format.FactPack;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Keeps ties, valuations and who has ordered elsewhere in packs, since a record each costs more
 * than pricing them.
 *
 * <p>New statements are appended, and the ones that they replace stay behind. That is harmless, as
 * the latest wins in any order. To <i>rewrite</i> a pack is to append what still stands in it, and
 * delete it. The oldest packs are rewritten while the packs weigh more than twice what stands, and
 * a <i>purge</i> rewrites every pack that may name one of a batch of erased customers.
 */
final class PackedFacts {
  private static final int MOST_FACTS = 256;

  /** Keeps a pack of long ids far below Kafka's limit on a record. */
  private static final int MOST_LETTERS = 32 << 10;

  /** A pack's weight is its statements and this much, so that small packs get merged too. */
  private static final int OVERHEAD = 8;

  private static final int TOLERATED_WEIGHT = 4096;

  /** How much old weight is rewritten for a unit of new weight. */
  private static final int PACE = 4;

  private final KeyValueStore<Bytes, byte[]> store;
  private final Pricer pricer;

  /** By pack, two hashes for each statement, of the ids in its key. */
  private final NavigableMap<Long, int[]> named = new TreeMap<>();

  private final List<Fact> open = new ArrayList<>();
  private final Set<String> toPurge = new HashSet<>();
  private Set<String> purging = Set.of();
  private IntSet purgedHashes = IntSet.of();
  private long purgeAt;
  private long purgeEnd;
  private long nextNumber;
  private long weight;
  private long flushedWeight;
  private long credit;
  private int openLetters;

  /**
   * Whether the store holds such facts under keys of their own, as format 1 and a restore write
   * them.
   */
  private boolean hasSingles;

  PackedFacts(KeyValueStore<Bytes, byte[]> store, Pricer pricer) {
    this.store = store;
    this.pricer = pricer;
  }

  static boolean packs(FactKey.Kind kind) {
    return kind == FactKey.Kind.TIE
        || kind == FactKey.Kind.FIRST_TIE
        || kind == FactKey.Kind.VALUATION
        || kind == FactKey.Kind.ORDER_ELSEWHERE;
  }

  void restore(FactPack pack) {
    pack.facts().forEach(pricer.facts()::restore);
    index(pack);
    flushedWeight = weight;
  }

  void restoreSingle(Fact fact) {
    pricer.facts().restore(fact);
    hasSingles |=
        fact instanceof Friendship
            || fact instanceof Valuation
            || fact instanceof Fact.OrderElsewhere;
  }

  boolean hasSingles() {
    return hasSingles;
  }

  /** Call {@link #flush} before the next commit. */
  void add(Fact fact) {
    open.add(fact);
    openLetters += firstId(fact).length() + secondId(fact).length();
    if (fact instanceof Valuation stated && stated.segment() != null) {
      openLetters += stated.segment().length();
    }
    if (open.size() == MOST_FACTS || openLetters >= MOST_LETTERS) {
      writeOpenPack();
    }
  }

  /** Writes what was added, and rewrites old packs if they have grown heavy. */
  void flush() {
    long added = weight - flushedWeight + (open.isEmpty() ? 0 : open.size() + OVERHEAD);
    credit =
        weight > 2L * pricer.facts().standingStatements() + TOLERATED_WEIGHT
            ? credit + PACE * Math.max(0, added)
            : 0;
    while (!named.isEmpty() && credit >= weightOf(named.firstEntry().getValue())) {
      credit -= weightOf(named.firstEntry().getValue());
      rewrite(named.firstKey());
    }
    writeOpenPack();
    flushedWeight = weight;
  }

  /** The pricer has erased this customer, so the next purge must look for them. */
  void erased(String customerId) {
    toPurge.add(customerId);
  }

  /** Whether the packs may still name this customer, who was erased. */
  boolean awaitsPurge(String customerId) {
    return toPurge.contains(customerId) || purging.contains(customerId);
  }

  /** Starts one pass over the packs, for all who were erased since the last. That must be over. */
  void startPurge() {
    writeOpenPack();
    purging = Set.copyOf(toPurge);
    toPurge.clear();
    purgedHashes = IntOpenHashSet.toSet(purging.stream().mapToInt(String::hashCode));
    purgeAt = 0;
    purgeEnd = nextNumber;
  }

  boolean isPurging() {
    return !purging.isEmpty();
  }

  /** Looks at the next pack, and returns its weight if it had to be rewritten, else 0. */
  int purgeOne() {
    Map.Entry<Long, int[]> next = named.ceilingEntry(purgeAt);
    if (next == null || next.getKey() >= purgeEnd) {
      purging = Set.of();
      purgedHashes = IntSet.of();
      return 0;
    }
    purgeAt = next.getKey() + 1;
    if (Arrays.stream(next.getValue()).noneMatch(purgedHashes::contains)) {
      return 0;
    }
    rewrite(next.getKey());
    return weightOf(next.getValue());
  }

  private void rewrite(long number) {
    weight -= weightOf(Objects.requireNonNull(named.remove(number)));
    FactPack pack = Objects.requireNonNull(FactPack.read(store.get(FactPack.key(number))));
    store.put(FactPack.key(number), null);
    for (Fact fact : pack.facts()) {
      if (pricer.facts().stands(fact)) {
        add(fact);
        // What is later than an erasure stands, but what is held under its key must go.
        if (hasSingles && (awaitsPurge(firstId(fact)) || awaitsPurge(secondId(fact)))) {
          store.put(FactFormat.key(ownKey(fact)), null);
        }
      }
    }
  }

  private void writeOpenPack() {
    if (!open.isEmpty()) {
      FactPack pack = new FactPack(nextNumber, open);
      store.put(FactPack.key(pack.number()), pack.value());
      index(pack);
      open.clear();
      openLetters = 0;
    }
  }

  private void index(FactPack pack) {
    int[] hashes = new int[2 * pack.facts().size()];
    for (int at = 0; at < hashes.length; at += 2) {
      Fact fact = pack.facts().get(at / 2);
      hashes[at] = firstId(fact).hashCode();
      hashes[at + 1] = secondId(fact).hashCode();
    }

    named.put(pack.number(), hashes);
    weight += weightOf(hashes);
    nextNumber = Math.max(nextNumber, pack.number() + 1);
  }

  private static int weightOf(int[] hashes) {
    return hashes.length / 2 + OVERHEAD;
  }

  private static FactKey ownKey(Fact fact) {
    if (fact instanceof Fact.OrderElsewhere order) {
      return order.key();
    }
    FactKey.Kind kind = fact instanceof Friendship ? FactKey.Kind.TIE : FactKey.Kind.VALUATION;
    return FactKey.of(kind, firstId(fact), secondId(fact));
  }

  private static String firstId(Fact fact) {
    if (fact instanceof Friendship tie) {
      return tie.from();
    }
    return fact instanceof Valuation stated ? stated.productId() : secondId(fact);
  }

  private static String secondId(Fact fact) {
    if (fact instanceof Friendship tie) {
      return tie.to();
    }
    return fact instanceof Valuation stated
        ? stated.customerId()
        : ((Fact.OrderElsewhere) fact).customerId();
  }
}
