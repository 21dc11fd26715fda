package dev.ripple.pricing.exact.search;

import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.market.Market;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The part of a market without incentives that a box of prices leaves in doubt, numbered afresh.
 * Those who are sure to buy are folded into their friends' values, as owners are.
 *
 * <p>Two segments follow the market's own. Those who pay the open price are one. Groups are the
 * other: a group "buys" at a price of 0, and its value is how many members it has to spare.
 */
final class Undecided {
  /** By node. */
  final int[] segment;

  /** By node: the ends of its value, whatever the others here do. */
  final long[] least;

  final long[] most;

  /** A node's ties run from its entry here up to the next node's. */
  final int[] firstTie;

  final int[] heads;
  final long[] weights;

  /** By segment: how many are sure to buy, and are no longer here. */
  final int[] buyers;

  Undecided(int nodes, int ties, int[] buyers) {
    this.segment = new int[nodes];
    this.least = new long[nodes];
    this.most = new long[nodes];
    this.firstTie = new int[nodes + 1];
    this.heads = new int[ties];
    this.weights = new long[ties];
    this.buyers = buyers;
  }

  static int optedOutSegment(Market market) {
    return market.segments();
  }

  static int groupSegment(Market market) {
    return market.segments() + 1;
  }

  static Undecided everyone(Market market) {
    SocialGraph graph = market.graph();
    int[] nodes =
        IntStream.range(0, graph.nodes())
            .filter(node -> market.isOpen(node) || matters(market, node))
            .toArray();
    int[] numbers = new int[graph.nodes()];
    Arrays.fill(numbers, -1);
    IntStream.range(0, nodes.length).forEach(at -> numbers[nodes[at]] = at);
    IntArrayList heads = new IntArrayList();
    LongArrayList weights = new LongArrayList();
    int[] ends = new int[nodes.length];
    for (int at = 0; at < nodes.length; at++) {
      forEachTie(
          market,
          nodes[at],
          (head, weight) -> {
            if (numbers[head] >= 0 && weight != 0) {
              heads.add(numbers[head]);
              weights.add(weight);
            }
          });
      ends[at] = heads.size();
    }
    Undecided all = new Undecided(nodes.length, heads.size(), new int[groupSegment(market) + 1]);
    heads.toArray(all.heads);
    weights.toArray(all.weights);
    System.arraycopy(ends, 0, all.firstTie, 1, ends.length);
    for (int at = 0; at < nodes.length; at++) {
      all.describe(at, market, nodes[at]);
    }
    for (int tie = 0; tie < all.heads.length; tie++) {
      long[] end = all.weights[tie] > 0 ? all.most : all.least;
      end[all.heads[tie]] += all.weights[tie];
    }
    return all;
  }

  int nodes() {
    return segment.length;
  }

  /** What it costs to go through it all. */
  long size() {
    return (long) nodes() + firstTie[nodes()] + buyers.length;
  }

  private void describe(int number, Market market, int node) {
    if (market.isGroup(node)) {
      segment[number] = groupSegment(market);
      least[number] = -market.missing(node);
    } else {
      segment[number] = market.paysOpenPrice(node) ? optedOutSegment(market) : market.segment(node);
      least[number] = market.base(node);
    }
    most[number] = least[number];
  }

  /** Whether the node is a group that open customers can complete for another. */
  private static boolean matters(Market market, int node) {
    return market.isGroup(node)
        && market.isOpen(market.graph().group(node).target())
        && market.groupValue(node, market.openMembers(node)) != 0;
  }

  private interface TieConsumer {
    void accept(int head, long weight);
  }

  private static void forEachTie(Market market, int node, TieConsumer consumer) {
    SocialGraph graph = market.graph();
    if (market.isGroup(node)) {
      consumer.accept(
          graph.group(node).target(), market.groupValue(node, market.openMembers(node)));
      return;
    }
    int[] row = graph.links().row(node);
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(node); at += 2) {
      consumer.accept(row[at], market.weight(row[at + 1]));
    }
    int[] groups = graph.memberships().row(node);
    for (int at = 0; at < graph.memberships().end(node); at += 2) {
      consumer.accept(groups[at], 1);
    }
  }
}
