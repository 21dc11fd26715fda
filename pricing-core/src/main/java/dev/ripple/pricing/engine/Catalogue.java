package dev.ripple.pricing.engine;

import dev.ripple.pricing.FactLog;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.FactObserver;
import dev.ripple.pricing.facts.ProductFacts;
import dev.ripple.pricing.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  private final Solves solves = new Solves(this);
  private final Publication publication = new Publication(this);
  private long now = Long.MIN_VALUE;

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

  public Solves solves() {
    return solves;
  }

  public Publication publication() {
    return publication;
  }

  public Optional<Product> find(String productId) {
    return Optional.ofNullable(byId.get(productId));
  }

  /** Empty unless the product has a campaign that has not ended. */
  public Optional<Product> findLive(String productId) {
    return find(productId).filter(Product::isLive);
  }

  /** Empty if the product never had a campaign. */
  public Optional<Product> withTerms(String productId) {
    return find(productId).filter(product -> product.facts().terms() != null);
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

  /** Callers must not change this list, nor the next. */
  public List<Product> live() {
    return live;
  }

  List<Product> all() {
    return products;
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
}
