package dev.ripple.pricing.uncertain.live;

import dev.ripple.pricing.Fact;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.uncertain.learning.Census;
import dev.ripple.pricing.uncertain.model.Clientele;
import dev.ripple.pricing.uncertain.model.Column;
import dev.ripple.pricing.uncertain.model.Lesson;
import dev.ripple.pricing.uncertain.model.ModelFormat;
import dev.ripple.pricing.uncertain.model.ShopBelief;
import dev.ripple.pricing.work.Once;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the learning products of a shop know together.
 *
 * <p>Each product's fit gives a {@link Lesson}. The lessons of one pricer add up to its
 * <b>part</b>, which it sends to the pricers of the other shards, and all parts together give the
 * {@link ShopBelief}. A part is made anew only when that would move the belief. Each product then
 * works out its coefficients again from its stored model, and is refitted only if those have moved
 * far. So the whole is Newton's method, with one step for each round of fits.
 */
public final class Shop {
  /** A part is not even added up until this share of the shop's visits has been fitted afresh. */
  private static final double WORTH_ADDING_UP = 0.005;

  /** By {@link ShopBelief#distanceTo}. It moves a price by about 1% at most. */
  private static final double WORTH_SENDING = 0.03;

  // While the shop is exacting. Prices on thin evidence feel the least change, and few products are
  // quickly fitted again.
  private static final double LEEWAY_PER_PRODUCT = 0.001;
  private static final double LEAST_LEEWAY = 0.01;
  private static final double MOST_LEEWAY = 0.1;

  /** The customers are described afresh when this share of them may have changed. */
  private static final double CENSUS_TOLERANCE = 0.01;

  private record Part(long number, Lesson lesson) {}

  private final FactBook book;
  private final Set<Learner> learners = new LinkedHashSet<>();
  private final Set<Learner> outdatedLearners = new LinkedHashSet<>();
  private final NavigableMap<Integer, Part> parts = new TreeMap<>();
  private int shard;
  private Consumer<Fact.ShopPart> sender = part -> {};
  private @Nullable ShopBelief belief;
  private @Nullable Clientele clientele;
  private @Nullable Supplier<Lesson> whole;

  /** Those with company or a trait, by node. They are in every learning campaign's audience. */
  private @Nullable BitSet known;

  private long changes;
  private long changesAtCensus;

  /** Since the own part was last added up. */
  private int fits;

  private double visitsFitted;

  /** Whether the own part may differ from the products' lessons, however little. */
  private boolean partOutdated;

  /** If so, a status has the last totals that were added up. Otherwise it works them out. */
  boolean addsUpAhead;

  private boolean frozen;
  private boolean exacting;
  private long insistedAt = Long.MIN_VALUE;
  private long firstBeginning = Long.MAX_VALUE;

  public Shop(FactBook book) {
    this.book = book;
  }

  /**
   * A copy for a snapshot of one product's facts.
   *
   * @param counted whether the parts hold that product's lesson. If not, the copy adds it.
   */
  public Shop copyFor(FactBook snapshot, boolean counted) {
    Shop copy = new Shop(snapshot);
    copy.parts.putAll(parts);
    copy.clientele = clientele();
    copy.belief = belief();
    copy.shard = -1;
    copy.frozen = counted;
    return copy;
  }

  /** Makes this one of several shards. The sender must get each part to all of them. */
  public void joinAs(int number, Consumer<Fact.ShopPart> partSender) {
    shard = number;
    sender = partSender;
  }

  public void addUpAhead() {
    addsUpAhead = true;
  }

  /** Takes in a part that was sent or stored. Returns false if it is no news. */
  public boolean take(Fact.ShopPart stored) {
    Part old = parts.get(stored.shard());
    Optional<Lesson> lesson =
        old != null && old.number() >= stored.time()
            ? Optional.empty()
            : ModelFormat.lesson(stored.bytes());
    lesson.ifPresent(one -> put(stored.shard(), new Part(stored.time(), one)));
    return lesson.isPresent();
  }

  /** The first part of a shard with these products' models; empty if they have shown nothing. */
  public Optional<Fact.ShopPart> firstPart(int number) {
    return Optional.of(ownLessons())
        .filter(lessons -> lessons.stream().anyMatch(lesson -> lesson.visits() > 0))
        .map(lessons -> Lesson.sum(List.of(), lessons))
        .map(lesson -> new Fact.ShopPart(1, number, ModelFormat.toBytes(lesson)));
  }

  /** Equal on shards that have the same parts. */
  public long digest() {
    return parts.entrySet().stream()
        .mapToLong(part -> HashCommon.murmurHash3(part.getValue().number() << 16 ^ part.getKey()))
        .sum();
  }

  public boolean isEmpty() {
    return learners.isEmpty();
  }

  /** No learning campaign began before this, so none doubts a tie that is no newer. */
  public long firstBeginning() {
    return firstBeginning;
  }

  void noteBeginning(long time) {
    firstBeginning = Math.min(firstBeginning, time);
  }

  /** A customer's traits, ties or groups have changed. */
  public void customerChanged(int node) {
    changes++;
    if (known != null) {
      known.set(node, isKnown(node));
    }
  }

  /**
   * Until {@link #relax}, nothing is tolerated that could make a price differ from that of a solve
   * from scratch: no event so far, and no visit that is decided by this time.
   */
  public void insist(long time) {
    exacting = true;
    insistedAt = time;
    learners.forEach(Learner::insist);
    if (changes != changesAtCensus && !learners.isEmpty()) {
      takeCensus();
    }
  }

  public void relax() {
    exacting = false;
  }

  /** Whether the products agree with the shop, and the shop with them. */
  public boolean isAtRest() {
    return outdatedLearners.isEmpty()
        && !(exacting && partOutdated)
        && learners.stream().noneMatch(Learner::isBehindShop);
  }

  /** Takes a census, and makes a new part, if they are due. */
  public void update() {
    if (learners.isEmpty() && !partOutdated) {
      return;
    }
    if ((double) (changes - changesAtCensus) > CENSUS_TOLERANCE * book.graph().nodes()) {
      takeCensus();
    }
    boolean enough =
        exacting
            || (fits > 0 && visitsFitted >= WORTH_ADDING_UP * (double) belief().lesson.visits());
    // In a wave of fits, the part waits for half of those that are left.
    if (partOutdated
        && enough
        && !frozen
        && fits >= learners.stream().filter(Learner::isDue).count()) {
      sendPartIfMoved();
    }
  }

  /** A learner that has yet to take in a change of the shop; null if there is none. */
  public @Nullable Learner nextOutdated() {
    return outdatedLearners.isEmpty() ? null : outdatedLearners.iterator().next();
  }

  /**
   * All that the shop has shown by now, the fits since its last part included. The supplier does
   * the work, and may be called on any thread.
   */
  public Supplier<Lesson> wholeLesson() {
    if (whole == null) {
      List<Lesson> lessons = ownLessons();
      parts.forEach(
          (number, part) -> {
            if (number != shard) {
              lessons.add(part.lesson());
            }
          });
      List<Column> columns = clientele().sharedColumns();
      whole = new Once<>(() -> Lesson.sum(columns, lessons));
    }
    return whole;
  }

  public Clientele clientele() {
    return clientele == null ? takeCensus() : clientele;
  }

  ShopBelief belief() {
    if (belief == null) {
      belief = believe(parts);
    }
    return belief;
  }

  BitSet known() {
    if (known == null) {
      known = new BitSet();
      IntStream.range(0, book.graph().nodes()).filter(this::isKnown).forEach(known::set);
    }
    return known;
  }

  /** Grows with every change of a customer's traits, ties or groups. */
  long changes() {
    return changes;
  }

  public int products() {
    return learners.size();
  }

  boolean isExacting() {
    return exacting;
  }

  /** The share of its usual tolerance by which a fit or a part may lag behind the shop. */
  double leeway() {
    return exacting
        ? Math.max(LEAST_LEEWAY, Math.min(LEEWAY_PER_PRODUCT * products(), MOST_LEEWAY))
        : 1;
  }

  long insistedAt() {
    return insistedAt;
  }

  void add(Learner learner) {
    whole = null;
    if (learners.add(learner)) {
      outdatedLearners.add(learner);
    }
  }

  void remove(Learner learner) {
    outdatedLearners.remove(learner);
    if (learners.remove(learner)) {
      fitted(Double.POSITIVE_INFINITY);
    }
  }

  void caughtUp(Learner learner) {
    outdatedLearners.remove(learner);
  }

  boolean hasCaughtUp(Learner learner) {
    return !outdatedLearners.contains(learner);
  }

  /** A product has a new lesson, in which about so many visits are new. */
  void fitted(double visits) {
    whole = null;
    fits++;
    visitsFitted += visits;
    partOutdated = true;
  }

  /** After a restart, the stored part may be older than the stored models. */
  void restored() {
    whole = null;
    partOutdated = true;
  }

  private boolean isKnown(int node) {
    return book.traits().has(node) || book.customers().hasCompany(node);
  }

  private Clientele takeCensus() {
    Clientele counted = Census.of(book);
    changesAtCensus = changes;
    if (!counted.equals(clientele)) {
      clientele = counted;
      partOutdated |= !parts.isEmpty() && !learners.isEmpty();
      outdatedLearners.addAll(learners);
    }
    return counted;
  }

  private void sendPartIfMoved() {
    fits = 0;
    visitsFitted = 0;
    partOutdated = !exacting;
    Part old = parts.get(shard);
    Part part =
        new Part(
            old == null ? 1 : old.number() + 1,
            Lesson.sum(clientele().sharedColumns(), ownLessons()));
    NavigableMap<Integer, Part> all = new TreeMap<>(parts);
    all.put(shard, part);
    ShopBelief moved = believe(all);
    boolean first = old == null && part.lesson().visits() > 0;
    if (first || moved.distanceTo(belief()) > WORTH_SENDING * leeway()) {
      Fact.ShopPart stored =
          new Fact.ShopPart(part.number(), shard, ModelFormat.toBytes(part.lesson()));
      // Read back, so that this shard believes to the last digit what the others and a restart
      // will.
      take(stored);
      book.keep(stored);
      sender.accept(stored);
    }
  }

  private List<Lesson> ownLessons() {
    return learners.stream()
        .flatMap(learner -> Stream.ofNullable(learner.lesson()))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private ShopBelief believe(NavigableMap<Integer, Part> all) {
    List<Column> first = all.isEmpty() ? clientele().sharedColumns() : List.of();
    return new ShopBelief(Lesson.sum(first, all.values().stream().map(Part::lesson).toList()));
  }

  private void put(int number, Part part) {
    parts.put(number, part);
    belief = null;
    whole = null;
    outdatedLearners.addAll(learners);
  }
}
