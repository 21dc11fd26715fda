package dev.ripple.pricing.uncertain.history;

import dev.ripple.pricing.Micros;
import dev.ripple.pricing.graph.GroupShape;
import dev.ripple.pricing.graph.SocialGraph;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * The strength that reaches each customer from owners, while a history is played in order of time.
 */
public final class Ownership {
  private record Change(long time, int customer, double factor) {}

  private final SocialGraph graph;
  private final double unreviewedFactor;
  private final PriorityQueue<Change> coming =
      new PriorityQueue<>(Comparator.comparingLong(Change::time));
  private final float[] factors;

  /**
   * For a customer, the sum over ties. For a group, how many of its members have a factor above 0.
   */
  private final double[] sums;

  private final double[] fromGroups;

  public Ownership(History history) {
    this.graph = history.graph;
    this.unreviewedFactor = history.unreviewedFactor();
    this.factors = new float[graph.nodes()];
    this.sums = new double[graph.nodes()];
    this.fromGroups = new double[graph.nodes()];
  }

  public void add(int customer, long boughtAt, long reviewedAt, double reviewFactor) {
    if (unreviewedFactor != 0 && reviewedAt > boughtAt) {
      coming.add(new Change(boughtAt, customer, unreviewedFactor));
    }
    if (reviewedAt != Buyer.NEVER) {
      coming.add(new Change(reviewedAt, customer, reviewFactor));
    }
  }

  public void add(Buyer buyer) {
    add(buyer.customer(), buyer.boughtAt(), buyer.reviewedAt(), buyer.reviewFactor());
  }

  /** Takes in what happened before this time. */
  public void advanceTo(long time) {
    while (!coming.isEmpty() && coming.element().time() < time) {
      apply(coming.remove());
    }
  }

  /** In units of strength, before dilution. */
  public double fromTies(int customer) {
    return sums[customer];
  }

  public double fromGroups(int customer) {
    return fromGroups[customer];
  }

  private void apply(Change change) {
    int customer = change.customer();
    double old = factors[customer];
    factors[customer] = (float) change.factor();
    double added = (factors[customer] - old) / Micros.ONE;
    int[] row = graph.links().row(customer);
    for (int at = SocialGraph.FIRST_NEIGHBOUR, end = graph.links().end(customer);
        at < end;
        at += 2) {
      sums[row[at]] += added * (double) graph.strength(row[at + 1]);
    }
    int joined = (factors[customer] > 0 ? 1 : 0) - (old > 0 ? 1 : 0);
    int[] groups = graph.memberships().row(customer);
    for (int at = 0; at < graph.memberships().end(customer); at += 2) {
      GroupShape shape = graph.group(groups[at]);
      int before = sums[groups[at]] >= shape.threshold() ? 1 : 0;
      sums[groups[at]] += joined;
      int after = sums[groups[at]] >= shape.threshold() ? 1 : 0;
      fromGroups[shape.target()] += (double) ((after - before) * shape.strength()) / Micros.ONE;
    }
  }
}
