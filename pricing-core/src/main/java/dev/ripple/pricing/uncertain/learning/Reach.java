package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.Micros;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.market.Dilution;

/** One dilution, and the strength that reaches a typical customer under it if all friends own. */
public final class Reach {
  public final long dilutionMicros;

  /** Dividing by it makes the coefficient mean the same on every graph and under every dilution. */
  public final double typical;

  /** The strength that one of those friends has, after dilution. */
  public final double typicalTie;

  private final SocialGraph graph;
  private final Dilution dilution;

  Reach(SocialGraph graph, long dilutionMicros) {
    this.graph = graph;
    this.dilutionMicros = dilutionMicros;
    this.dilution = new Dilution(dilutionMicros);
    double total = 0;
    int reached = 0;
    long ties = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      int[] row = graph.links().row(node);
      double strength = 0;
      for (int at = SocialGraph.FIRST_NEIGHBOUR, end = graph.links().end(node); at < end; at += 2) {
        strength += (double) Math.abs(graph.strength(row[at + 1] ^ 1));
      }
      total +=
          graph.isGroup(node)
              ? (double) Math.abs(graph.group(node).strength())
              : strength * share(node);
      ties += graph.isGroup(node) ? 1 : graph.tiesTo(node);
      reached += strength > 0 || graph.isGroup(node) ? 1 : 0;
    }
    this.typical = total == 0 ? 1 : total / reached / Micros.ONE;
    this.typicalTie = total == 0 ? 1 : total / (double) ties / Micros.ONE;
  }

  double share(int customer) {
    return dilution.share(graph.tiesTo(customer));
  }

  public double regressor(int customer, double fromTies, double fromGroups) {
    return (fromTies * share(customer) + fromGroups) / typical;
  }
}
