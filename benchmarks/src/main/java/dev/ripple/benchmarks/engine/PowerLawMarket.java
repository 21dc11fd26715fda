package dev.ripple.benchmarks.engine;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Valuation;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.AbstractList;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A made-up market as a list of events, each built when it is read. Friends are drawn in proportion
 * to weights that give degrees a power law of exponent 2.5 (Chung and Lu 2002).
 */
final class PowerLawMarket extends AbstractList<Event> {
  static final String PRODUCT = "plain";

  private static final int FRIENDSHIPS_PER_CUSTOMER = 10;

  private final int customers;
  private final long[] pairs;

  PowerLawMarket(int customers, long seed) {
    this.customers = customers;
    Random random = new Random(seed);
    LongOpenHashSet drawn = new LongOpenHashSet(customers * FRIENDSHIPS_PER_CUSTOMER);
    int[] byRank = IntArrays.shuffle(IntStream.range(0, customers).toArray(), random);
    while (drawn.size() < customers * FRIENDSHIPS_PER_CUSTOMER) {
      // A rank's weight is rank^(-2/3), whose cumulative sum is a cube root.
      int one = byRank[(int) (customers * Math.pow(random.nextDouble(), 3))];
      int other = byRank[(int) (customers * Math.pow(random.nextDouble(), 3))];
      if (one != other) {
        drawn.add(((long) Math.min(one, other) << 32) | Math.max(one, other));
      }
    }
    this.pairs = drawn.toLongArray();
  }

  @Override
  public int size() {
    return pairs.length + customers + 1;
  }

  @Override
  public Event get(int index) {
    SplittableRandom random = new SplittableRandom(index);
    if (index < customers) {
      long cents = Math.max(500, Math.round(random.nextGaussian(5000, 1500)));
      return new Valuation(0, PRODUCT, "c" + index, cents * 10_000, null, null, false, null);
    }
    if (index < customers + pairs.length) {
      long pair = pairs[index - customers];
      long strength = random.nextInt(2, 15) * 100_000L;
      return new Friendship(0, "c" + (pair >> 32), "c" + (int) pair, strength, true, false);
    }
    return Campaign.builder(0, PRODUCT, "USD", 70 * Micros.ONE)
        .timing(Campaign.Timing.SIMULTANEOUS)
        .build();
  }
}
