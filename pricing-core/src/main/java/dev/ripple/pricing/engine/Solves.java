package dev.ripple.pricing.engine;

import dev.ripple.pricing.CampaignStatus;
import dev.ripple.pricing.Method;
import dev.ripple.pricing.work.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Gives each campaign its repairs and slow solves, and says how far it has got. */
public final class Solves {
  private final Catalogue catalogue;
  private boolean checking;

  /** Who goes first next time, so that a large campaign cannot starve the others. */
  private int repairTurn;

  Solves(Catalogue catalogue) {
    this.catalogue = catalogue;
  }

  /**
   * Turns on a slow mode for tests: after every repair, each campaign is compared with one built
   * from scratch, and a difference throws {@link IllegalStateException}.
   */
  public void checkEveryStep() {
    checking = true;
  }

  /** Returns whether all campaigns are repaired. */
  public boolean repair(Deadline deadline) {
    List<Product> live = catalogue.live();
    live.forEach(Product::retryIfDue);
    catalogue.room().shareOut();
    if (!deadline.isLimited()
        && !catalogue.shop().isEmpty()
        && live.stream().anyMatch(product -> product.learner.awaitsFirstFit())) {
      catalogue.learning().finish();
    }
    boolean followed = catalogue.learning().followShop(deadline);
    boolean inTime = true;
    for (int left = live.size(); left > 0 && inTime; left--) {
      repairTurn = (repairTurn + 1) % live.size();
      Product product = live.get(repairTurn);
      inTime = product.isPriced() || (product.repair(deadline) && !deadline.passed());
    }
    boolean done = followed && (inTime || live.stream().allMatch(Product::isRepaired));
    checkIfAsked();
    return done;
  }

  /** Repairs one live campaign, and runs its slow solve on this thread. */
  public CampaignStatus solve(String productId, Method method, Duration timeLimit) {
    Product product =
        catalogue
            .findLive(productId)
            .orElseThrow(
                () -> new IllegalArgumentException("\"" + productId + "\" has no live campaign"));
    if (product.learner.isLearning()) {
      product.reopen();
      catalogue.room().shareOut();
      catalogue.learning().finish();
    }
    product.solve(method, timeLimit);
    checkIfAsked();
    return product.status();
  }

  /**
   * Snapshots the campaign, which can cost a copy of the graph. Empty unless a slow solve or a fit
   * is due, and none is out.
   */
  public Optional<SlowSolve> take(String productId, Duration timeLimit) {
    return take(productId, timeLimit, () -> {});
  }

  /**
   * The same for a pricer that other threads wait for. They may read and repair during {@code
   * giveWay}, which is called often while a history is copied. They must not change a fact.
   */
  public Optional<SlowSolve> take(String productId, Duration timeLimit, Runnable giveWay) {
    return catalogue.find(productId).map(product -> product.slow.take(timeLimit, giveWay));
  }

  /** Takes what a slow solve found, if it is still of use. Call {@code reprice} next. */
  public void adopt(SlowSolve solve) {
    catalogue.find(solve.productId()).ifPresent(product -> product.slow.adopt(solve));
  }

  /** Whether the offers reflect every event so far: no repair and no first slow solve is due. */
  public boolean isPriced(String productId) {
    return catalogue.find(productId).map(Product::isPriced).orElse(true);
  }

  /** Whether a fault keeps the campaign's offers withdrawn. It is not settled meanwhile. */
  public boolean hasFailed(String productId) {
    return catalogue.findLive(productId).map(Product::hasFailed).orElse(false);
  }

  /**
   * Whether the campaign has failed, and no repair or slow solve is due. It is tried again with new
   * terms, by {@code solve}, or by {@code reprice} after a change of its facts. After repeated
   * faults, that last waits for a pause of up to a minute, until {@code offersValidUntil}.
   */
  public boolean isHalted(String productId) {
    return catalogue.findLive(productId).map(Product::isHalted).orElse(false);
  }

  private void checkIfAsked() {
    if (checking) {
      catalogue.live().forEach(Product::check);
    }
  }
}
