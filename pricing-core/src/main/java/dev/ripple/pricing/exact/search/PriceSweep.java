package dev.ripple.pricing.exact.search;

import dev.ripple.pricing.market.Market;
import org.jspecify.annotations.Nullable;

/**
 * Bounds a peeled box by sweeping each segment's price across its range, a band at a time. Above
 * the cost all who could afford the price are taken to buy, and below it only those who must.
 */
final class PriceSweep {
  /** A range is cut into at most two to the power of this many bands. */
  private static final int MOST_BAND_BITS = 6;

  private final Survivors survivors;
  private final long cost;
  private final int segments;

  /** By segment: where its bands start, and how wide they are as a power of two. */
  private final int[] firstBand;

  private final int[] widthBits;

  /** By band: the most that its segment can earn at a price in it. */
  private final long[] earnings;

  /** By segment: the most of those. */
  private final long[] peaks;

  private long bound;

  PriceSweep(Market market, Survivors survivors) {
    this.survivors = survivors;
    this.cost = market.terms().costMicros();
    this.segments = Undecided.groupSegment(market);
    this.firstBand = new int[segments + 1];
    this.widthBits = new int[segments];
    this.peaks = new long[segments];
    for (int segment = 0; segment < segments; segment++) {
      int people = survivors.doubtful[segment] + survivors.buyers[segment];
      int bandBits = Math.min(MOST_BAND_BITS, 2 * bits(people));
      long width = survivors.highs[segment] - survivors.lows[segment];
      widthBits[segment] = Math.max(0, bits(width) - bandBits);
      firstBand[segment + 1] = band(segment, survivors.highs[segment]) + 1;
    }
    this.earnings = new long[firstBand[segments]];
    sweep();
  }

  /** No equilibrium at prices in the box earns more. */
  long bound() {
    return bound;
  }

  /**
   * The part of the box in which more than the level may be earned; null if there is none. The
   * level must be below the bound.
   */
  @Nullable PriceBox above(long level, PriceBox box) {
    long[] lows = new long[box.segments()];
    long[] highs = new long[lows.length];
    for (int segment = 0; segment < lows.length; segment++) {
      long tooLittle = level - (bound - peaks[segment]);
      int first = firstBand[segment];
      int last = firstBand[segment + 1] - 1;
      while (earnings[first] <= tooLittle) {
        first++;
      }
      while (earnings[last] <= tooLittle) {
        last--;
      }
      lows[segment] = bottom(segment, first);
      highs[segment] = top(segment, last);
    }
    return box.part(lows, highs);
  }

  private void sweep() {
    int[] able = new int[earnings.length];
    int[] forced = new int[earnings.length];
    Undecided parent = survivors.parent;
    for (int node = 0; node < parent.nodes(); node++) {
      int segment = parent.segment[node];
      if (survivors.isInDoubt(node) && segment < segments) {
        long most = Math.min(survivors.most[node], survivors.highs[segment]);
        able[band(segment, most)]++;
        earnings[band(segment, most)] += Math.max(0, most - cost);
        if (survivors.lows[segment] < cost && survivors.least[node] >= survivors.lows[segment]) {
          forced[band(segment, survivors.least[node])]++;
        }
      }
    }
    for (int segment = 0; segment < segments; segment++) {
      long mayBuy = survivors.buyers[segment];
      long mustBuy = mayBuy;
      peaks[segment] = Long.MIN_VALUE;
      for (int band = firstBand[segment + 1] - 1; band >= firstBand[segment]; band--) {
        long margin = top(segment, band) - cost;
        earnings[band] += margin * (margin < 0 ? mustBuy : mayBuy);
        peaks[segment] = Math.max(peaks[segment], earnings[band]);
        mayBuy += able[band];
        mustBuy += forced[band];
      }
      bound += peaks[segment];
    }
  }

  private int band(int segment, long price) {
    return firstBand[segment] + (int) ((price - survivors.lows[segment]) >> widthBits[segment]);
  }

  private long bottom(int segment, int band) {
    return survivors.lows[segment] + ((long) (band - firstBand[segment]) << widthBits[segment]);
  }

  private long top(int segment, int band) {
    return Math.min(bottom(segment, band + 1) - 1, survivors.highs[segment]);
  }

  private static int bits(long number) {
    return Long.SIZE - Long.numberOfLeadingZeros(number);
  }
}
