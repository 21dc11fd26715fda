package dev.ripple.simulation;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Group;
import dev.ripple.pricing.Limits;
import dev.ripple.pricing.Valuation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * All the chance in one run. Every policy meets the same draw, and each kind of chance has a
 * generator of its own, so that changing one assumption leaves the rest of a run as it was.
 */
final class Draw {
  final boolean[] reviewsUnpaid;
  final boolean[] defaults;

  /** The valuations as the seller knows them. */
  final List<Valuation> valuations;

  private final Population market;
  private final Assumptions assumptions;
  private final long arrivalSeed;
  private final long strengthSeed;

  Draw(Population market, Assumptions assumptions, long seed) {
    this.market = market;
    this.assumptions = assumptions;
    SplittableRandom seeds = new SplittableRandom(seed);
    arrivalSeed = seeds.nextLong();
    strengthSeed = seeds.nextLong();
    reviewsUnpaid = chosen(assumptions.reviewShare(), new Random(seeds.nextLong()));
    defaults = chosen(assumptions.defaultShare(), new Random(seeds.nextLong()));
    Random errors = new Random(seeds.nextLong());
    valuations = market.open.stream().map(truth -> estimate(truth, errors)).toList();
  }

  /** Gives the order of each round in turn, the same for every caller. */
  Supplier<List<Integer>> arrivals() {
    Random random = new Random(arrivalSeed);
    List<Integer> order = new ArrayList<>(market.openNumbers().boxed().toList());
    return () -> {
      Collections.shuffle(order, random);
      return order;
    };
  }

  /** States the network as the seller knows it. */
  void describeNetwork(Consumer<Event> seller) {
    Random errors = new Random(strengthSeed);
    for (Friendship tie : market.ties) {
      long strength = strength(tie.strengthMicros(), errors);
      seller.accept(new Friendship(tie.time(), tie.from(), tie.to(), strength, false, false));
    }
    for (Group group : market.groups) {
      seller.accept(
          new Group(
              group.time(),
              group.groupId(),
              group.customerId(),
              group.members(),
              strength(group.strengthMicros(), errors),
              group.threshold(),
              false));
    }
  }

  private Valuation estimate(Valuation truth, Random errors) {
    return new Valuation(
        truth.time(),
        truth.productId(),
        truth.customerId(),
        estimate(
            truth.valuationMicros(),
            assumptions.valuationNoise(),
            Limits.MAX_AMOUNT_MICROS,
            errors),
        truth.influenceCostMicros(),
        truth.segment(),
        false,
        truth.spreadMicros());
  }

  private long strength(long truth, Random errors) {
    return estimate(truth, assumptions.strengthNoise(), Limits.MAX_STRENGTH_MICROS, errors);
  }

  /** Noise never turns a sign: a friend mistaken for a foe is another kind of error. */
  private long estimate(long truth, double noise, long limit, Random errors) {
    double error = noise == 0 ? 0 : Math.max(-1, noise * errors.nextGaussian());
    long guess = truth + Math.round((double) truth * error);
    long safe = guess - Math.round((double) Math.abs(guess) * assumptions.margin());
    return Math.max(-limit, Math.min(limit, safe));
  }

  private boolean[] chosen(double share, Random random) {
    boolean[] chosen = new boolean[market.ids.size()];
    for (int person = 0; person < chosen.length; person++) {
      chosen[person] = random.nextDouble() < share;
    }
    return chosen;
  }
}
