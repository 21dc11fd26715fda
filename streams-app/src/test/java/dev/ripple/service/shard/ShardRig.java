package dev.ripple.service.shard;

import dev.ripple.pricing.Statement;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.serde.AvroSerdes;
import dev.ripple.service.Topics;
import dev.ripple.service.coupon.CouponSigner;
import dev.ripple.service.format.Origin;
import dev.ripple.service.format.ShardMessage;
import dev.ripple.service.metrics.ServiceMetrics;
import dev.ripple.service.record.Outlet;
import dev.ripple.service.route.DeadLetters;
import dev.ripple.service.route.EventDecoder;
import dev.ripple.service.route.Routing;
import dev.ripple.service.solve.SolverPool;
import dev.ripple.service.store.ShardStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** A shard on stores in memory, with a clock and slow solves that the test moves. */
public final class ShardRig {
  static final long START = Instant.parse("2024-01-01T00:00:00Z").toEpochMilli();

  public final MockProcessorContext<Object, Object> context;
  final List<Runnable> slowSolves = new ArrayList<>();
  final ShardServices services;
  private final int number;
  Shard shard;

  /** With a slice of zero, each turn does the least that it can. */
  public ShardRig(Duration slice) {
    this(slice, 1);
  }

  /** The first of so many shards. */
  ShardRig(Duration slice, int shards) {
    this(slice, 0, shards);
  }

  ShardRig(Duration slice, int number, int shards) {
    this.number = number;
    Properties settings = new Properties();
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, "rig");
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, "127.0.0.1:1");
    context = new MockProcessorContext<>(settings, new TaskId(1, number), null);
    context.setCurrentSystemTimeMs(START);
    for (ShardStore name : ShardStore.values()) {
      KeyValueStore<Bytes, byte[]> store = Stores.inMemoryKeyValueStore(name.storeName()).get();
      store.init(context.getStateStoreContext(), store);
      context.addStateStore(store);
    }
    Topics topics = new Topics("ripple.");
    ServiceMetrics metrics = new ServiceMetrics();
    AvroSerdes serdes = new AvroSerdes(Map.of("schema.registry.url", "mock://rig"));
    services =
        new ShardServices(
            new Routing(shards),
            new EventDecoder(topics, serdes, Runnable::run),
            new DeadLetters(topics, metrics),
            CouponSigner.of("a secret that is long enough to sign with"),
            metrics,
            new SolverPool(slowSolves::add, 2, 0.15, Duration.ofSeconds(30)),
            slice,
            new LocalShards());
    shard = new Shard(number, context, services);
  }

  /** As after a crash that follows a commit: only the stores and the outputs are left. */
  void restart() {
    shard.close();
    slowSolves.clear();
    shard = new Shard(number, context, services);
  }

  public void receive(Statement... events) {
    for (Statement event : events) {
      shard.receive(new ShardMessage.Decoded(now(), event));
    }
  }

  /** Takes turns until the shard has nothing to do at once. */
  Shard.Need settle() {
    for (int turn = 0; turn < 100_000; turn++) {
      Shard.Need need = shard.takeTurn();
      if (need != Shard.Need.SOON && need != Shard.Need.SPARE_TIME) {
        return need;
      }
    }
    throw new AssertionError("The shard never runs out of work");
  }

  /** Restarts, and loads the stores, but runs no slow solve. */
  public void reload() {
    restart();
    settle();
  }

  long now() {
    return context.currentSystemTimeMs();
  }

  void pass(Duration time) {
    context.setCurrentSystemTimeMs(now() + time.toMillis());
  }

  /** Sends a watermark if the shard asks for one, as the housekeeper does. */
  void keepTime() {
    if (shard.watermarkDue() < now()) {
      shard.receive(new ShardMessage.Watermark(now()));
    }
    settle();
  }

  public void setTime(long time) {
    context.setCurrentSystemTimeMs(time);
  }

  public ShardView view() {
    return shard.view;
  }

  /** Publishes all that is due by now, slow solves included, as for a client that waits. */
  public void finish() {
    settle();
    shard.receive(new ShardMessage.Watermark(now()));
    shard.receive(new ShardMessage.Barrier("rig"));
    settle();
    // A barrier's next wave of fits shows only a turn or two after its last.
    for (int quietTurns = 0; quietTurns < 3; ) {
      quietTurns = slowSolves.isEmpty() ? quietTurns + 1 : 0;
      runSlowSolves();
    }
  }

  /** Leaves the shard behind its input until its next turn. */
  public void fallBehind() {
    shard.receive(
        new ShardMessage.Undecoded(
            new Origin(Kinds.REVIEWS, 0, 0, now()), null, new byte[] {0, 0, 0, 0, 9}, null, null));
  }

  /** Gives the shard a poll so large that it counts as behind its input, and these events. */
  public void receiveInBurst(Statement... events) {
    services.local().polled(1000, 0, Set.of());
    receive(events);
  }

  void runSlowSolves() {
    List<Runnable> started = List.copyOf(slowSolves);
    slowSolves.clear();
    started.forEach(Runnable::run);
    settle();
  }

  List<Record<?, ?>> sent(Outlet outlet) {
    return context.forwarded().stream()
        .filter(forward -> forward.childName().orElseThrow().equals(outlet.name()))
        .<Record<?, ?>>map(forward -> forward.record())
        .toList();
  }

  /** What a subscriber's table holds. */
  <T> Map<String, T> latest(Outlet outlet, Class<T> type) {
    Map<String, T> table = new TreeMap<>();
    sent(outlet)
        .forEach(
            record ->
                table.compute((String) record.key(), (key, old) -> type.cast(record.value())));
    return table;
  }

  List<String> stored(ShardStore store) {
    List<String> entries = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> all = store.in(context).all()) {
      all.forEachRemaining(entry -> entries.add(entry.key + "=" + Bytes.wrap(entry.value)));
    }
    return entries;
  }
}
