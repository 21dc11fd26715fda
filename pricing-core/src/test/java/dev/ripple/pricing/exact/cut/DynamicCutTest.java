package dev.ripple.pricing.exact.cut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.ortools.Loader;
import com.google.ortools.graph.MaxFlow;
import dev.ripple.pricing.graph.SocialGraph;
import dev.ripple.pricing.work.Deadline;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class DynamicCutTest {
  /** Sparse graphs grow deep trees, and small amounts make many ties. */
  @Property(tries = 100, seed = "1", shrinking = ShrinkingMode.OFF)
  void afterAnyEditsTheMaximumIsThatOfMaxFlow(@ForAll long seed) {
    Random random = new Random(seed);
    int nodes = random.nextInt(2, 200);
    int largest = random.nextBoolean() ? 4 : 1000;
    SocialGraph graph = new SocialGraph();
    IntStream.range(0, nodes).forEach(node -> graph.addNode("n" + node));
    DynamicCut cut = new DynamicCut(graph, 1);
    long[] weights = new long[nodes];
    long[][] bonds = new long[nodes][nodes];
    for (int round = 0; round < 30; round++) {
      for (int edits = random.nextInt(nodes); edits >= 0; edits--) {
        int one = random.nextInt(nodes - 1);
        int other = Math.min(nodes - 1, one + random.nextInt(1, 4));
        long weight = random.nextInt(-2 * largest, largest);
        cut.addWeight(one, 0, weight - weights[one]);
        weights[one] = weight;
        int arc = graph.arc(one, other) < 0 ? graph.link(one, other) : graph.arc(one, other);
        cut.grow();
        bonds[one][other] = random.nextBoolean() ? 0 : random.nextInt(largest);
        cut.setBond(one, other, arc, bonds[one][other]);
      }
      if (cut.repair(random.nextBoolean() ? Deadline.never() : Deadline.after(Duration.ZERO))) {
        cut.check();
        assertThat(cut.maximum()).isEqualTo(byMaxFlow(weights, bonds));
      }
    }
  }

  /** Small excesses that must travel far along strong bonds are gathered into lumps. */
  @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
  void longChainsAreSolvedExactly(@ForAll long seed) {
    Random random = new Random(seed);
    int nodes = 600;
    SocialGraph graph = new SocialGraph();
    IntStream.range(0, nodes).forEach(node -> graph.addNode("n" + node));
    IntStream.range(1, nodes).forEach(node -> graph.link(node - 1, node));
    DynamicCut cut = new DynamicCut(graph, 1);
    long[] weights = new long[nodes];
    long[][] bonds = new long[nodes][nodes];
    for (int round = 0; round < 8; round++) {
      int stretch = random.nextInt(80, 300);
      long bond = random.nextInt(100, 2000);
      for (int node = 0; node < nodes - 1; node++) {
        long weight = (node / stretch % 2 == round % 2 ? 2 : -2) + random.nextInt(-2, 3) - bond;
        cut.addWeight(node, 0, weight - weights[node]);
        weights[node] = weight;
        bonds[node][node + 1] = bond;
        cut.setBond(node, node + 1, graph.arc(node, node + 1), bond);
      }
      for (int slices = random.nextInt(30); slices > 0; slices--) {
        cut.repair(Deadline.after(Duration.ZERO));
      }
      if (random.nextBoolean() && cut.repair(Deadline.never())) {
        cut.check();
        assertThat(cut.maximum()).isEqualTo(byMaxFlow(weights, bonds));
      }
    }
  }

  @Test
  void theCheckRefusesACutThatWasNotRepaired() {
    SocialGraph graph = new SocialGraph();
    int node = graph.addNode("n");
    DynamicCut cut = new DynamicCut(graph, 1);
    cut.addWeight(node, 0, -1);
    assertThatThrownBy(cut::check).hasMessageContaining("wrong side");
  }

  private static long byMaxFlow(long[] weights, long[][] bonds) {
    Loader.loadNativeLibraries();
    MaxFlow flow = new MaxFlow();
    int source = weights.length;
    long surplus = 0;
    for (int node = 0; node < weights.length; node++) {
      long excess = weights[node] + Arrays.stream(bonds[node]).sum();
      surplus += Math.max(0, excess);
      flow.addArcWithCapacity(source, node, Math.max(0, excess));
      flow.addArcWithCapacity(node, source + 1, Math.max(0, -excess));
      for (int other = 0; other < weights.length; other++) {
        if (bonds[node][other] > 0) {
          flow.addArcWithCapacity(node, other, bonds[node][other]);
        }
      }
    }
    assertThat(flow.solve(source, source + 1)).isEqualTo(MaxFlow.Status.OPTIMAL);
    long maximum = surplus - flow.getOptimalFlow();
    flow.delete();
    return maximum;
  }
}
