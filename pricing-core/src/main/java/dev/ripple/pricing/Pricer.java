package dev.ripple.pricing;

import dev.ripple.pricing.engine.Catalogue;
import dev.ripple.pricing.engine.DryRun;
import dev.ripple.pricing.engine.IncentiveReport;
import dev.ripple.pricing.engine.Product;
import dev.ripple.pricing.exact.mip.OrTools;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.Holding;
import dev.ripple.pricing.offer.Explainer;
import dev.ripple.pricing.uncertain.learning.Reporter;
import dev.ripple.pricing.work.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Prices every product of one shard. One thread at a time may use it.
 *
 * <p>For one answer, {@link #apply} the events, then {@link #solve} and read {@link #offers}. To
 * follow a stream, call {@link #reprice} and {@link #drainChanges} after events; run what {@link
 * #takeSlowSolves} returns on other threads, and {@link #adopt} each when it is done.
 */
public final class Pricer {
  private final Catalogue catalogue;
  private final FactBook book;
  private boolean checking;

  /** A pricer whose facts live in memory alone. */
  public Pricer() {
    this(new Catalogue(null));
  }

  /** A pricer that reports every change of its facts to the log. */
  public Pricer(FactLog log) {
    this(new Catalogue(log));
  }

  private Pricer(Catalogue catalogue) {
    this.catalogue = catalogue;
    this.book = catalogue.book();
  }

  /**
   * Turns on a slow mode for tests: after every repair, each campaign is compared with one built
   * from scratch, and a difference or a fault throws {@link IllegalStateException}.
   */
  public void checkEveryStep() {
    checking = true;
    throwOnFault();
  }

  /**
   * Sets who is told, on the pricer's thread, when the pricing of a product throws. That campaign
   * withdraws its offers, its status says why, and the others go on. By default the fault goes to
   * {@link System.Logger}.
   */
  public void onFault(BiConsumer<String, Throwable> listener) {
    catalogue.onFault(listener);
  }

  /**
   * Makes a fault throw {@link IllegalStateException}, for a caller who has no use for the other
   * campaigns. The pricer must not be used after that.
   */
  public void throwOnFault() {
    onFault(
        (productId, fault) -> {
          throw new IllegalStateException("Pricing " + productId + " failed", fault);
        });
  }

  /** Whether a fault keeps the campaign's offers withdrawn. It is not settled meanwhile. */
  public boolean hasFailed(String productId) {
    return liveProduct(productId).map(Product::hasFailed).orElse(false);
  }

  /**
   * Whether the campaign has failed, and no repair or slow solve is due. It is tried again with new
   * terms, by {@link #solve}, or by {@link #reprice} after a change of its facts. After repeated
   * faults, that last waits for a pause of up to a minute, until {@link #offersValidUntil}.
   */
  public boolean isHalted(String productId) {
    return liveProduct(productId).map(Product::isHalted).orElse(false);
  }

  /** Takes in an event, and returns whether it changed any fact. Call {@link #reprice} next. */
  public boolean apply(Statement statement) {
    Event event = book.admit(statement);
    return event != null && book.state(event);
  }

  /**
   * The first half of {@link #apply}, for a caller who must see the event before applying it. Empty
   * for a row without a time that was sent before, or that names an erased customer.
   */
  public Optional<Event> admit(Statement statement) {
    return Optional.ofNullable(book.admit(statement));
  }

  /** Takes in a fact that the log was given before, without logging it again. */
  public void restore(Fact fact) {
    book.restore(fact);
  }

  /**
   * Whether a tie or a valuation that the log was given still stands: no later statement has
   * replaced it, and no erasure. A log that only appends can drop the others.
   */
  public boolean stands(Event logged) {
    return book.stands(logged);
  }

  /** How many of the ties and valuations that the log was given still stand. */
  public int standingStatements() {
    return book.standingStatements();
  }

  /** After a restart: this offer is already out, so report it only if it no longer holds. */
  public void assumePublished(Offer offer) {
    catalogue.product(offer.productId()).assumePublished(offer);
  }

  /** After a restart: this claim is already out, so report it only if it no longer holds. */
  public void assumePublished(Claim claim) {
    catalogue.product(claim.productId()).commitments().claims().assumePublished(claim);
  }

  /**
   * Limits what a known order claims with a code. Without a ruling, the first order of a customer
   * to cite a code gets what it asks for, and later ones nothing. Rulings are not logged: give them
   * again after a restart.
   */
  public void rule(CouponRuling ruling) {
    book.rule(ruling);
  }

  /** Limits what an erased order counts as spent. Unlike a ruling this is logged, with no name. */
  public void limitErasedOrder(
      String productId, String customerId, String orderId, long mostMicros) {
    book.limitErasedOrder(productId, customerId, orderId, mostMicros);
  }

  /** Empty unless {@link #limitErasedOrder} has limited this order. */
  public Optional<Long> erasedOrderLimit(String productId, String customerId, String orderId) {
    return product(productId)
        .map(product -> product.facts().erasedOrders().limit(customerId, orderId));
  }

  /**
   * Sets aside so much of the budget, and a place among the influencers, for a customer whose
   * coupon is out; 0 frees both. Nobody else is offered what is held. Holds are not logged: give
   * them again after a restart. Call {@link #reprice} next.
   */
  public void hold(String productId, String customerId, long micros) {
    if (micros < 0) {
      throw new IllegalArgumentException("A hold of " + micros + " millionths is negative");
    }
    catalogue.product(productId).hold(customerId, micros);
  }

  /** What is held for each customer who has a hold. */
  public Map<String, Long> holds(String productId) {
    return product(productId).map(product -> product.commitments().holds().all()).orElse(Map.of());
  }

  /** Empty if the product never had a campaign. */
  public Optional<Budget> budget(String productId) {
    return product(productId)
        .filter(product -> product.facts().terms() != null)
        .map(product -> product.commitments().budget());
  }

  /** Whether the customer has opted out of personalisation. */
  public boolean hasOptedOut(String customerId) {
    int customer = book.customers().node(customerId);
    return customer >= 0 && book.customers().optedOut(customer);
  }

  /** Whether an erasure voids this customer's facts of this time. */
  public boolean isErased(String customerId, long time) {
    return book.isErased(customerId, time);
  }

  /**
   * Makes claims due before this time overdue, decides the views whose conversion window has
   * passed, and ends the campaigns whose end has come. The clock starts at the dawn of time and
   * never goes back.
   */
  public void advanceClock(long now) {
    catalogue.advanceClock(now);
  }

  /** Ends the campaigns whose {@code endsAt} has come, and leaves the clock as it is. */
  public void endCampaigns(long now) {
    catalogue.endCampaigns(now);
  }

  /** The time to which the clock has to be advanced before it changes any offer, claims aside. */
  public long offersValidUntil() {
    return catalogue.validUntil();
  }

  /** Repairs every campaign after the events so far. */
  public void reprice() {
    catalogue.repair(Deadline.never());
    checkIfAsked();
  }

  /**
   * Repairs for about this long, and returns whether all is done. Unfinished campaigns report only
   * withdrawals and claims. So does an uncertain campaign until its first slow solve is adopted.
   */
  public boolean reprice(Duration slice) {
    boolean done = catalogue.repair(Deadline.after(slice));
    checkIfAsked();
    return done;
  }

  /**
   * Reports at most {@code limit} changes, withdrawals first and campaigns in turn; returns how
   * many.
   */
  public int drainChanges(int limit, ChangeListener listener) {
    return catalogue.drain(limit, listener);
  }

  /** Whether the product may have changes that {@link #drainChanges} has not reported. */
  public boolean hasChanges(String productId) {
    return product(productId).map(Product::hasChanges).orElse(false);
  }

  /**
   * Snapshots each repaired campaign that is not settled and has no slow solve out. Costs a copy of
   * the graph.
   */
  public List<SlowSolve> takeSlowSolves(Duration timeLimit) {
    List<SlowSolve> solves = new ArrayList<>();
    for (Product product : catalogue.live()) {
      Optional.ofNullable(product.takeSlowSolve(timeLimit)).ifPresent(solves::add);
    }
    return solves;
  }

  /** The same for one campaign; empty if it needs no slow solve now. */
  public Optional<SlowSolve> takeSlowSolve(String productId, Duration timeLimit) {
    return liveProduct(productId).map(product -> product.takeSlowSolve(timeLimit));
  }

  /** Takes what a slow solve found, if it is still of use. Call {@link #reprice} next. */
  public void adopt(SlowSolve solve) {
    product(solve.productId()).ifPresent(product -> product.adopt(solve));
  }

  /**
   * Repairs one campaign and runs its slow solve, if it needs one, on this thread. The time limit
   * is for searches: a cut or a peeling always runs to its end.
   *
   * @throws IllegalArgumentException if the product has no live campaign
   */
  public CampaignStatus solve(String productId, Method method, Duration timeLimit) {
    Product product =
        liveProduct(productId)
            .orElseThrow(
                () -> new IllegalArgumentException("\"" + productId + "\" has no live campaign"));
    product.solve(method, timeLimit);
    checkIfAsked();
    return product.status();
  }

  /**
   * Why the method cannot run on this machine, with the remedy; empty if it can. Only the LP and
   * the MIP need native code, which this loads. Without it {@link Method#AUTO} proves less.
   */
  public static Optional<String> whyUnavailable(Method method) {
    return method == Method.LP || method == Method.MIP
        ? OrTools.whyUnavailable()
        : Optional.empty();
  }

  /** The products with a campaign that has not ended, sorted. */
  public List<String> productIds() {
    return catalogue.live().stream().map(product -> product.facts().id()).sorted().toList();
  }

  /** The product's latest terms, ended or not. */
  public Optional<Campaign> campaign(String productId) {
    return product(productId).map(product -> product.facts().terms());
  }

  /** Empty unless the product has a live campaign. Takes constant time. */
  public Optional<CampaignStatus> status(String productId) {
    return liveProduct(productId).map(Product::status);
  }

  /**
   * Whether {@link #offer} reflects every event so far: no repair and no first slow solve is due.
   */
  public boolean isPriced(String productId) {
    return product(productId).map(Product::isPriced).orElse(true);
  }

  /**
   * The customer's offer; empty if they have none, or while the campaign awaits {@link #reprice}.
   */
  public Optional<Offer> offer(String productId, String customerId) {
    int customer = book.customers().node(customerId);
    return product(productId).map(product -> customer < 0 ? null : product.offer(customer));
  }

  /**
   * What to show someone who has no offer: in a learning campaign the offer that their first view
   * will give them, and else the price that is open to all. Empty unless the campaign is live.
   */
  public Optional<Offer> offerToNewcomer(String productId, String customerId) {
    return liveProduct(productId)
        .map(product -> product.offerToNewcomer(customerId, hasOptedOut(customerId)));
  }

  /**
   * All offers of the product, sorted by customer; empty while the campaign awaits {@link
   * #reprice}.
   */
  public List<Offer> offers(String productId) {
    List<Offer> offers = new ArrayList<>();
    Product product = catalogue.find(productId);
    for (int node = 0; product != null && node < book.graph().nodes(); node++) {
      Optional.ofNullable(product.offer(node)).ifPresent(offers::add);
    }
    offers.sort(Comparator.comparing(Offer::customerId));
    return hasFailed(productId) ? List.of() : Collections.unmodifiableList(offers);
  }

  /**
   * The customer's offer as {@link #drainChanges} last saw it, if the campaign's {@code publish}
   * term kept it from being reported.
   */
  public Optional<Offer> withheldOffer(String productId, String customerId) {
    int customer = book.customers().node(customerId);
    return product(productId)
        .map(product -> customer < 0 ? null : product.outbox().withheld(customer));
  }

  /** Up to {@code limit} such offers, starting after a customer, in {@link Offer#ID_ORDER}. */
  public List<Offer> withheldOffers(String productId, @Nullable String afterCustomerId, int limit) {
    return product(productId)
        .map(product -> product.outbox().withheld(afterCustomerId, limit))
        .orElse(List.of());
  }

  /** Empty if the customer is unknown, the campaign is not live, or it awaits {@link #reprice}. */
  public Optional<Explanation> explain(String productId, String customerId, int mostFriends) {
    int customer = book.customers().node(customerId);
    Product product = catalogue.find(productId);
    Explainer explainer = product == null || customer < 0 ? null : product.explainer();
    if (product == null || explainer == null) {
      return Optional.empty();
    }
    boolean optedOut = book.customers().optedOut(customer);
    return Optional.of(explainer.explain(customer, product.offer(customer), optedOut, mostFriends));
  }

  /**
   * The customer's orders, oldest first. Each has the time of its first purchase, and the last
   * amounts that were stated.
   */
  public List<Purchase> orders(String productId, String customerId) {
    return holding(productId, customerId).map(Holding::orders).orElse(List.of());
  }

  /** The customer's current review. */
  public Optional<Review> review(String productId, String customerId) {
    return holding(productId, customerId).map(Holding::review);
  }

  /** Every claim on the product, by customer and order. */
  public List<Claim> claims(String productId) {
    return product(productId)
        .map(product -> product.commitments().claims().all())
        .orElse(List.of());
  }

  /** The customer's claims on the product, oldest first. */
  public List<Claim> claims(String productId, String customerId) {
    int customer = book.customers().node(customerId);
    return product(productId)
        .map(product -> product.commitments().claims().of(customer))
        .orElse(List.of());
  }

  /** Empty if the product never had a campaign. */
  public Optional<IncentiveTotals> incentiveTotals(String productId) {
    return product(productId)
        .filter(product -> product.facts().terms() != null)
        .map(IncentiveReport::totals);
  }

  /**
   * Takes a snapshot for the product's report; empty if it never had a campaign. The supplier does
   * the work, which can take seconds, and may be called on any thread.
   *
   * @param now the time by which views are decided
   */
  public Optional<Supplier<Report>> prepareReport(String productId, long now) {
    return product(productId)
        .filter(product -> product.facts().terms() != null)
        .map(product -> product.history(now))
        .map(history -> () -> Reporter.report(history));
  }

  /**
   * Takes a snapshot on which to try other terms, in the place of the product's own. The function
   * does the work, once, on any thread, and changes nothing here. It stops after about the time
   * that it is given, but a fit or a search's first cut runs to its end.
   *
   * @param now the time by which claims, views and the campaign's end are decided
   */
  public Function<Duration, Preview> preparePreview(Campaign terms, long now) {
    return new DryRun(catalogue, terms, now)::run;
  }

  /**
   * The first orders of friends whom this owner influences and who bought after them, oldest first.
   */
  public List<Purchase> followers(String productId, String customerId) {
    int customer = book.customers().node(customerId);
    return product(productId)
        .map(product -> IncentiveReport.followers(product.facts(), book.graph(), customer))
        .orElse(List.of());
  }

  private Optional<Product> product(String productId) {
    return Optional.ofNullable(catalogue.find(productId));
  }

  private Optional<Product> liveProduct(String productId) {
    return product(productId).filter(Product::isLive);
  }

  private Optional<Holding> holding(String productId, String customerId) {
    int customer = book.customers().node(customerId);
    return product(productId).map(product -> product.facts().holding(customer));
  }

  private void checkIfAsked() {
    if (checking) {
      catalogue.check();
    }
  }
}
