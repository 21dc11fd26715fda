package dev.ripple.pricing.engine;

import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.FactLog;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.FactObserver;
import dev.ripple.pricing.facts.ProductFacts;
import dev.ripple.pricing.solver.Solver;
import dev.ripple.pricing.work.Deadline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All products on one graph. It passes each change of the facts to those that it concerns. */
public final class Catalogue implements FactObserver {
  private final FactBook book;
  private final Workshop workshop;
  private final Map<String, Product> byId = new HashMap<>();
  private final List<Product> products = new ArrayList<>();
  private final List<Product> live = new ArrayList<>();
  private long now = Long.MIN_VALUE;

  /** Who goes first next time, so that a large campaign cannot starve the others. */
  private int repairTurn;

  private int drainTurn;

  public Catalogue(@Nullable FactLog log) {
    this(log, new Workshop());
  }

  Catalogue(@Nullable FactLog log, Workshop workshop) {
    this.workshop = workshop;
    this.book = new FactBook(log, this);
  }

  /** Of one product, on a {@linkplain FactBook#snapshot snapshot} of its facts. */
  Catalogue(FactBook source, String productId) {
    this.workshop = new Workshop();
    this.book = source.snapshot(productId, this);
  }

  public void onFault(BiConsumer<String, Throwable> listener) {
    workshop.faultListener = listener;
  }

  public FactBook book() {
    return book;
  }

  public @Nullable Product find(String productId) {
    return byId.get(productId);
  }

  /** The product, empty at first. */
  public Product product(String productId) {
    Product product = byId.get(productId);
    if (product == null) {
      product = new Product(book, book.product(productId), workshop);
      product.advanceClock(now);
      byId.put(productId, product);
      products.add(product);
    }
    return product;
  }

  public List<Product> live() {
    return Collections.unmodifiableList(live);
  }

  public void advanceClock(long time) {
    if (time > now) {
      now = time;
      products.forEach(product -> product.advanceClock(time));
    }
    endCampaigns(time);
  }

  public void endCampaigns(long time) {
    workshop.today = Math.max(workshop.today, time);
    for (int at = live.size() - 1; at >= 0; at--) {
      if (live.get(at).endsAt() <= workshop.today) {
        campaignChanged(live.get(at).facts());
      }
    }
  }

  public long validUntil() {
    return live.stream().mapToLong(Product::validUntil).min().orElse(Long.MAX_VALUE);
  }

  /** Returns whether all campaigns are repaired. */
  public boolean repair(Deadline deadline) {
    live.forEach(Product::retryIfDue);
    for (int left = live.size(); left > 0; left--) {
      repairTurn = (repairTurn + 1) % live.size();
      Product product = live.get(repairTurn);
      if ((!product.isRepaired() || product.needsFirstSolve())
          && (!product.repair(deadline) || deadline.passed())) {
        return live.stream().allMatch(Product::isRepaired);
      }
    }
    return true;
  }

  public int drain(int limit, ChangeListener listener) {
    int reported = 0;
    for (int at = 0; at < products.size(); at++) {
      reported += products.get(at).drainUrgent(limit - reported, listener);
    }
    for (int waiting = countWaiting(); waiting > 0 && reported < limit; waiting = countWaiting()) {
      int share = Math.max(1, (limit - reported) / waiting);
      for (int left = products.size(); left > 0 && reported < limit; left--) {
        drainTurn = (drainTurn + 1) % products.size();
        Product product = products.get(drainTurn);
        if (product.hasOffersReady()) {
          reported += product.drainOffers(Math.min(share, limit - reported), listener);
        }
      }
    }
    return reported;
  }

  /** Throws unless every repaired campaign equals one built from scratch. */
  public void check() {
    live.forEach(Product::check);
  }

  @Override
  public void graphGrew() {
    tellAll(solver -> solver.market().grow());
  }

  @Override
  public void tieChanged(int from, int to, int arc, long oldStrength) {
    tellAll(solver -> solver.market().tieChanged(from, to, arc, oldStrength));
  }

  @Override
  public void groupLeaving(int group) {
    tellAll(solver -> solver.market().removeGroup(group));
  }

  @Override
  public void groupJoined(int group) {
    tellAll(solver -> solver.market().addGroup(group));
  }

  @Override
  public void customerChanged(int customer) {
    live.forEach(product -> product.customerChanged(customer));
  }

  @Override
  public void holdingChanged(ProductFacts facts, int customer) {
    product(facts.id()).holdingChanged(customer);
  }

  @Override
  public void erasedOrdersChanged(ProductFacts facts) {
    product(facts.id()).updateAllowance();
  }

  @Override
  public void viewsChanged(ProductFacts facts, int customer) {
    product(facts.id()).historyChanged(customer, Solver.Evidence.VIEW);
  }

  @Override
  public void traitsChanged(int customer) {
    live.forEach(product -> product.historyChanged(customer, Solver.Evidence.TRAITS));
  }

  @Override
  public void campaignChanged(ProductFacts facts) {
    Product product = product(facts.id());
    product.termsChanged();
    live.remove(product);
    if (product.isLive()) {
      live.add(product);
    }
  }

  private void tellAll(Consumer<Solver> change) {
    for (int at = 0; at < live.size(); at++) {
      live.get(at).tell(change);
    }
  }

  private int countWaiting() {
    int waiting = 0;
    for (int at = 0; at < products.size(); at++) {
      waiting += products.get(at).hasOffersReady() ? 1 : 0;
    }
    return waiting;
  }
}
