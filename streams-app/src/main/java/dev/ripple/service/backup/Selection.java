package dev.ripple.service.backup;

import dev.ripple.pricing.Fact;
import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.Purchase;
import dev.ripple.service.format.FactFormat;
import dev.ripple.service.format.FactPack;
import dev.ripple.service.format.StoreEntry;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** What a backup takes from the shards' stores: each thing once, whatever the shard count. */
final class Selection {
  private static final byte[] ERASURES = FactFormat.key(FactKey.of(FactKey.Kind.ERASURE)).get();

  /** Where the mirror keeps what is gathered, as if it were one more shard. */
  private static final int GATHERED = -1;

  private final Mirror mirror;
  private final int shards;
  private long seen;

  Selection(Mirror mirror, int shards) {
    this.mirror = mirror;
    this.shards = shards;
  }

  /** Each erasure that one shard holds, and the next does not hold in the same way. */
  Set<List<Object>> unevenErasures() {
    Set<List<Object>> uneven = new HashSet<>();
    IntStream.range(0, shards)
        .forEach(
            shard ->
                mirror.forEach(
                    shard,
                    true,
                    ERASURES,
                    entry -> {
                      Optional<Object> next = inNextShard(shard, entry.key());
                      if (!next.equals(Optional.of(entry.read()))) {
                        uneven.add(List.of(shard, entry.read(), next));
                      }
                    }));
    return uneven;
  }

  void writeTo(Consumer<StoreEntry> file, DoubleConsumer progress) {
    IntStream.range(0, shards).forEach(this::unpackOrdersElsewhere);
    double size = (double) Math.max(1, mirror.size());
    IntStream.range(0, shards)
        .forEach(
            shard ->
                mirror.forEach(
                    shard,
                    entry -> {
                      select(shard, entry, file);
                      progress.accept((double) ++seen / size);
                    }));
    mirror.forEach(GATHERED, file);
  }

  /** So that {@link #gatherBuyer} can look the latest up. */
  private void unpackOrdersElsewhere(int shard) {
    mirror.forEach(
        shard,
        true,
        FactPack.keyPrefix(),
        entry -> {
          for (Fact fact : ((FactPack) entry.read()).facts()) {
            if (fact instanceof Fact.OrderElsewhere order) {
              StoreEntry single = StoreEntry.of(order.key(), order);
              if (mirror
                  .get(shard, true, single.key())
                  .filter(other -> ((Fact) other.read()).time() >= order.time())
                  .isEmpty()) {
                mirror.put(shard, true, single.key(), single.value());
              }
            }
          }
        });
  }

  private void select(int shard, StoreEntry entry, Consumer<StoreEntry> file) {
    Object stored = entry.read();
    if (stored instanceof FactPack pack) {
      List<Fact> taken =
          pack.facts().stream().filter(fact -> isTakenFrom(shard, Home.of(fact))).toList();
      if (!taken.isEmpty()) {
        file.accept(StoreEntry.of(new FactPack(pack.number(), taken)));
      }
      return;
    }
    Home home = Home.of(stored);
    if (home == Home.Shared.GATHERED) {
      gather(entry);
    } else if (isTakenFrom(shard, home)) {
      file.accept(entry);
    }
    if (stored instanceof Purchase order && !order.refunded()) {
      gatherBuyer(shard, order);
    }
  }

  /** Any order may be elsewhere after a restore, so every shard is told of every buyer. */
  private void gatherBuyer(int shard, Purchase order) {
    FactKey key = new Fact.OrderElsewhere(order.time(), order.customerId()).key();
    // Another shard has an earlier time for an order that had none, or was dated ahead.
    long time =
        inNextShard(shard, FactFormat.key(key).get())
            .map(noted -> Math.min(order.time(), ((Fact) noted).time()))
            .orElse(order.time());
    gather(StoreEntry.of(key, new Fact.OrderElsewhere(time, order.customerId())));
  }

  private static boolean isTakenFrom(int shard, Home home) {
    return home instanceof Home.Product || (home == Home.Shared.COPIED && shard == 0);
  }

  private void gather(StoreEntry entry) {
    StoreEntry merged =
        mirror
            .get(GATHERED, entry.isFact(), entry.key())
            .map(other -> Home.merge(other, entry))
            .orElse(entry);
    mirror.put(GATHERED, merged.isFact(), merged.key(), merged.value());
  }

  private Optional<Object> inNextShard(int shard, byte[] factKey) {
    return mirror.get((shard + 1) % shards, true, factKey).map(StoreEntry::read);
  }
}
