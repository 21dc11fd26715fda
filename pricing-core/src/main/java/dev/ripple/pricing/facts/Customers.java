package dev.ripple.pricing.facts;

import dev.ripple.pricing.Customer;
import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.graph.SocialGraph;
import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntConsumer;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every customer that a fact names: their node, whether they opted out or are blocked, and whether
 * they have company, which means being in a friendship or a group.
 */
public final class Customers {
  private final SocialGraph graph;
  private final FactObserver observer;

  /** Kept sparse, since each collision fetches another id from memory. */
  private Object2IntOpenHashMap<String> nodes =
      new Object2IntOpenHashMap<>(0, Hash.FAST_LOAD_FACTOR);

  private Int2ObjectOpenHashMap<Customer> choices = new Int2ObjectOpenHashMap<>();
  private Int2ObjectOpenHashMap<Customer> blocks = new Int2ObjectOpenHashMap<>();

  /** By node: the live ties and groups that the customer is in. */
  private int[] company = {};

  private int inCompany;

  private int arcCapacity;

  /** The first nodes, in {@link Offer#ID_ORDER}. Later ones are added when they are asked for. */
  private String[] inOrder = {};

  private int nodesInOrder;

  Customers(SocialGraph graph, FactObserver observer) {
    this.graph = graph;
    this.observer = observer;
    nodes.defaultReturnValue(-1);
  }

  List<Customer> statements(int node) {
    return Stream.concat(Stream.ofNullable(choices.get(node)), Stream.ofNullable(blocks.get(node)))
        .toList();
  }

  public void forEachNode(IntConsumer action) {
    nodes.values().forEach(action);
  }

  /** The customer's node, or -1. */
  public int node(String customerId) {
    return nodes.getInt(customerId);
  }

  public boolean hasCompany(int node) {
    return company[node] > 0;
  }

  /** The customer's id as the text that the graph holds, if it does, so that all can share it. */
  public String sharedId(String customerId) {
    int node = node(customerId);
    return node < 0 ? customerId : graph.id(node);
  }

  /** How many customers have company. */
  public int inCompany() {
    return inCompany;
  }

  /** The ids that come after this one, or all, in {@link Offer#ID_ORDER}. Use it up at once. */
  public Stream<String> idsAfter(@Nullable String customerId) {
    if (nodesInOrder < graph.nodes()) {
      // The sort finds the run that is in order already.
      inOrder =
          Stream.concat(
                  Arrays.stream(inOrder),
                  IntStream.range(nodesInOrder, graph.nodes())
                      .filter(node -> node(graph.id(node)) == node)
                      .mapToObj(graph::id))
              .sorted(Offer.ID_ORDER)
              .toArray(String[]::new);
      nodesInOrder = graph.nodes();
    }
    int found = customerId == null ? -1 : Arrays.binarySearch(inOrder, customerId, Offer.ID_ORDER);
    return Arrays.stream(inOrder, Math.abs(found + 1), inOrder.length);
  }

  public boolean optedOut(int node) {
    Customer stated = choices.get(node);
    return stated != null && Boolean.TRUE.equals(stated.optedOut());
  }

  public boolean isBlocked(int node) {
    Customer stated = blocks.isEmpty() ? null : blocks.get(node);
    return stated != null && Boolean.TRUE.equals(stated.blocked());
  }

  /** When the block that stands was stated. */
  OptionalLong blockedAt(int node) {
    return isBlocked(node) ? OptionalLong.of(blocks.get(node).time()) : OptionalLong.empty();
  }

  public IntStream blocked() {
    return blocks.keySet().intStream().filter(this::isBlocked);
  }

  void copyFrom(Customers source) {
    nodes = source.nodes.clone();
    choices = source.choices.clone();
    blocks = source.blocks.clone();
    company = source.company.clone();
    inCompany = source.inCompany;
  }

  int admit(String customerId) {
    int node = nodes.getInt(customerId);
    if (node < 0) {
      node = graph.addNode(customerId);
      nodes.put(customerId, node);
      announceGrowth();
    }
    return node;
  }

  /** Call after adding to the graph, before anyone hears of the addition. */
  void announceGrowth() {
    if (company.length < graph.nodeCapacity()) {
      company = Arrays.copyOf(company, graph.nodeCapacity());
      observer.graphGrew();
    } else if (arcCapacity < graph.arcCapacity()) {
      observer.graphGrew();
    }
    arcCapacity = graph.arcCapacity();
  }

  void addCompany(int node, int change) {
    company[node] += change;
    if (company[node] == Math.max(change, 0)) {
      inCompany += change;
      observer.customerChanged(node);
    }
  }

  /** An opt-out and a block are two facts, and an event that leaves one out keeps it. */
  boolean state(Customer stated, FactJournal journal) {
    boolean optOut =
        stated.optedOut() != null
            && state(optOutOf(stated), choices, FactKey.Kind.CUSTOMER, journal);
    boolean block =
        stated.blocked() != null && state(blockOf(stated), blocks, FactKey.Kind.BLOCK, journal);
    return optOut || block;
  }

  static Customer optOutOf(Customer stated) {
    return new Customer(stated.time(), stated.customerId(), stated.optedOut(), false, null);
  }

  static Customer blockOf(Customer stated) {
    return new Customer(stated.time(), stated.customerId(), null, false, stated.blocked());
  }

  /** Drops choices and blocks whose time is covered, and returns whether any are left. */
  boolean erase(int node, LongPredicate covered, FactJournal journal) {
    erase(node, covered, choices, FactKey.Kind.CUSTOMER, journal);
    erase(node, covered, blocks, FactKey.Kind.BLOCK, journal);
    return choices.containsKey(node) || blocks.containsKey(node);
  }

  private boolean state(
      Customer stated, Int2ObjectMap<Customer> byNode, FactKey.Kind kind, FactJournal journal) {
    int node = admit(stated.customerId());
    if (!Precedence.beats(stated, byNode.get(node))) {
      return false;
    }
    byNode.put(node, stated);
    journal.put(stated, kind, stated.customerId());
    observer.customerChanged(node);
    return true;
  }

  private void erase(
      int node,
      LongPredicate covered,
      Int2ObjectMap<Customer> byNode,
      FactKey.Kind kind,
      FactJournal journal) {
    Customer stated = byNode.get(node);
    if (stated != null && covered.test(stated.time())) {
      byNode.remove(node);
      journal.delete(kind, stated.customerId());
      observer.customerChanged(node);
    }
  }

  void forget(int node) {
    nodes.removeInt(graph.id(node));
    graph.forget(node);
    inOrder = new String[0];
    nodesInOrder = 0;
  }
}
