package dev.ripple.service.shard;

import dev.ripple.input.value.Emails;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Fact;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Statement;
import dev.ripple.pricing.Undated;
import dev.ripple.pricing.kind.Events;
import dev.ripple.serde.BadRecordException;
import dev.ripple.service.format.Origin;
import dev.ripple.service.format.ShardMessage;
import dev.ripple.service.format.ShardMessage.Decoded;
import dev.ripple.service.format.ShardMessage.Undecoded;
import dev.ripple.service.format.StoreFormat;
import dev.ripple.service.ledger.Ledger;
import dev.ripple.service.publish.Outputs;
import dev.ripple.service.record.Outlet;
import dev.ripple.service.route.Routing;
import dev.ripple.service.store.Backlog;
import dev.ripple.service.store.FactWriter;
import dev.ripple.service.store.SchemaQueues;
import dev.ripple.service.store.Slice;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Gets every event through the ledger to the pricer, and its facts to the store. An event that
 * cannot be applied at once waits in the backlog, and others overtake it: their order does not
 * matter.
 */
final class Intake {
  private final int shard;
  private final ShardServices services;
  private final Ledger ledger;
  private final FactWriter facts;
  private final Outputs outputs;
  private final Backlog deferred;
  private final SchemaQueues undecoded;
  private final Backlog halfWritten;

  /** The erasures that the pricer has, and that the facts store has yet to be purged for. */
  private final Backlog unpurged;

  private final Listener listener;
  private final FastClocks clocks = new FastClocks();
  final ReleasedOrders releasedOrders;

  /** Is told of each event that the pricer took, whether or not it changed a fact. */
  interface Listener {
    void applied(Decoded message, boolean changed);
  }

  /**
   * Whether the pricer already has the first event of {@link #halfWritten}, so that only its writes
   * to the store remain.
   */
  private boolean halfWrittenIsApplied;

  /** How many of {@link #unpurged} are from before a restart, so that the pricer lacks them. */
  private long toEraseAgain;

  Intake(
      int shard,
      ShardServices services,
      Ledger ledger,
      FactWriter facts,
      Outputs outputs,
      KeyValueStore<Bytes, byte[]> backlog,
      Listener listener) {
    this.shard = shard;
    this.services = services;
    this.ledger = ledger;
    this.facts = facts;
    this.outputs = outputs;
    this.listener = listener;
    this.deferred = Backlog.deferred(backlog);
    this.undecoded = new SchemaQueues(backlog);
    this.halfWritten = new Backlog(backlog, (byte) 'H');
    this.unpurged = new Backlog(backlog, (byte) 'E');
    this.toEraseAgain = unpurged.size();
    this.releasedOrders =
        new ReleasedOrders(facts.pricer().facts(), outputs, services.routing().shards());
  }

  /** Takes in one value of the facts store, after a restart. */
  void restore(byte[] value) {
    long now = outputs.now();
    List<? extends Fact> restored = facts.restore(value);
    restored.forEach(fact -> clocks.restore(fact, now));
    if (StoreFormat.isEarlier(value)) {
      restored.forEach(releasedOrders::inspect);
    }
  }

  /** Writes what the pricer has learnt in this turn, and returns whether that is all. */
  boolean storeLearnt() {
    if (halfWritten.isEmpty()) {
      facts.step();
      facts.flush();
    }
    return facts.isDone();
  }

  /** Whether every event that has arrived is applied and stored. */
  boolean isCaughtUp() {
    return halfWritten.isEmpty() && deferred.isEmpty() && undecoded.isEmpty();
  }

  /** Whether the stored facts must be followed by {@link #eraseAgain}. */
  boolean lacksErasures() {
    return toEraseAgain > 0;
  }

  /** Only the pricer needs them: the ledger stored its part at once. */
  void eraseAgain(Slice slice) {
    while (lacksErasures()) {
      Decoded erasure = (Decoded) unpurged.first();
      unpurged.removeFirst();
      toEraseAgain--;
      store(erasure, facts.pricer().apply(erasure.statement().event()));
      waitIfHalfWritten(erasure);
      if (slice.isOver()) {
        return;
      }
    }
  }

  boolean isPurged() {
    return unpurged.isEmpty();
  }

  /**
   * Goes on deleting erased customers from the packs, and returns whether more could be done at
   * once.
   *
   * @param atOnce whether to do without the pause after the last purge
   */
  boolean purge(Slice slice, boolean atOnce) {
    while (isCaughtUp() && !isPurged() && (atOnce || facts.isPurgeDue(outputs.now()))) {
      purgeOne();
      if (slice.isOver()) {
        return true;
      }
    }
    return false;
  }

  private void purgeOne() {
    if (facts.purgeOne(outputs.now())) {
      unpurged.removeFirst();
    }
  }

  void defer(ShardMessage message) {
    deferred.add(message);
  }

  void awaitSchema(Undecoded record) {
    undecoded.add(record);
  }

  /** Takes a message that {@linkplain ShardMessage#bringsFact brings a fact}. */
  void accept(ShardMessage message) {
    if (message instanceof ShardMessage.Learnt learnt) {
      facts.pricer().learning().take(learnt.part());
      facts.step();
    } else if (message instanceof ShardMessage.Ordered ordered) {
      facts.pricer().facts().note(ordered.order());
      facts.step();
    } else {
      acceptEvent((Decoded) message);
    }
  }

  private void acceptEvent(Decoded message) {
    if (!halfWritten.isEmpty() || awaitsPurge(message)) {
      defer(message);
      return;
    }
    if (notesOrderElsewhere(message)) {
      facts.step();
      return;
    }
    take(message);
    // Exports put addresses in lower case, and a customer's choices must reach that spelling too.
    Statement lowerCase = Emails.respelled(message.statement(), Emails::asId);
    if (!lowerCase.equals(message.statement())) {
      accept(new Decoded(message.sentAt(), lowerCase));
    }
  }

  private void take(Decoded message) {
    Event event = isRefused(message) ? null : facts.pricer().facts().admit(message.statement());
    if (event == null) {
      facts.step();
      listener.applied(message, false);
      return;
    }
    Decoded placed = new Decoded(message.sentAt(), clocks.place(event, message.sentAt()));
    apply(placed);
    waitIfHalfWritten(placed);
  }

  /** An erasure that is applied again would cover a row without a time that came after it. */
  private boolean awaitsPurge(ShardMessage message) {
    return !isPurged()
        && message instanceof Decoded decoded
        && decoded.statement() instanceof Undated row
        && !Events.isErasure(row.event())
        && Events.customerIds(row.event()).stream().anyMatch(facts::awaitsPurge);
  }

  private void waitIfHalfWritten(Decoded placed) {
    if (!facts.isDone()) {
      halfWritten.add(placed);
      halfWrittenIsApplied = true;
    }
  }

  /** Of another shard's order, only that the customer has ordered is kept. */
  private boolean notesOrderElsewhere(Decoded message) {
    if (!(message.statement().event() instanceof Purchase order)
        || services.routing().shardOf(order.productId()) == shard) {
      return false;
    }
    // No erasure may miss it, as one would if it were dated ahead, or had been given a time.
    long time =
        message.statement() instanceof Undated
            ? Long.MIN_VALUE
            : Math.min(order.time(), message.sentAt());
    facts.pricer().facts().note(new Fact.OrderElsewhere(time, order.customerId()));
    return true;
  }

  private boolean isRefused(Decoded message) {
    Origin origin = message.origin();
    if (origin != null && message.statement().event() instanceof Campaign terms) {
      try {
        ledger.requireSameCurrency(terms);
      } catch (InvalidEventException refusal) {
        outputs.send(
            Outlet.DEAD_LETTERS, null, services.deadLetters().of(origin, refusal, outputs.now()));
        return true;
      }
    }
    return false;
  }

  /** Works on the backlog, and returns whether more could be done at once. */
  boolean catchUp(Slice slice) {
    do {
      if (!halfWritten.isEmpty()) {
        writeMore();
      } else if (!deferred.isEmpty() && awaitsPurge(deferred.first())) {
        purgeOne();
      } else if (!deferred.isEmpty()) {
        ShardMessage message = deferred.first();
        if (deferred.isFirstEarlier()) {
          releasedOrders.announce(message);
        }
        deferred.removeFirst();
        accept(message);
      } else if (!undecoded.offerOne(this::decode, slice)) {
        return false;
      }
    } while (!slice.isOver());
    return !isCaughtUp();
  }

  private void writeMore() {
    if (halfWrittenIsApplied) {
      facts.step();
    } else {
      apply((Decoded) halfWritten.first());
      halfWrittenIsApplied = true;
    }
    if (facts.isDone()) {
      halfWritten.removeFirst();
    }
  }

  /** Returns false if the registry has still not given the record's schema. */
  private boolean decode(Undecoded record) {
    try {
      Statement stated = services.decoder().decode(record, /* mayWait= */ false);
      if (stated == null) {
        return false;
      }
      int target = services.routing().shardOf(stated.event());
      if (target == shard || target == Routing.EVERY_SHARD) {
        accept(Decoded.of(record.origin(), stated));
      }
    } catch (BadRecordException refusal) {
      // Every shard has this record, and one dead letter is enough.
      if (shard == 0) {
        outputs.send(
            Outlet.DEAD_LETTERS, null, services.deadLetters().of(record, refusal, outputs.now()));
      }
    }

    return true;
  }

  private void apply(Decoded message) {
    store(message, ledger.apply(message.statement().event()));
  }

  private void store(Decoded message, boolean changed) {
    Event event = message.statement().event();
    if (changed && Events.isErasure(event)) {
      Events.customerIds(event).forEach(facts::erased);
      unpurged.add(message);
    }
    facts.step();
    listener.applied(message, changed);
  }
}
