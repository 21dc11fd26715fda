package dev.ripple.service.api;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.Statement;
import dev.ripple.service.UnavailableException;
import dev.ripple.service.shard.ShardRig;
import dev.ripple.service.shard.ShardView;
import dev.ripple.service.shard.Shards;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Real shards on stores in memory, so that the API is tested without a broker. */
final class RiggedShards implements Shards, Consumer<List<Statement>> {
  static final int COUNT = 2;

  final Map<Integer, URI> elsewhere = new ConcurrentHashMap<>();
  final Set<Integer> restoring = ConcurrentHashMap.newKeySet();
  final List<Event> sent = Collections.synchronizedList(new ArrayList<>());
  final Semaphore sendsBegun = new Semaphore(0);
  volatile CompletableFuture<Void> kafkaAnswers = CompletableFuture.completedFuture(null);
  volatile boolean live = true;

  volatile RuntimeException sendFailure;
  volatile boolean committing = true;
  volatile boolean publishing = true;

  /** While false, events reach the shards only when a decision waits for them. */
  volatile boolean routing = true;

  /** Runs on the caller's thread before each query, with the shard locked. */
  volatile Consumer<ShardRig> beforeQuery = rig -> {};

  private final List<Statement> unrouted = new ArrayList<>();

  private final List<ShardRig> shards =
      Stream.generate(() -> new ShardRig(Duration.ofSeconds(60))).limit(COUNT).toList();
  private final Clock clock;

  RiggedShards(Clock clock) {
    this.clock = clock;
    shards.forEach(this::publish);
  }

  @Override
  public int count() {
    return COUNT;
  }

  /** By length, so that a test can place a product. */
  @Override
  public int shardOf(String productId) {
    return productId.length() % COUNT;
  }

  @Override
  public Optional<URI> remoteHolder(int shard) {
    return Optional.ofNullable(elsewhere.get(shard));
  }

  @Override
  public <T> T read(int shard, Function<ShardView, T> query) {
    if (restoring.contains(shard)) {
      throw new UnavailableException("Shard " + shard + " is restoring");
    }
    synchronized (shards.get(shard)) {
      beforeQuery.accept(shards.get(shard));
      return query.apply(shards.get(shard).view());
    }
  }

  @Override
  public <T> T decide(int shard, boolean afterInputs, Function<ShardView, T> query) {
    if (afterInputs) {
      route();
    }
    T found =
        read(
            shard,
            view -> {
              T outcome = query.apply(view);
              if (publishing) {
                publish(shards.get(shard));
              }
              return outcome;
            });
    if (!committing) {
      throw new UnavailableException("Shard " + shard + " has not committed");
    }
    return found;
  }

  @Override
  public boolean live() {
    return live;
  }

  @Override
  public boolean ready() {
    return restoring.isEmpty();
  }

  @Override
  public void accept(List<Statement> events) {
    sendsBegun.release();
    kafkaAnswers.join();
    take(events);
  }

  private synchronized void take(List<Statement> events) {
    if (sendFailure != null) {
      throw sendFailure;
    }
    events.forEach(one -> sent.add(one.event()));
    unrouted.addAll(events);
    if (routing) {
      route();
    }
  }

  private synchronized void route() {
    List<Statement> events = List.copyOf(unrouted);
    unrouted.clear();
    for (Statement stated : events) {
      Event event = stated.event();
      for (int shard = 0; shard < COUNT; shard++) {
        if (event.productId() == null || shardOf(event.productId()) == shard) {
          synchronized (shards.get(shard)) {
            shards.get(shard).setTime(clock.millis());
            shards.get(shard).receive(stated);
          }
        }
      }
    }
    if (publishing) {
      shards.forEach(this::publish);
    }
  }

  ShardRig holding(String productId) {
    return shards.get(shardOf(productId));
  }

  /** Lets the shards see the clock. */
  synchronized void keepTime() {
    shards.forEach(this::publish);
  }

  private void publish(ShardRig rig) {
    synchronized (rig) {
      rig.setTime(clock.millis());
      rig.finish();
    }
  }
}
