package dev.ripple.pricing.market;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Explanation;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.graph.GroupShape;
import dev.ripple.pricing.graph.SocialGraph;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One campaign's customers, with owners folded into their friends' values. It starts empty, and is
 * consistent after every call, so it can be filled a slice at a time while events go on.
 */
public final class Market {
  private static final byte OUTSIDE = 0;
  private static final byte OPEN = 1;
  private static final byte OPTED_OUT = 2;
  private static final byte OWNER = 3;
  private static final byte PROMISED = 4;
  private static final byte GROUP = 5;

  private final SocialGraph graph;
  private final Campaign terms;
  private final long minorUnit;
  private final Headroom.Gauge gauge;
  private final Headroom headroom;
  private final TieValues tieValues;
  private final Segments segments;

  /** Null if ties count whole. */
  private final @Nullable Dilution dilution;

  /** Only the cut's bounds need it, so it stays empty in an uncertain campaign. */
  private final ValueRange range = new ValueRange();

  private final boolean ranged;
  private MarketObserver[] observers = {};

  private byte[] kind = {};
  private long[] valuation = {};
  private int[] factor = {};

  /** These three are empty while the campaign has no use for them. */
  private long[] influenceCost = {};

  private long[] spread = {};
  private int[] segment = {};

  /** Few customers are in these two. */
  private final IntSet reviewed = new IntOpenHashSet();

  private final Int2LongMap held = new Int2LongOpenHashMap();

  /** What owners add to each customer's value before dilution, through ties and complete groups. */
  private long[] fromOwners = {};

  /** The part of that which comes from groups, and is not diluted. Empty without dilution. */
  private long[] fromGroups = {};

  /** By group: how many more members it needs than the owners among them, and how many are open. */
  private int[] missing = {};

  private int[] openMembers = {};

  private int openCustomers;
  private int atOpenPrice;
  private int unsegmented;
  private int owners;

  private long version;

  /**
   * An empty market.
   *
   * @param totalValuation at least the sum of the sizes of all valuations and influence costs
   */
  public Market(SocialGraph graph, Campaign terms, double totalValuation) {
    this(
        graph,
        terms,
        new Headroom.Gauge(terms).read(graph, totalValuation),
        new Segments(isSegmented(terms) ? terms.segmentOrder() : List.of()));
    grow();
  }

  private Market(SocialGraph graph, Campaign terms, Headroom headroom, Segments segments) {
    this.graph = graph;
    this.terms = terms;
    this.minorUnit = Micros.minorUnit(terms.currency());
    this.gauge = new Headroom.Gauge(terms);
    this.headroom = headroom;
    this.tieValues = new TieValues(terms);
    this.segments = segments;
    this.dilution = terms.dilutionMicros() == 0 ? null : new Dilution(terms.dilutionMicros());
    this.ranged = !terms.uncertain();
  }

  /** A copy that later changes do not reach, for another thread. */
  public Market snapshot() {
    Market copy = new Market(graph.snapshot(), terms, headroom, segments.copy());
    copy.copyArrays(this, graph.nodeCapacity());
    copy.openCustomers = openCustomers;
    copy.atOpenPrice = atOpenPrice;
    copy.unsegmented = unsegmented;
    copy.owners = owners;
    copy.reviewed.addAll(reviewed);
    copy.held.putAll(held);

    return copy;
  }

  /** A market on the same graph under other terms, with each customer's standing changed so. */
  public Market restated(Campaign newTerms, IntFunction<Standing> standings) {
    Market other = new Market(graph, newTerms, headroom, segments.copy());
    other.grow();
    for (int node = 0; node < graph.nodes(); node++) {
      if (isGroup(node)) {
        other.addGroup(node);
      } else {
        other.setStanding(node, standings.apply(node));
      }
    }
    return other;
  }

  public void observe(MarketObserver observer) {
    observers = Arrays.copyOf(observers, observers.length + 1);
    observers[observers.length - 1] = observer;
  }

  public void grow() {
    if (kind.length < graph.nodeCapacity()) {
      copyArrays(this, graph.nodeCapacity());
    }
    for (MarketObserver observer : observers) {
      observer.grow();
    }
  }

  public SocialGraph graph() {
    return graph;
  }

  public Campaign terms() {
    return terms;
  }

  public Headroom headroom() {
    return headroom;
  }

  /** Whether the amounts still leave the headroom that the market was built with. */
  public boolean keepsHeadroom(double totalValuation) {
    return gauge.read(graph, totalValuation) == headroom;
  }

  /** Grows with every change that can alter the best table. */
  public long version() {
    return version;
  }

  public int openCustomers() {
    return openCustomers;
  }

  /** How many customers {@linkplain #paysOpenPrice pay the open price}. */
  public int atOpenPrice() {
    return atOpenPrice;
  }

  /** How many of the other open customers are in segment 0. */
  public int unsegmented() {
    return unsegmented;
  }

  public int owners() {
    return owners;
  }

  /** The open customers' nodes, ascending. */
  public int[] open() {
    return IntStream.range(0, graph.nodes()).filter(this::isOpen).toArray();
  }

  /** Whether an open customer may lower anyone's value. */
  public boolean hasNegativeInfluence() {
    return range.exposesAnyone();
  }

  public boolean isOpen(int node) {
    return kind[node] == OPEN || kind[node] == OPTED_OUT;
  }

  public boolean isOptedOut(int node) {
    return kind[node] == OPTED_OUT;
  }

  /** Whoever opted out pays the {@link Rules#openPrice}, unless all share a uniform one. */
  public boolean paysOpenPrice(int node) {
    return isOptedOut(node) && terms.strategy() != Campaign.Strategy.UNIFORM;
  }

  /** Whether the customer may be offered an incentive. One whose review is on file may not. */
  public boolean mayBePaid(int customer) {
    return terms.incentives() && !isOptedOut(customer) && !hasReviewed(customer);
  }

  /** Whether the customer has no place among the influencers yet, so that paying them takes one. */
  public boolean needsPlace(int customer) {
    return held(customer) == 0;
  }

  /** What this incentive, as published, draws from the allowance beyond the customer's hold. */
  public long draw(int customer, long incentive) {
    return Math.max(0, Micros.roundUp(incentive, minorUnit) - held(customer));
  }

  /** What is set aside for the customer's coupon. */
  public long held(int customer) {
    return held.isEmpty() ? 0 : held.get(customer);
  }

  private boolean hasReviewed(int customer) {
    return !reviewed.isEmpty() && reviewed.contains(customer);
  }

  public boolean isOwner(int node) {
    return kind[node] == OWNER || kind[node] == PROMISED;
  }

  public boolean isPromised(int node) {
    return kind[node] == PROMISED;
  }

  public boolean isGroup(int node) {
    return kind[node] == GROUP;
  }

  public long valuation(int customer) {
    return valuation[customer];
  }

  public long influenceCost(int customer) {
    return influenceCost.length == 0 ? 0 : influenceCost[customer];
  }

  /** The standard deviation of the customer's true value around {@link #valuation}. */
  public long spread(int customer) {
    long own = ownSpread(customer);
    return own == Standing.USUAL_SPREAD ? terms.valuationSpreadMicros() : own;
  }

  /** The share of its strength that a tie to this customer counts for. */
  public double tieShare(int customer) {
    return dilution == null ? 1 : dilution.share(graph.tiesTo(customer));
  }

  /** What the market holds about the customer. */
  public Standing standing(int customer) {
    Standing.Role role =
        switch (kind[customer]) {
          case OPEN -> Standing.Role.OPEN;
          case OPTED_OUT -> Standing.Role.OPTED_OUT;
          case OWNER -> Standing.Role.OWNER;
          case PROMISED -> Standing.Role.PROMISED;
          default -> Standing.Role.OUTSIDE;
        };
    int number = segment(customer);
    return new Standing(
        role,
        valuation[customer],
        ownSpread(customer),
        influenceCost(customer),
        number == 0 ? null : segments.name(number),
        factor[customer],
        hasReviewed(customer),
        held(customer));
  }

  public int factor(int customer) {
    return factor[customer];
  }

  /** The value when no open customer acts. */
  public long base(int customer) {
    return valuation[customer]
        + (dilution == null
            ? fromOwners[customer]
            : diluted(fromOwners[customer] - fromGroups[customer], customer)
                + fromGroups[customer]);
  }

  public long leastValue(int customer) {
    return base(customer) + range.fall(customer);
  }

  public long mostValue(int customer) {
    return base(customer) + range.rise(customer);
  }

  /** 0 for all, unless the strategy is segmented. */
  public int segment(int customer) {
    return segment.length == 0 ? 0 : segment[customer];
  }

  public int segments() {
    return segments.count();
  }

  public String segmentName(int number) {
    return segments.name(number);
  }

  /** Prices do not fall from segment 1 to this one. */
  public int lastOrderedSegment() {
    return isSegmented(terms) ? terms.segmentOrder().size() : 0;
  }

  /** What the arc's tail adds to its head's value if the tail is open and acts. */
  public long weight(int arc) {
    return weightOf(graph.strength(arc));
  }

  /** The {@link #weight} of a tie of this strength. */
  public long weightOf(long strength) {
    return tieValues.fromOpen(strength);
  }

  /** What an owner adds to a friend's value through the tie on this arc; 0 from anyone else. */
  public long ownerTieValue(int from, int to, int arc) {
    long value = tieValues.fromOwner(graph.strength(arc), factor[from]);
    return dilution == null ? value : diluted(value, to);
  }

  /** What sets the customer's price if it is not a price of their own; else null. */
  public Explanation.@Nullable Basis sharedBasis(int customer) {
    if (paysOpenPrice(customer)) {
      return Explanation.Basis.OPTED_OUT;
    }
    return switch (terms.strategy()) {
      case UNIFORM -> Explanation.Basis.UNIFORM;
      case SEGMENTED -> Explanation.Basis.SEGMENT;
      case PERSONALISED -> null;
    };
  }

  /** Whether data about this customer may have set their price or incentive. */
  public boolean isPersonalised(int customer, byte action) {
    boolean onePriceForAll =
        terms.strategy() == Campaign.Strategy.UNIFORM
            || terms.floorPriceMicros() == Rules.listPrice(terms);
    return action == Actions.INFLUENCE || !(onePriceForAll || isOptedOut(customer));
  }

  /** The group must be in the market. */
  public int missing(int group) {
    return missing[group];
  }

  public int openMembers(int group) {
    return openMembers[group];
  }

  /** What the group adds, beyond the base, when so many of its open members act. */
  public long groupValue(int group, int acting) {
    return missing.length == 0
        ? 0
        : tieValues.fromGroup(graph.group(group).strength(), missing[group], acting);
  }

  /** What the group adds to the base, since owners complete it. */
  public long completeGroupValue(int group) {
    return missing[group] <= 0 ? tieValues.full(graph.group(group).strength()) : 0;
  }

  /** Records a change that the market does not hold itself, such as a claim on the budget. */
  public void noteChange() {
    version++;
  }

  public void setStanding(int customer, Standing standing) {
    byte newKind = kindOf(standing.role());
    String name = standing.segment();
    int newSegment = name != null && isSegmented(terms) ? segments.number(name) : 0;
    long newSpread = terms.uncertain() ? standing.spread() : Standing.USUAL_SPREAD;
    long newCost = terms.incentives() ? standing.influenceCost() : 0;
    if (kind[customer] == newKind
        && valuation[customer] == standing.valuation()
        && ownSpread(customer) == newSpread
        && influenceCost(customer) == newCost
        && segment(customer) == newSegment
        && factor[customer] == standing.factor()
        && hasReviewed(customer) == standing.reviewed()
        && held(customer) == standing.held()) {
      return;
    }
    version++;
    boolean wasOpen = isOpen(customer);
    int oldFactor = factor[customer];
    if (wasOpen && !standing.isOpen()) {
      for (MarketObserver observer : observers) {
        observer.closing(customer);
      }
    }
    count(customer, -1);
    kind[customer] = newKind;
    valuation[customer] = standing.valuation();
    setOptionalColumns(customer, newSpread, newCost, newSegment);
    setSparseColumns(customer, standing);
    factor[customer] = standing.factor();
    count(customer, 1);
    if (wasOpen != standing.isOpen() || oldFactor != standing.factor()) {
      passOnChange(customer, wasOpen, oldFactor);
    }
    for (MarketObserver observer : observers) {
      if (wasOpen != standing.isOpen()) {
        observer.opennessChanged(customer);
      }
      observer.valueChanged(customer);
    }
  }

  public void tieChanged(int from, int to, int arc, long oldStrength) {
    long strength = graph.strength(arc);
    addTie(to, oldStrength, isOpen(from), factor[from], -1);
    addTie(to, strength, isOpen(from), factor[from], 1);

    for (MarketObserver observer : observers) {
      observer.tieChanged(from, to, arc, oldStrength);
    }
    if (isOpen(from) || factor[from] != 0 || dilution != null) {
      announceValue(to);
    }
  }

  /** Does nothing if the group is in the market already. */
  public void addGroup(int group) {
    if (kind[group] == GROUP) {
      return;
    }
    kind[group] = GROUP;
    if (missing.length == 0) {
      missing = new int[kind.length];
      openMembers = new int[kind.length];
    }
    GroupShape shape = graph.group(group);
    missing[group] = shape.threshold();
    openMembers[group] = 0;
    shape
        .members()
        .forEach(
            (int member) -> {
              missing[group] -= factor[member] > 0 ? 1 : 0;
              openMembers[group] += isOpen(member) ? 1 : 0;
            });
    addGroupTerm(group, 1);
    for (MarketObserver observer : observers) {
      observer.groupJoined(group);
    }
    announceGroup(group);
  }

  public void removeGroup(int group) {
    if (kind[group] == GROUP) {
      addGroupTerm(group, -1);
      kind[group] = OUTSIDE;
      for (MarketObserver observer : observers) {
        observer.groupLeft(group);
      }
      announceValue(graph.group(group).target());
    }
  }

  private void passOnChange(int customer, boolean wasOpen, int oldFactor) {
    boolean open = isOpen(customer);
    int[] row = graph.links().row(customer);
    int end = ranged || oldFactor != factor[customer] ? graph.links().end(customer) : 0;
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < end; at += 2) {
      long strength = graph.strength(row[at + 1]);
      if (strength != 0) {
        addTie(row[at], strength, wasOpen, oldFactor, -1);
        addTie(row[at], strength, open, factor[customer], 1);
        announceValue(row[at]);
      }
    }
    int[] groups = graph.memberships().row(customer);
    for (int at = 0; at < graph.memberships().end(customer); at += 2) {
      int group = groups[at];
      if (kind[group] == GROUP) {
        addGroupTerm(group, -1);
        missing[group] += (oldFactor > 0 ? 1 : 0) - (factor[customer] > 0 ? 1 : 0);
        openMembers[group] += (open ? 1 : 0) - (wasOpen ? 1 : 0);
        addGroupTerm(group, 1);
        announceGroup(group);
      }
    }
  }

  private void addTie(int to, long strength, boolean fromOpen, int fromFactor, int sign) {
    if (fromOpen) {
      addPossible(to, tieValues.fromOpen(strength), sign);
    } else if (fromFactor != 0) {
      fromOwners[to] += sign * tieValues.fromOwner(strength, fromFactor);
    }
  }

  private void addGroupTerm(int group, int sign) {
    int target = graph.group(group).target();
    fromOwners[target] += sign * completeGroupValue(group);
    if (dilution != null) {
      fromGroups[target] += sign * completeGroupValue(group);
    }
    addPossible(target, groupValue(group, openMembers[group]), sign);
  }

  private void addPossible(int customer, long amount, int sign) {
    if (ranged) {
      range.add(customer, isOpen(customer), amount, sign);
    }
  }

  private long diluted(long amount, int customer) {
    return (long) Math.floor((double) amount * tieShare(customer));
  }

  private long ownSpread(int customer) {
    return spread.length == 0 ? Standing.USUAL_SPREAD : spread[customer];
  }

  private void setOptionalColumns(int customer, long newSpread, long newCost, int newSegment) {
    if (spread.length == 0 && newSpread != Standing.USUAL_SPREAD) {
      spread = withUsualSpreads(spread, kind.length);
    }
    if (spread.length > 0) {
      spread[customer] = newSpread;
    }
    if (influenceCost.length > 0) {
      influenceCost[customer] = newCost;
    }
    if (segment.length > 0) {
      segment[customer] = newSegment;
    }
  }

  private void setSparseColumns(int customer, Standing standing) {
    if (standing.reviewed()) {
      reviewed.add(customer);
    } else {
      reviewed.remove(customer);
    }
    if (standing.held() > 0) {
      held.put(customer, standing.held());
    } else {
      held.remove(customer);
    }
  }

  private static long[] withUsualSpreads(long[] spreads, int capacity) {
    long[] longer = Arrays.copyOf(spreads, capacity);
    Arrays.fill(longer, Math.min(spreads.length, capacity), capacity, Standing.USUAL_SPREAD);
    return longer;
  }

  private void announceGroup(int group) {
    for (MarketObserver observer : observers) {
      observer.groupChanged(group);
    }
    announceValue(graph.group(group).target());
  }

  private void announceValue(int customer) {
    if (isOpen(customer)) {
      version++;
      for (MarketObserver observer : observers) {
        observer.valueChanged(customer);
      }
    }
  }

  private void count(int customer, int sign) {
    openCustomers += isOpen(customer) ? sign : 0;
    atOpenPrice += paysOpenPrice(customer) ? sign : 0;
    unsegmented +=
        isOpen(customer) && !paysOpenPrice(customer) && segment(customer) == 0 ? sign : 0;
    owners += isOwner(customer) ? sign : 0;
    if (ranged && isOpen(customer)) {
      range.countOpen(customer, sign);
    }
  }

  private void copyArrays(Market source, int capacity) {
    kind = Arrays.copyOf(source.kind, capacity);
    valuation = Arrays.copyOf(source.valuation, capacity);
    factor = Arrays.copyOf(source.factor, capacity);
    fromOwners = Arrays.copyOf(source.fromOwners, capacity);
    fromGroups = Arrays.copyOf(source.fromGroups, dilution == null ? 0 : capacity);
    influenceCost = Arrays.copyOf(source.influenceCost, terms.incentives() ? capacity : 0);
    spread = withUsualSpreads(source.spread, source.spread.length == 0 ? 0 : capacity);
    segment = Arrays.copyOf(source.segment, isSegmented(terms) ? capacity : 0);
    missing = Arrays.copyOf(source.missing, source.missing.length == 0 ? 0 : capacity);
    openMembers = Arrays.copyOf(source.openMembers, missing.length);
    range.copyFrom(source.range, ranged ? capacity : 0);
  }

  private static byte kindOf(Standing.Role role) {
    return switch (role) {
      case OUTSIDE -> OUTSIDE;
      case OPEN -> OPEN;
      case OPTED_OUT -> OPTED_OUT;
      case OWNER -> OWNER;
      case PROMISED -> PROMISED;
    };
  }

  private static boolean isSegmented(Campaign terms) {
    return terms.strategy() == Campaign.Strategy.SEGMENTED;
  }
}
