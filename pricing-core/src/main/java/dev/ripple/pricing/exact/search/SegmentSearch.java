package dev.ripple.pricing.exact.search;

import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.work.Deadline;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;

/** Improves and bounds the segments' prices, by passes of {@link BoxPeeling}. */
final class SegmentSearch {
  /** One price alone seldom moves: a segment is cheap because others are dear. */
  private static final int MOVED_TOGETHER = 4;

  private static final int QUIET_ROUNDS = 8;

  /** The work that moving a few prices may take, in walks over the whole market. */
  private static final int WALKS_FOR_A_MOVE = 100;

  /** Each pass is meant to take so many times the work of the last. */
  private static final double GROWTH = 4;

  /** A pass that grows by more than this is given up for a less ambitious one. */
  private static final double MOST_GROWTH = 16;

  /** Any pass may take this much work: a few hundredths of a second. */
  private static final long FREE_WORK = 5_000_000;

  private static final double FIRST_STRIDE = 0.5;

  /** From this gap, the next pass tries to close it. */
  private static final double NEARLY_CLOSED = 1e-4;

  private final Incumbent incumbent;
  private final PriceBox whole;
  private final BoxPeeling peeling;

  /** The market must have no incentives, and the incumbent must have a table. */
  SegmentSearch(Market market, Incumbent incumbent) {
    this.incumbent = incumbent;
    this.whole = PriceBox.whole(market);
    this.peeling = new BoxPeeling(market, incumbent);
  }

  /** Gives a few segments at a time their best prices, while the others keep theirs. */
  void improve(Deadline deadline) {
    int[] segments = whole.peopledSegments();
    Random random = new Random(1);
    int quiet = 0;
    while (segments.length > MOVED_TOGETHER && quiet < QUIET_ROUNDS && !deadline.passed()) {
      long before = incumbent.profit();
      for (int at = 0; at < segments.length && !deadline.passed(); at += MOVED_TOGETHER) {
        int from = Math.min(at, segments.length - MOVED_TOGETHER);
        long[] prices = Objects.requireNonNull(incumbent.table()).rules().lows();
        PriceBox box =
            whole.freeing(Arrays.copyOfRange(segments, from, from + MOVED_TOGETHER), prices);
        long mostWork = FREE_WORK + WALKS_FOR_A_MOVE * peeling.marketSize();
        peeling.pass(box, incumbent.profit(), mostWork, deadline);
      }
      quiet = incumbent.profit() > before ? 0 : quiet + 1;
      IntArrays.shuffle(segments, random);
    }
  }

  /** Returns a bound on every table: the level of the last pass, each lower than the one before. */
  long prove(Deadline deadline) {
    long bound = peeling.boundWithoutSplitting(whole);
    long lastWork = peeling.marketSize();
    // The logarithm of the factor by which the next pass is to cut the gap.
    double stride = FIRST_STRIDE;
    while (bound > incumbent.profit() && !deadline.passed()) {
      long aim = nextAim(bound, stride);
      double secondsBefore = deadline.secondsLeft();
      long mostWork = FREE_WORK + (long) (MOST_GROWTH * (double) lastWork);
      if (!peeling.pass(whole, aim, mostWork, deadline)) {
        lastWork *= 2;
        stride /= 3;
        continue;
      }
      bound = Math.min(bound, peeling.level());
      boolean stuck = peeling.level() > Math.max(aim, incumbent.profit());
      double affordable = 0.8 * deadline.secondsLeft() / (secondsBefore - deadline.secondsLeft());
      if (stuck || affordable < 1.1) {
        break;
      }
      double growth = Math.max((double) peeling.work() / (double) lastWork, 1.01);
      stride *= Math.min(2, Math.log(Math.min(GROWTH, affordable)) / Math.log(growth));
      lastWork = peeling.work();
    }
    return bound;
  }

  private long nextAim(long bound, double stride) {
    if (stride >= FIRST_STRIDE && incumbent.isWithin(NEARLY_CLOSED, bound)) {
      return incumbent.profit();
    }
    long gap = (long) ((double) (bound - incumbent.profit()) * Math.exp(-stride));
    return Math.min(bound - 1, incumbent.profit() + gap);
  }
}
