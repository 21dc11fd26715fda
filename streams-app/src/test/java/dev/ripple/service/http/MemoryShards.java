package dev.ripple.service.http;

import dev.ripple.avro.OfferUpdate;
import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Statement;
import dev.ripple.service.coupon.CouponSigner;
import dev.ripple.service.coupon.Ledger;
import dev.ripple.service.coupon.MemoryLedgerStore;
import dev.ripple.service.record.OutputRecords;
import dev.ripple.service.shard.RecentChanges;
import dev.ripple.service.shard.ShardUnavailableException;
import dev.ripple.service.shard.ShardView;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** Real pricers with maps for stores, so that the API is tested without a broker. */
final class MemoryShards implements Shards, EventSink {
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

  volatile BooleanSupplier caughtUp = () -> true;

  private final List<Statement> unrouted = new ArrayList<>();

  private final List<Shard> shards;

  MemoryShards(CouponSigner signer) {
    this.shards = Stream.generate(() -> new Shard(signer)).limit(COUNT).toList();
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
      throw new ShardUnavailableException("Shard " + shard + " is restoring");
    }
    synchronized (shards.get(shard)) {
      return query.apply(shards.get(shard));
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
                shards.get(shard).publish();
              }
              return outcome;
            });
    if (!committing) {
      throw new ShardUnavailableException("Shard " + shard + " has not committed");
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
  public void send(List<Statement> events) {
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
          shards.get(shard).apply(stated);
        }
      }
    }
    if (publishing) {
      shards.forEach(Shard::publish);
    }
  }

  synchronized void advanceClock(long now) {
    shards.forEach(shard -> shard.advanceClock(now));
  }

  private final class Shard implements ShardView, ChangeListener {
    private final Pricer pricer = new Pricer();
    private final RecentChanges changes = new RecentChanges();
    private final Map<String, NavigableMap<String, OfferUpdate>> offers = new HashMap<>();
    private final Ledger ledger;
    private long version;

    Shard(CouponSigner signer) {
      ledger = new Ledger(pricer, signer, new MemoryLedgerStore());
    }

    synchronized void apply(Statement stated) {
      pricer.admit(stated).ifPresent(ledger::apply);
    }

    synchronized void advanceClock(long now) {
      pricer.advanceClock(now);
      ledger.lapse(now);
      publish();
    }

    synchronized void publish() {
      pricer.reprice();
      for (String productId : pricer.productIds()) {
        if (!pricer.status(productId).orElseThrow().settled()) {
          pricer.solve(productId, Method.AUTO, Duration.ofSeconds(60));
        }
      }
      pricer.drainChanges(Integer.MAX_VALUE, this);
    }

    @Override
    public void offerChanged(Offer offer) {
      OfferUpdate after = OutputRecords.of(offer, ++version);
      OfferUpdate before = offersOf(offer.productId()).put(offer.customerId(), after);
      changes.record(offer.productId(), offer.customerId(), before, after, version);
    }

    @Override
    public void offerWithdrawn(String productId, String customerId) {
      changes.record(productId, customerId, offersOf(productId).remove(customerId), null, version);
    }

    @Override
    public Pricer pricer() {
      return pricer;
    }

    @Override
    public OfferUpdate offer(String productId, String customerId) {
      return offersOf(productId).get(customerId);
    }

    @Override
    public List<OfferUpdate> offers(String productId, String after, int limit) {
      return offersOf(productId).tailMap(after == null ? "" : after, false).values().stream()
          .limit(limit)
          .toList();
    }

    @Override
    public Ledger ledger() {
      return ledger;
    }

    @Override
    public boolean isCaughtUp() {
      return caughtUp.getAsBoolean();
    }

    @Override
    public boolean isPublishedAsOverdue(Claim claim) {
      return true;
    }

    @Override
    public RecentChanges changes() {
      return changes;
    }

    private NavigableMap<String, OfferUpdate> offersOf(String productId) {
      return offers.computeIfAbsent(productId, id -> new TreeMap<>());
    }
  }
}
