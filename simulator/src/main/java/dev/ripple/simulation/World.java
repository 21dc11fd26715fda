package dev.ripple.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * Made-up customers on a given graph, whose true values the seller never sees. Each day some of
 * those who do not own the product come, see their offer, and buy if it is worth it to them.
 */
public final class World {
  /** The standard deviations of a customer's lasting taste, and of their mood at one visit. */
  private static final double TASTE = 12;

  private static final double MOOD = 8;

  public static final double COST = 50;
  public static final double REVIEW_COST = 3;
  public static final double SPREAD = Math.hypot(TASTE, MOOD);
  private static final double UNPAID_REVIEWS = 0.15;
  private static final double PAID_REVIEWS = 0.8;

  /** The kinds of world. */
  public enum Kind {
    /** Each owning friend adds value. */
    STRONG(44, 60, 0, 0, 100, false),
    /** The share of friends who own it matters. */
    DILUTED(44, 60, 1, 0, 100, false),
    /** The list price is about the best single price. */
    COUPONS(44, 60, 0, 0, 65, false),
    /** Only reviews sway, and few come unpaid. */
    REVIEWS(44, 90, 0, 0, 100, true),
    /** Nobody sways anybody, but friends share tastes. */
    LOOKALIKES(52, 0, 0, 0.8, 100, false);

    private final double base;
    private final double pull;
    private final double dilution;
    private final double sharedTaste;
    private final double listPrice;
    private final boolean reviews;

    Kind(
        double base,
        double pull,
        double dilution,
        double sharedTaste,
        double listPrice,
        boolean reviews) {
      this.base = base;
      this.pull = pull;
      this.dilution = dilution;
      this.sharedTaste = sharedTaste;
      this.listPrice = listPrice;
      this.reviews = reviews;
    }

    public double dilution() {
      return dilution;
    }

    public double listPrice() {
      return listPrice;
    }

    public boolean needsReviews() {
      return reviews;
    }
  }

  /** What a customer is shown. */
  public record Shown(double price, double incentive) {}

  /** One visit, and what came of it. */
  public record Visit(int customer, Shown shown, boolean bought, boolean reviewed) {}

  /** Sets prices, and hears each evening what happened. */
  public interface Shop {
    Shown show(int customer);

    default void close(int day, List<Visit> visits) {}
  }

  private final int[][] friends;
  private final Kind kind;
  private final long seed;
  private final double influence;
  private final double[][] traits;
  private final double[] expected;
  private final double[] own;

  /**
   * @param friends for each customer, those who influence them
   */
  public World(int[][] friends, Kind kind, long seed) {
    this.friends = friends;
    this.kind = kind;
    this.seed = seed;
    Random random = new Random(new SplittableRandom(seed).nextLong());
    double meanFriends =
        Arrays.stream(friends).mapToInt(some -> Math.max(1, some.length)).average().orElseThrow();
    this.influence = kind.pull / Math.pow(meanFriends, 1 - kind.dilution);
    this.traits = new double[size()][];
    Arrays.setAll(
        traits,
        one ->
            new double[] {
              random.nextGaussian(),
              random.nextGaussian(),
              random.nextGaussian(),
              random.nextDouble() < 0.3 ? 1 : 0
            });
    this.expected =
        Arrays.stream(traits)
            .mapToDouble(one -> kind.base + 7 * one[0] - 4 * one[1] + 9 * one[3])
            .toArray();
    double[] shared = sharedTastes(random);
    this.own = new double[size()];
    Arrays.setAll(
        own,
        one ->
            expected[one]
                + TASTE
                    * (Math.sqrt(kind.sharedTaste) * shared[one]
                        + Math.sqrt(1 - kind.sharedTaste) * random.nextGaussian()));
  }

  public int size() {
    return friends.length;
  }

  public Kind kind() {
    return kind;
  }

  public int[] friendsOf(int customer) {
    return friends[customer].clone();
  }

  /** The true money that one owning friend adds, before dilution. */
  public double influence() {
    return influence;
  }

  /** The mean valuation of customers with these traits. */
  public double expectedValue(int customer) {
    return expected[customer];
  }

  /** Two numbers that matter, one that does not, and a level that does. */
  public Map<String, Object> traits(int customer) {
    double[] one = traits[customer];
    return Map.of(
        "spend",
        Math.rint(300 + 80 * one[0]),
        "age",
        Math.rint(40 + 9 * one[1]),
        "visits",
        Math.rint(20 + 4 * one[2]),
        "plan",
        one[3] > 0 ? "plus" : "basic");
  }

  /** Returns the profit. Every shop meets the same visitors in the same moods. */
  public double play(Shop shop, int days, double visitChance) {
    Random random = new Random(new SplittableRandom(~seed).nextLong());
    boolean[] owns = new boolean[size()];
    boolean[] sways = new boolean[size()];
    double profit = 0;
    for (int day = 0; day < days; day++) {
      List<Visit> visits = new ArrayList<>();
      for (int customer = 0; customer < size(); customer++) {
        boolean comes = random.nextDouble() < visitChance;
        if (comes) {
          double mood = MOOD * random.nextGaussian();
          double diligence = random.nextDouble();
          if (!owns[customer]) {
            visits.add(
                visit(customer, shop.show(customer), value(customer, sways) + mood, diligence));
          }
        }
      }
      for (Visit visit : visits) {
        owns[visit.customer()] = visit.bought();
        sways[visit.customer()] = kind.reviews ? visit.reviewed() : visit.bought();
        profit += visit.bought() ? visit.shown().price() - visit.shown().incentive() - COST : 0;
      }
      shop.close(day, visits);
    }
    return profit;
  }

  public double profitAt(double price, int days, double visitChance) {
    return play(customer -> new Shown(price, 0), days, visitChance);
  }

  /** The whole price that would have earned most, in hindsight. */
  public int bestSinglePrice(int days, double visitChance) {
    int cheapest = (int) COST + 1;
    double[] profits =
        IntStream.rangeClosed(cheapest, (int) kind.listPrice)
            .mapToDouble(price -> profitAt(price, days, visitChance))
            .toArray();
    return cheapest
        + IntStream.range(0, profits.length)
            .boxed()
            .max(Comparator.comparingDouble(at -> profits[at]))
            .orElseThrow();
  }

  private Visit visit(int customer, Shown shown, double value, double diligence) {
    boolean paid = shown.incentive() > 0;
    boolean bought = value + (paid ? shown.incentive() - REVIEW_COST : 0) >= shown.price();
    return new Visit(
        customer,
        shown,
        bought,
        bought && kind.reviews && diligence < (paid ? PAID_REVIEWS : UNPAID_REVIEWS));
  }

  private double value(int customer, boolean[] sways) {
    int swaying = 0;
    for (int friend : friends[customer]) {
      swaying += sways[friend] ? 1 : 0;
    }
    return own[customer]
        + influence * swaying / Math.pow(Math.max(1, friends[customer].length), kind.dilution);
  }

  /** Noise, smoothed along the ties three times, and then made standard normal by rank. */
  private double[] sharedTastes(Random random) {
    double[] smooth = DoubleStream.generate(random::nextGaussian).limit(size()).toArray();
    for (int pass = 0; pass < 3; pass++) {
      double[] last = smooth;
      smooth =
          IntStream.range(0, size())
              .mapToDouble(
                  one ->
                      0.3 * last[one]
                          + 0.7
                              * Arrays.stream(friends[one])
                                  .mapToDouble(friend -> last[friend])
                                  .average()
                                  .orElse(0))
              .toArray();
    }
    double[] ranked = smooth.clone();
    Arrays.sort(ranked);
    NormalDistribution normal = new NormalDistribution();
    return Arrays.stream(smooth)
        .map(
            one ->
                normal.inverseCumulativeProbability(
                    (Arrays.binarySearch(ranked, one) + 0.5) / size()))
        .toArray();
  }
}
