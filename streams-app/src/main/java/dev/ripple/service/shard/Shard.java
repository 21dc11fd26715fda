package dev.ripple.service.shard;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.engine.Publication;
import dev.ripple.pricing.kind.Events;
import dev.ripple.service.format.Published;
import dev.ripple.service.format.PublishedFormat;
import dev.ripple.service.format.ShardMessage;
import dev.ripple.service.format.ShardMessage.Barrier;
import dev.ripple.service.format.ShardMessage.Decoded;
import dev.ripple.service.format.ShardMessage.Learnt;
import dev.ripple.service.format.ShardMessage.Undecoded;
import dev.ripple.service.format.ShardMessage.Watermark;
import dev.ripple.service.ledger.Ledger;
import dev.ripple.service.ledger.LedgerStore;
import dev.ripple.service.publish.Changes;
import dev.ripple.service.publish.Incentives;
import dev.ripple.service.publish.Latencies;
import dev.ripple.service.publish.Offers;
import dev.ripple.service.publish.Outputs;
import dev.ripple.service.publish.Statuses;
import dev.ripple.service.solve.SlowSolves;
import dev.ripple.service.store.FactWriter;
import dev.ripple.service.store.Loading;
import dev.ripple.service.store.ShardStore;
import dev.ripple.service.store.Slice;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One shard, from its assignment to this thread until it is taken away. Each message updates the
 * pricer. Between messages the shard gets turns, in which it reprices for a limited time and
 * publishes what changed. Everything here is rebuilt from the stores. Not thread-safe.
 */
final class Shard implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Shard.class);
  private static final int CHANGES_PER_STEP = 1024;
  private static final int STEPS_PER_SWEEP = 10;

  /** A published offer takes about 65 bytes, and such offers may fill a third of the heap. */
  private static final int HEAP_PER_OFFER = 200;

  /** When the shard wants its next turn. */
  enum Need {
    /** Work is left over. */
    SOON,
    /** What is left over can wait for input: sweeps and totals, which a new fit would outdate. */
    SPARE_TIME,
    /** It waits for a slow solve, the registry or a watermark. */
    LATER,
    /** Not before the next message. */
    NONE
  }

  final ShardView view;
  private final ShardServices services;
  private final FactWriter writer;
  private final Pricer pricer;
  private final Outputs outputs;
  private final Intake intake;
  private final BusyCustomers busy;
  private final Offers offers;
  private final Incentives incentives;
  private final Statuses statuses;
  private final Ledger ledger;
  private final SlowSolves solves;
  private final Barriers barriers;
  private final Latencies latencies;
  private final Loading facts;
  private final Loading published;

  /** Whether a campaign has failed in this turn, perhaps after its changes were published. */
  private boolean faulted;

  private Duration lastRepair = Duration.ZERO;

  /** A query's repair can make the shop's part, but only the stream thread may send it. */
  private @Nullable Learnt unsent;

  /** A backup waits until the stores hold all that has come, and nothing that was erased. */
  private ShardMessage.@Nullable Cut cut;

  private volatile boolean loaded;
  private volatile boolean awaitsFits;
  private volatile long watermarkDue = Incentives.NEVER;

  Shard(int number, ProcessorContext<Object, Object> context, ShardServices services) {
    writer = new FactWriter(ShardStore.FACTS.in(context));
    this.services = services;
    pricer = writer.pricer();
    pricer.onFault(this::campaignFailed);
    outputs = new Outputs(context);
    // So that terms which have started or ended are loaded as such.
    pricer.endCampaigns(outputs.now());
    pricer.learning().joinAs(number, part -> unsent = new Learnt(part));
    // This instance may come to hold every shard.
    pricer
        .publication()
        .limitOffers(
            Runtime.getRuntime().maxMemory() / HEAP_PER_OFFER / services.routing().shards());
    offers = new Offers(outputs, pricer);
    incentives = new Incentives(outputs);
    statuses = new Statuses(outputs);

    solves = new SlowSolves(pricer, services.solvers(), () -> services.local().numbers().size());
    ledger =
        new Ledger(
            pricer,
            services.signer(),
            new LedgerStore(outputs, services.metrics()),
            this::holdChanged);
    barriers =
        new Barriers(number, outputs, incentives, solves, pricer.learning(), this::nextChange);
    latencies = new Latencies(services.metrics());
    intake =
        new Intake(
            number,
            services,
            ledger,
            writer,
            outputs,
            ShardStore.BACKLOG.in(context),
            this::applied);
    busy =
        new BusyCustomers(
            ShardStore.BACKLOG.in(context), pricer.facts(), services.local()::isBehind);
    view = new ShardView(pricer, ledger, offers, incentives, busy, intake::isCaughtUp);
    facts = new Loading(ShardStore.FACTS.in(context), intake::restore);
    published =
        new Loading(
            ShardStore.PUBLISHED.in(context), value -> restore(PublishedFormat.read(value)));
  }

  /** Goes on building the engine from the stores. It writes nothing. */
  void load() {
    Slice slice = Slice.of(services.slice().multipliedBy(5));
    loaded =
        facts.advance(slice)
            && !intake.lacksErasures()
            && published.advance(slice)
            && ledger.isMigrated()
            && intake.releasedOrders.isDone();
  }

  /** Safe from any thread. */
  boolean isLoaded() {
    return loaded;
  }

  /** Whether a client waits for this shard's fits. Safe from any thread. */
  boolean awaitsFits() {
    return awaitsFits;
  }

  /** The time after which a watermark would change something. Safe from any thread. */
  long watermarkDue() {
    return watermarkDue;
  }

  void receive(ShardMessage message) {
    if (message instanceof ShardMessage.Pack pack) {
      pack.messages().forEach(this::take);
    } else {
      take(message);
    }
    sendLearnt();
    writer.flush();
  }

  /** Call before {@link #receive} for a message that an earlier release wrote. */
  void announceOrders(ShardMessage message) {
    intake.releasedOrders.announce(message);
  }

  private void take(ShardMessage message) {
    if (!loaded && message.bringsFact()) {
      intake.defer(message);
    } else if (message.bringsFact()) {
      if (!busy.setAside(message)) {
        intake.accept(message);
      }
    } else if (message instanceof Undecoded record) {
      intake.awaitSchema(record);
    } else if (message instanceof ShardMessage.Cut asked) {
      cut = asked;
    } else if (message instanceof Barrier barrier) {
      barriers.add(barrier.id());
    } else if (message instanceof Watermark watermark
        && loaded
        && intake.isCaughtUp()
        && busy.isEmpty()) {
      // A shard with a backlog ignores a watermark, as a review may wait there. It is sent another.
      if (incentives.advanceTo(watermark.time())) {
        pricer.advanceClock(watermark.time());
      }
      ledger.advanceClock(watermark.time());
    }
  }

  /** A turn with its chores, on a shard that nobody queries meanwhile. */
  Need takeTurn() {
    return takeTurn(/* withChores= */ true, () -> {});
  }

  /**
   * Does a bounded amount of work: nothing commits while it runs.
   *
   * @param withChores whether to do what further input would outdate: the shop's census and part,
   *     busy customers' orders, purges, sweeps, and snapshots for slow solves. A client that waits
   *     gets them in any case.
   * @param giveWay lets queries in, between the steps of a chore
   */
  Need takeTurn(boolean withChores, Runnable giveWay) {
    if (!loaded) {
      goOnLoading();
      return Need.SOON;
    }
    faulted = false;
    boolean awaited = !barriers.isEmpty() || cut != null;
    boolean chores = withChores || awaited;
    if (chores) {
      judgeOrders();
    }
    boolean backlogLeft = intake.catchUp(Slice.of(services.slice()));
    boolean booked = ledger.catchUp(Slice.of(services.slice()));
    boolean judged = busy.isEmpty() && ledger.areRivalsInformed();
    boolean purgeLeft = chores && intake.purge(Slice.of(services.slice()), awaited);
    writer.flush();
    boolean repaired = repair(chores);
    Slice publishing = Slice.of(services.slice());
    boolean drained = publishChanges(publishing, /* sweeps= */ false);
    boolean released = repaired && drained && incentives.release(publishing);
    boolean swept = drained && chores && !sweepsAwaitFits() && sweep(giveWay);
    Set<String> unsettled = statuses.publish(pricer, view::status, awaited || faulted);
    // Fits and parts are facts too.
    boolean stored = intake.storeLearnt();
    sendLearnt();
    boolean allApplied = booked && judged && stored && intake.isCaughtUp() && intake.isPurged();
    if (cut != null && allApplied) {
      writer.mark(cut.mark());
      outputs.forget(cut.mark());
      cut = null;
    }
    boolean urgentOut = booked && released && stored && !faulted;
    if (urgentOut) {
      offers.endPublication();
      latencies.allPublished(outputs.now());
      if (allApplied) {
        barriers.answer(unsettled, swept);
      }
    }
    if (chores && !backlogLeft) {
      solves.startIfDue(outputs.now(), unsettled, barriers::awaits, giveWay);
    }
    watermarkDue = Math.min(incentives.watermarkDue(), nextChange());
    if (backlogLeft || purgeLeft || !urgentOut || faulted) {
      return Need.SOON;
    }
    if (judged && sweepsAwaitFits()) {
      return Need.LATER;
    }
    if (!judged || !swept) {
      return barriers.isEmpty() ? Need.SPARE_TIME : Need.SOON;
    }
    boolean idle =
        allApplied
            && unsettled.isEmpty()
            && !statuses.isPutOff()
            && solves.isIdle()
            && barriers.isEmpty();
    return idle ? Need.NONE : Need.LATER;
  }

  @Override
  public void close() {
    solves.cancelAll();
    facts.close();
    published.close();
  }

  /** As {@link #load}, with the steps that write. */
  private void goOnLoading() {
    if (published.isDone()) {
      migrate();
    } else if (facts.isDone()) {
      intake.eraseAgain(Slice.of(services.slice().multipliedBy(5)));
      writer.flush();
    }
    load();
  }

  /** Returns whether every price is repaired. */
  private boolean repair(boolean withChores) {
    pricer.endCampaigns(outputs.now());
    solves.adoptFinished(outputs.now());
    pricer.learning().putOffUpdates(!withChores);
    long start = System.nanoTime();
    boolean repaired = pricer.reprice(services.slice());
    lastRepair = Duration.ofNanos(System.nanoTime() - start);
    return repaired;
  }

  /** The rivals for a coupon come last, as any order that waits may take it from them again. */
  private void judgeOrders() {
    // The repair that follows reads all of a busy customer's orders, so it must not come too often.
    Slice slice = Slice.of(services.slice().plus(lastRepair.multipliedBy(2)));
    busy.workOff(slice, intake::accept);
    if (busy.isEmpty()) {
      ledger.informRivals(slice);
    }
  }

  private void migrate() {
    if (ledger.isMigrated()) {
      intake.releasedOrders.announceStored(Slice.of(services.slice()));
      return;
    }
    ledger.migrate(
        Slice.of(services.slice().multipliedBy(5)),
        Instant.ofEpochMilli(outputs.now()),
        order -> intake.accept(new Decoded(outputs.now(), order)));
    writer.flush();
  }

  private void campaignFailed(String productId, Throwable fault) {
    faulted = true;
    LOG.error("Pricing {} failed, so its offers are withdrawn. Others go on.", productId, fault);
  }

  /** Call whenever facts are written, so that no part is stored and then never sent. */
  private void sendLearnt() {
    if (unsent != null) {
      outputs.sendToEveryShard(unsent);
      unsent = null;
    }
  }

  private void holdChanged(String productId) {
    solves.changed(productId, outputs.now());
  }

  private long nextChange() {
    return Math.min(
        incentives.nextDeadline(), Math.min(pricer.offersValidUntil(), ledger.nextExpiry()));
  }

  private void applied(Decoded message, boolean changed) {
    Event event = message.statement().event();
    services.metrics().events.increment();
    if (changed) {
      latencies.eventApplied(message.sentAt());
      solves.changed(event.productId(), outputs.now());
    }
    if (Events.isErasure(event)) {
      Events.customerIds(event).forEach(offers.recent()::forget);
    }
  }

  /** The fits of any shard would outdate a sweep. Those of other instances cannot be seen. */
  private boolean sweepsAwaitFits() {
    awaitsFits = barriers.awaitFits() && intake.isCaughtUp();
    return awaitsFits || services.local().anyAwaitsFits();
  }

  /** Goes on with what new models have outdated, and returns whether that is done. */
  private boolean sweep(Runnable giveWay) {
    Slice whole = Slice.of(services.slice());
    Duration step = services.slice().dividedBy(STEPS_PER_SWEEP);
    while (true) {
      boolean addedUp = pricer.learning().addUp(step);
      boolean done =
          (pricer.publication().isDrained() || publishChanges(Slice.of(step), /* sweeps= */ true))
              && addedUp;
      if (done || whole.isOver()) {
        return done;
      }
      giveWay.run();
    }
  }

  private boolean publishChanges(Slice slice, boolean sweeps) {
    Publication publication = pricer.publication();
    boolean more;
    do {
      Changes changes = new Changes(incentives);
      more =
          sweeps
              ? publication.drain(CHANGES_PER_STEP, slice.left(), changes) == CHANGES_PER_STEP
                  || !publication.isDrained()
              : publication.drainUrgent(CHANGES_PER_STEP, slice.left(), changes) == CHANGES_PER_STEP
                  || !publication.isUrgentDrained();
      offers.publish(changes);
      latencies.offersPublished(changes.withdrawals.size() + changes.offers.size());

    } while (more && !slice.isOver());
    return !more;
  }

  private void restore(Published entry) {
    if (entry instanceof Published.VersionedOffer out) {
      offers.restore(out);
    } else if (entry instanceof Published.ClaimState out) {
      pricer.publication().assumePublished(out.claim());
      incentives.restore(out.claim());

    } else if (entry instanceof Published.Status out) {
      statuses.restore(out.status());
    } else if (entry instanceof Published.DeadlineClock clock) {
      pricer.advanceClock(clock.time());
      incentives.restore(clock);
      ledger.advanceClock(clock.time());
    } else if (entry instanceof Published.LastVersion last) {
      offers.restore(last);
    } else {
      ledger.restore(entry);
    }
  }
}
