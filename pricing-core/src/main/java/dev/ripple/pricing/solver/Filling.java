package dev.ripple.pricing.solver;

import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.work.Deadline;
import java.util.function.IntConsumer;

/** Fills a new market from the facts, a slice at a time. Events on later nodes may come first. */
public final class Filling {
  private final Market market;
  private final IntConsumer admit;
  private int nodes;

  /**
   * @param admit gives the market one customer
   */
  public Filling(Market market, IntConsumer admit) {
    this.market = market;
    this.admit = admit;
  }

  /** Returns false if the deadline came first. */
  public boolean advance(Deadline deadline) {
    SocialGraph graph = market.graph();
    while (nodes < graph.nodes()) {
      int node = nodes++;
      if (graph.isGroup(node)) {
        market.addGroup(node);
      } else {
        admit.accept(node);
      }
      if (deadline.passedAfterStep()) {
        return false;
      }
    }
    return true;
  }
}
