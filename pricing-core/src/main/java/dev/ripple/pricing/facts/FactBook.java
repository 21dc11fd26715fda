package dev.ripple.pricing.facts;

import dev.ripple.pricing.Action;
import dev.ripple.pricing.AudienceTerm;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CouponRuling;
import dev.ripple.pricing.Customer;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Fact;
import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.FactLog;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Group;
import dev.ripple.pricing.Payout;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Statement;
import dev.ripple.pricing.Traits;
import dev.ripple.pricing.Undated;
import dev.ripple.pricing.Valuation;
import dev.ripple.pricing.View;
import dev.ripple.pricing.graph.SocialGraph;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes each fact to where its kind is kept, unless an erasure covers it. */
public final class FactBook {
  /** Hears of a time, without its end, in which a tie had one strength. */
  public interface SpellVisitor {
    void spell(long since, long until, long strengthMicros);
  }

  /** States something about one customer and one product, and returns whether a fact changed. */
  private interface Change {
    boolean apply(ProductFacts product, int customer);
  }

  private final SocialGraph graph;
  private final Erasures erasures = new Erasures();
  private final Map<String, ProductFacts> products = new HashMap<>();
  private final Viewers viewers = new Viewers();
  private final Buyers buyers;
  private final CustomerTraits traits;
  private final FactJournal journal;
  private final FactObserver observer;
  private final Customers customers;
  private final Ties ties;
  private final Groups groups;
  private final SentRows sent;
  private final UndatedRows undated;

  /** By digest, the nodes whose payouts were restored, since their erasure may follow. */
  private final Map<String, Integer> restoredPayees = new HashMap<>();

  /** How many valuations stand, removals included. */
  private int valuations;

  public FactBook(@Nullable FactLog log, FactObserver observer) {
    this(new SocialGraph(), new CustomerTraits(), log, observer);
  }

  private FactBook(
      SocialGraph graph, CustomerTraits traits, @Nullable FactLog log, FactObserver observer) {
    this.graph = graph;
    this.traits = traits;
    this.journal = new FactJournal(log);
    this.observer = observer;
    this.customers = new Customers(graph, observer);
    this.buyers = new Buyers(customers);
    this.sent = new SentRows(journal);
    this.ties =
        new Ties(graph, customers, journal, sent, observer, id -> isErased(id, Long.MIN_VALUE));
    this.undated = new UndatedRows(this, sent, erasures);
    this.groups = new Groups(graph, customers, journal, observer);
  }

  /**
   * A copy of what prices one product, which later changes do not reach. It shares the graph's rows
   * with this book, so nothing but new terms may be stated in it.
   */
  public FactBook snapshot(String productId, FactObserver copysObserver) {
    FactBook copy = new FactBook(graph.snapshot(), traits.snapshot(), null, copysObserver);
    copy.customers.copyFrom(customers);
    copy.ties.copyFrom(ties);
    copy.buyers.copyFrom(buyers);
    copy.groups.copyFrom(groups);
    copy.sent.copyFileTimes(sent);
    ProductFacts product = products.get(productId);
    if (product != null) {
      copy.products.put(productId, new ProductFacts(product, copy.graph));
    }
    return copy;
  }

  /** The same, only to be read. */
  public FactBook snapshot(String productId) {
    return snapshot(productId, observer);
  }

  public SocialGraph graph() {
    return graph;
  }

  public Customers customers() {
    return customers;
  }

  public CustomerTraits traits() {
    return traits;
  }

  public Viewers viewers() {
    return viewers;
  }

  /**
   * Visits the spells in which the tie on this arc stood. A file's row that had no time always has.
   */
  public void forEachSpell(int arc, SpellVisitor visitor) {
    ties.forEachSpell(arc, visitor);
  }

  /** Whether the tie on this arc, in either direction, was first stated after this time. */
  public boolean isTieAfter(int arc, long time) {
    return ties.isAfter(arc, time) && ties.isAfter(arc ^ 1, time);
  }

  public Buyers buyers() {
    return buyers;
  }

  /** Whether the customer has ordered here, and no order of theirs has been {@link #note}d. */
  public boolean hasOrderedOnlyHere(String customerId) {
    return buyers.isOnlyHere(customerId);
  }

  public void note(Fact.OrderElsewhere order) {
    if (!isErased(order.customerId(), order.time()) && buyers.state(order, journal)) {
      buyerChanged(customers.node(order.customerId()));
    }
  }

  /** Since when the group has stood. */
  public long groupSince(int group) {
    return sent.since(groups.since(group));
  }

  /** Whether this time was given to a file's rows that had none. */
  public boolean hadNoTime(long time) {
    return sent.since(time) != time;
  }

  /** How many erasures this book has taken in. */
  public int erasureCount() {
    return erasures.count();
  }

  /** Notes that this time was given to a file's rows that had none. */
  public void noteFileTime(long time) {
    sent.noteFileTime(time);
  }

  /** Logs what has been learnt, so that a restart has it. */
  public void keep(Fact.Model model) {
    journal.put(model, FactKey.Kind.MODEL, model.productId());
  }

  public void keep(Fact.ShopPart part) {
    journal.put(part, FactKey.Kind.SHOP_PART, Integer.toString(part.shard()));
  }

  /** The product's facts, empty at first. */
  public ProductFacts product(String productId) {
    return products.computeIfAbsent(productId, id -> new ProductFacts(id, graph));
  }

  /** Whether an erasure voids this customer's facts of this time. */
  public boolean isErased(String customerId, long time) {
    return !erasures.isEmpty() && erasures.covers(customerId, customers.node(customerId), time);
  }

  /** How many of the ties, valuations and orders elsewhere that the log was given still stand. */
  public int standingStatements() {
    return ties.count() + valuations + buyers.countElsewhere();
  }

  /**
   * Whether such a statement that the log was given still stands: it is the latest, or a tie's
   * first, and no erasure covers it. A log that only appends can drop the others.
   */
  public boolean stands(Fact logged) {
    if (logged instanceof Fact.OrderElsewhere order) {
      return buyers.keeps(order);
    }
    return logged instanceof Friendship tie
        ? ties.keeps(tie)
        : logged.equals(standing((Event) logged));
  }

  /** What stands under the key of a valuation, of traits or of one direction of a tie. */
  @Nullable Event standing(Event stated) {
    if (stated instanceof Valuation valuation) {
      return product(valuation.productId())
          .valuations()
          .statement(customers.node(valuation.customerId()));
    } else if (stated instanceof Friendship tie) {
      return ties.statement(tie.from(), tie.to());
    }
    String customerId = ((Traits) stated).customerId();
    return traits.statement(customers.node(customerId), customerId);
  }

  /**
   * Every event that is kept about the customer, by kind and then oldest first. Some name others
   * too.
   */
  public List<Event> eventsAbout(String customerId) {
    return new Dossier(this, ties, groups, customerId).events(products.values());
  }

  /** Whether nothing is known of the customer, or only views. */
  public boolean isGuest(String customerId) {
    return customers.node(customerId) < 0;
  }

  /** Whether the customer has a kept view of the product. */
  public boolean hasSeen(String productId, String customerId) {
    return products.containsKey(productId) && product(productId).views().has(customerId);
  }

  /** Empty unless the customer is blocked. */
  public OptionalLong blockedAt(String customerId) {
    return customers.blockedAt(customers.node(customerId));
  }

  /** Whether the customer has the traits that these terms' audience asks for. */
  public boolean isInAudience(String customerId, Campaign terms) {
    return traits.fit(customers.node(customerId), terms.audience());
  }

  /** The same by the traits that stood at a time. */
  public boolean wasInAudience(String customerId, Campaign terms, long time) {
    TraitRecord latest = traits.of(customers.node(customerId));
    TraitRecord then = latest == null ? null : latest.at(time);
    return AudienceTerm.admits(terms.audience(), name -> then == null ? null : then.value(name));
  }

  /** Whether the customer has opted out of personalisation. */
  public boolean hasOptedOut(String customerId) {
    return customers.optedOut(customers.node(customerId));
  }

  /**
   * The customer's orders, oldest first. Each has the time of its first purchase, and the last
   * amounts that were stated.
   */
  public List<Purchase> orders(String productId, String customerId) {
    return holding(productId, customerId).stream()
        .flatMap(held -> held.orders().stream())
        .map(order -> product(productId).inOwnCurrency(order))
        .toList();
  }

  public int orderCount(String productId, String customerId) {
    return holding(productId, customerId).map(Holding::orderCount).orElse(0);
  }

  /** One of the customer's {@link #orders}. */
  public Optional<Purchase> order(String productId, String customerId, String orderId) {
    return holding(productId, customerId).map(holding -> holding.order(orderId));
  }

  /** The customer's current review. */
  public Optional<Review> review(String productId, String customerId) {
    return holding(productId, customerId).map(Holding::review);
  }

  /** Empty unless {@link #limitErasedOrder} has limited this order. */
  public Optional<Long> erasedOrderLimit(String productId, String customerId, String orderId) {
    return Optional.ofNullable(products.get(productId))
        .map(product -> product.erasedOrders().limit(customerId, orderId));
  }

  /**
   * Limits what a known order claims with a code. Without a ruling, the first order of a customer
   * to cite a code gets what it asks for, and later ones nothing. Rulings are not logged: give them
   * again after a restart.
   */
  public void rule(CouponRuling ruling) {
    ProductFacts product = product(ruling.productId());
    int customer = customers.node(ruling.customerId());
    Holding holding = product.holding(customer);
    boolean hadClaimed = holding != null && holding.hasClaimed();
    if (holding != null && holding.rule(ruling) && (hadClaimed || holding.hasClaimed())) {
      observer.holdingChanged(product, customer);
    }
  }

  /**
   * Limits what an erased order counts as spent, and in which promotion if it had a coupon. Unlike
   * a ruling this is logged, with no name.
   */
  public void limitErasedOrder(
      String productId,
      String customerId,
      String orderId,
      long mostMicros,
      @Nullable String promotionId) {
    ProductFacts product = product(productId);
    if (product.erasedOrders().setLimit(customerId, orderId, mostMicros, promotionId, journal)) {
      observer.erasedOrdersChanged(product);
    }
  }

  /** Takes in a fact that the log was given before, without logging it again. */
  public void restore(Fact fact) {
    journal.setRestoring(true);
    try {
      if (fact instanceof Event event) {
        state(event);
        if (event instanceof Purchase order) {
          product(order.productId())
              .erasedOrders()
              .noteRestored(order, customers.node(order.customerId()));
        } else if (event instanceof Payout payout) {
          String payee = payout.customerId();
          restoredPayees.put(Erasures.digest(payee), customers.node(payee));
        }
      } else if (fact instanceof Fact.Erasure erasure) {
        erasures.add(erasure);
        ties.erasureRestored();
        Optional.ofNullable(restoredPayees.remove(erasure.digest()))
            .ifPresent(this::holdingsChanged);
      } else if (fact instanceof Fact.ErasedOrder order) {
        ProductFacts product = product(order.productId());
        product.erasedOrders().restore(order);
        traceChanged(product, product.erasedOrders().restoredClaimant(order));
      } else if (fact instanceof Fact.RedactedGroup redacted) {
        groups.state(redacted.group(), redacted.rank(), id -> false);
      } else if (fact instanceof Fact.OrderElsewhere order) {
        note(order);
      } else if (fact instanceof Fact.SentFile file) {
        sent.restore(file);
      } else if (fact instanceof Fact.LastRow row) {
        sent.restore(row);
      } else {
        observer.learnt(fact);
      }
    } finally {
      journal.setRestoring(false);
    }
  }

  /**
   * The event to {@link #state} next. Null for a row without a time that was sent before, or that
   * names an erased customer.
   */
  public @Nullable Event admit(Statement statement) {
    return statement instanceof Undated row ? undated.admit(row) : statement.event();
  }

  /** Returns whether the event changed any fact. */
  public boolean state(Event event) {
    long time = event.time();
    if (event instanceof Purchase order
        && order.visitorId() != null
        && isErased(order.customerId(), Long.MIN_VALUE)) {
      long erasedAt = erasures.timeOf(order.customerId());
      eraseGuest(order, erasedAt, viewedAt -> sent.since(viewedAt) <= erasedAt);
    }
    if (event instanceof Friendship tie) {
      return !isErased(tie.from(), time) && !isErased(tie.to(), time) && ties.state(tie);
    } else if (event instanceof Valuation stated) {
      return hold(
          stated.productId(),
          stated.customerId(),
          time,
          (product, customer) -> {
            valuations += product.valuations().mentions(customer) ? 0 : 1;
            return product.valuations().state(customer, stated, journal, sent);
          });
    } else if (event instanceof Purchase stated && isErased(stated.customerId(), time)) {
      ProductFacts product = product(stated.productId());
      boolean changed = product.erasedOrders().state(stated, journal);
      if (changed) {
        traceChanged(product, customers.node(stated.customerId()));
      }
      return changed;
    } else if (event instanceof Purchase stated) {
      return hold(
          stated.productId(),
          stated.customerId(),
          time,
          (product, customer) -> order(customer, product.openHolding(customer), stated));
    } else if (event instanceof Review stated) {
      return hold(
          stated.productId(),
          stated.customerId(),
          time,
          (product, customer) -> product.openHolding(customer).state(stated, journal));
    } else if (event instanceof Action stated) {
      return hold(
          stated.productId(),
          stated.customerId(),
          time,
          (product, customer) -> product.openHolding(customer).state(stated, journal));
    } else if (event instanceof Payout stated) {
      return hold(
          stated.productId(),
          stated.customerId(),
          time,
          (product, customer) -> product.openHolding(customer).state(stated, journal));
    } else if (event instanceof View view) {
      return !isErased(view.customerId(), time) && !isErasedGuest(view, time) && view(view);
    } else if (event instanceof Traits stated) {
      return !isErased(stated.customerId(), time) && describe(stated);
    } else if (event instanceof Group group) {
      return groups.state(group, Precedence.rank(group), id -> isErased(id, time));
    } else if (event instanceof Customer stated) {
      return !isErased(stated.customerId(), time)
          && (stated.erased() ? erase(stated.customerId(), time) : choose(stated));
    }
    if (!(event instanceof Campaign terms)) {
      throw new IllegalArgumentException("Nothing keeps a " + event.getClass().getSimpleName());
    }
    return product(terms.productId()).state(terms, journal, observer);
  }

  private Optional<Holding> holding(String productId, String customerId) {
    return Optional.ofNullable(products.get(productId))
        .map(product -> product.holding(customers.node(customerId)));
  }

  /** The customer, if they are known, may have stated the erased order again since. */
  private void traceChanged(ProductFacts product, int customer) {
    observer.erasedOrdersChanged(product);
    if (product.holding(customer) != null) {
      observer.holdingChanged(product, customer);
    }
  }

  private boolean hold(String productId, String customerId, long time, Change change) {
    if (isErased(customerId, time)) {
      return false;
    }
    ProductFacts product = product(productId);
    int customer = customers.admit(customerId);
    boolean changed = change.apply(product, customer);
    if (changed) {
      observer.holdingChanged(product, customer);
    }
    return changed;
  }

  /**
   * Only a purchase with a time of its own undoes a refund. After any other, it is stated again.
   */
  private boolean order(int customer, Holding holding, Purchase stated) {
    boolean undoneBefore = holding.undoingPurchase(stated.orderId()) != null;
    boolean changed = holding.state(stated, journal);
    if (!stated.refunded() && buyers.orderedHere(customer, stated)) {
      buyerChanged(customer);
    }
    Purchase last = holding.undoingPurchase(stated.orderId());
    if (last != null && !undoneBefore && !journal.isRestoring() && sent.hadNoTime(last)) {
      holding.state(
          new Purchase(
              last.time(),
              last.productId(),
              last.customerId(),
              last.orderId(),
              null,
              0,
              null,
              true),
          journal);
    }
    return changed;
  }

  private void buyerChanged(int customer) {
    if (customer >= 0 && customers.hasCompany(customer)) {
      observer.buyerChanged(customer);
    }
  }

  private boolean view(View view) {
    ProductFacts product = product(view.productId());
    String customerId = customers.sharedId(view.customerId());
    boolean first = !product.views().has(customerId);
    boolean changed =
        product.views().state(customerId, view, journal, other -> viewsDropped(product, other));
    if (changed) {
      if (first) {
        viewers.add(customerId, product);
      }
      observer.viewsChanged(product, customerId);
    }
    return changed;
  }

  /** Whether the viewer turned out to be a buyer whose erasure covers this time. */
  boolean isErasedGuest(View view, long time) {
    return !erasures.isEmpty()
        && erasures.covers(SignIns.erasedId(view.productId(), view.customerId()), -1, time);
  }

  /** Erases the views that an order's buyer had as a guest, and keeps out those that come late. */
  private void eraseGuest(Purchase order, long time, LongPredicate covered) {
    String visitorId = Objects.requireNonNull(order.visitorId());
    String erasedId = SignIns.erasedId(order.productId(), visitorId);
    ProductFacts product = product(order.productId());
    if (product.views().erase(visitorId, covered, journal)) {
      viewsDropped(product, visitorId);
    }
    if (!erasures.covers(erasedId, -1, time)) {
      Fact.Erasure erasure = new Fact.Erasure(time, Erasures.digest(erasedId));
      erasures.add(erasure);
      journal.put(erasure, FactKey.Kind.GUEST_ERASURE, erasure.digest());
    }
  }

  private void viewsDropped(ProductFacts product, String customerId) {
    viewers.dropIfUnseen(customerId, product);
    observer.viewsChanged(product, customerId);
  }

  private boolean choose(Customer stated) {
    boolean wasBlocked = customers.isBlocked(customers.node(stated.customerId()));
    boolean changed = customers.state(stated, journal);
    followBlock(customers.node(stated.customerId()), wasBlocked);
    return changed;
  }

  private void followBlock(int customer, boolean wasBlocked) {
    if (customers.isBlocked(customer) != wasBlocked) {
      ties.followBlock(customer);
      // An owner also counts towards groups.
      holdingsChanged(customer);
    }
  }

  private void holdingsChanged(int customer) {
    for (ProductFacts product : products.values()) {
      if (product.holding(customer) != null) {
        observer.holdingChanged(product, customer);
      }
    }
  }

  private boolean describe(Traits stated) {
    int customer = customers.admit(stated.customerId());
    boolean changed = traits.state(customer, stated, journal, sent);
    if (changed) {
      observer.traitsChanged(customer);
    }
    return changed;
  }

  /** Besides what is dated up to its time, an erasure covers every row that had no time. */
  private boolean erase(String customerId, long time) {
    Fact.Erasure erasure = new Fact.Erasure(time, Erasures.digest(customerId));
    erasures.add(erasure);
    journal.put(erasure, FactKey.Kind.ERASURE, erasure.digest());
    LongPredicate covered = sent.forget(customerId).or(stated -> stated <= time);
    if (buyers.erase(customerId, covered, journal)) {
      buyerChanged(customers.node(customerId));
    }
    for (ProductFacts product : viewers.productsSeenBy(customerId)) {
      if (product.views().erase(customerId, covered, journal)) {
        viewsDropped(product, customerId);
      }
    }
    int customer = customers.node(customerId);
    if (customer >= 0) {
      groups.erase(customer, covered);
      ties.erase(customer, covered);
      boolean laterFacts = graph.links().end(customer) > SocialGraph.FIRST_NEIGHBOUR;
      for (ProductFacts product : products.values()) {
        if (product.mentions(customer)) {
          boolean valued = product.valuations().mentions(customer);
          // Before the orders go, since only they tell of the guest if this is applied again.
          Stream.ofNullable(product.holding(customer))
              .flatMap(Holding::withVisitors)
              .forEach(order -> eraseGuest(order, time, covered));
          product.erase(customer, covered, journal);
          valuations -= valued && !product.valuations().mentions(customer) ? 1 : 0;
          laterFacts |= product.mentions(customer);
          observer.holdingChanged(product, customer);
        }
      }
      if (traits.erase(customer, customerId, covered, journal)) {
        observer.traitsChanged(customer);
      }
      laterFacts |= traits.of(customer) != null;
      boolean wasBlocked = customers.isBlocked(customer);
      laterFacts |= customers.erase(customer, covered, journal);
      followBlock(customer, wasBlocked);
      if (!laterFacts) {
        customers.forget(customer);
      }
    }
    return true;
  }
}
