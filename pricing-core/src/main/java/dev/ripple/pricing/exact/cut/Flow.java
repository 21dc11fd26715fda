package dev.ripple.pricing.exact.cut;

import dev.ripple.pricing.graph.PairRows;
import java.util.Arrays;

/**
 * The function {@code Σ weight(v) x(v) + Σ bond(u, v) x(u) x(v)} over {@code x} in {0, 1}, with
 * bonds of 0 or more, held as a residual network.
 *
 * <p>Each bond is split into two shares, one for each end. A vertex's excess is its weight plus its
 * shares, so the function is also {@code Σ excess(v) x(v) − Σ share(u→v) x(u) (1 − x(v))}, and
 * never above the sum of the positive excesses. Pushing flow moves share from one end to the other,
 * and leaves the function as it is (Kohli and Torr 2007, "Dynamic graph cuts").
 *
 * <p>The vertices and edges are the graph's own nodes and arcs, in one layer or two. With two, a
 * link joins each layer of one node to the other layer of its neighbour. The reverse of edge {@code
 * e} is {@code e ^ 1}.
 *
 * <p>The bonds and the ordinary weights must total less than 2^60 in size. Any number of weights
 * may be near {@link DynamicCut#DECISIVE}: {@link #surplus} then wraps, and is right modulo 2^64.
 */
final class Flow {
  final PairRows links;

  /** 0 with one layer, 1 with two; also the mask of a vertex's layer. */
  final int shift;

  /** By vertex. */
  long[] excess = {};

  /** By edge; never negative. */
  long[] share = {};

  /** The sum of the positive excesses. */
  long surplus;

  Flow(PairRows links, int layers) {
    this.links = links;
    this.shift = layers - 1;
  }

  void grow(int nodeCapacity, int arcCapacity) {
    if (excess.length < nodeCapacity << shift) {
      excess = Arrays.copyOf(excess, nodeCapacity << shift);
    }
    if (share.length < arcCapacity << shift) {
      share = Arrays.copyOf(share, arcCapacity << shift);
    }
  }

  int vertex(int node, int layer) {
    return (node << shift) | layer;
  }

  /** The edge that leaves a vertex of this layer along the arc. */
  int edge(int arc, int layer) {
    return ((arc ^ layer) << shift) | layer;
  }

  void addExcess(int vertex, long amount) {
    long old = excess[vertex];
    excess[vertex] = old + amount;
    surplus += Math.max(old + amount, 0) - Math.max(old, 0);
  }

  void push(int edge, long amount) {
    share[edge] -= amount;
    share[edge ^ 1] += amount;
  }
}
