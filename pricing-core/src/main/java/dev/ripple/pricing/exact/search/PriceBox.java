package dev.ripple.pricing.exact.search;

import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Rules;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A range of shared prices for each segment, narrowed to those that keep the segments' order. */
final class PriceBox {
  private final Market market;
  private final long[] lows;
  private final long[] highs;
  private final int[] sizes;

  private PriceBox(Market market, long[] lows, long[] highs, int[] sizes) {
    this.market = market;
    this.lows = lows;
    this.highs = highs;
    this.sizes = sizes;
    for (int segment = 2; segment <= market.lastOrderedSegment(); segment++) {
      lows[segment] = Math.max(lows[segment], lows[segment - 1]);
    }
    for (int segment = market.lastOrderedSegment() - 1; segment >= 1; segment--) {
      highs[segment] = Math.min(highs[segment], highs[segment + 1]);
    }
  }

  /** From the floor up to the list price, or to where nobody buys. */
  static PriceBox whole(Market market) {
    int[] sizes = new int[market.segments()];
    long aboveAll = 0;
    for (int customer : market.open()) {
      sizes[market.segment(customer)] += market.paysOpenPrice(customer) ? 0 : 1;
      aboveAll = Math.max(aboveAll, market.mostValue(customer) + 1);
    }
    long floor = market.terms().floorPriceMicros();
    long[] lows = new long[sizes.length];
    long[] highs = new long[sizes.length];
    Arrays.fill(lows, floor);
    Arrays.fill(highs, Math.max(floor, Math.min(aboveAll, Rules.listPrice(market.terms()))));
    return new PriceBox(market, lows, highs, sizes);
  }

  /** Rules that every table with prices in the box keeps, and under which it earns no less. */
  Rules rules() {
    return new Rules(market, lows, highs);
  }

  int segments() {
    return lows.length;
  }

  int[] peopledSegments() {
    return IntStream.range(0, sizes.length).filter(segment -> sizes[segment] > 0).toArray();
  }

  /** The part in which all other segments with anyone in them keep these prices. */
  PriceBox freeing(int[] segments, long[] prices) {
    long[] newLows = lows.clone();
    long[] newHighs = highs.clone();
    for (int segment : peopledSegments()) {
      if (Arrays.stream(segments).noneMatch(free -> free == segment)) {
        newLows[segment] = Math.min(prices[segment], highs[segment]);
        newHighs[segment] = newLows[segment];
      }
    }
    return new PriceBox(market, newLows, newHighs, sizes);
  }

  /** A copy, filled up to this length with zeros. */
  long[] lows(int length) {
    return Arrays.copyOf(lows, length);
  }

  long[] highs(int length) {
    return Arrays.copyOf(highs, length);
  }

  /** Takes the arrays over. Null if no prices between them keep the order. */
  @Nullable PriceBox part(long[] newLows, long[] newHighs) {
    PriceBox part = new PriceBox(market, newLows, newHighs, sizes);
    for (int segment = 1; segment <= market.lastOrderedSegment(); segment++) {
      if (part.lows[segment] > part.highs[segment]) {
        return null;
      }
    }
    return part;
  }

  Rules atHighest() {
    return Rules.at(market, highs);
  }

  Rules atMiddle() {
    long[] prices = new long[lows.length];
    Arrays.setAll(prices, this::middle);
    return Rules.at(market, prices);
  }

  /** Two boxes that cover this one; none if it is a point for all who are in it. */
  List<PriceBox> halves() {
    int widest = widest(sizes);
    return room(widest, sizes) == 0 ? List.of() : split(widest, middle(widest));
  }

  /** The part up to this price of the segment, and the part above it. */
  List<PriceBox> split(int segment, long price) {
    long[] lowerHighs = highs.clone();
    long[] upperLows = lows.clone();
    lowerHighs[segment] = price;
    upperLows[segment] = price + 1;
    return List.of(
        new PriceBox(market, lows.clone(), lowerHighs, sizes),
        new PriceBox(market, upperLows, highs.clone(), sizes));
  }

  /** The segment with the most {@link #room}. */
  int widest(int[] people) {
    int widest = 0;
    for (int segment = 1; segment < lows.length; segment++) {
      widest = room(segment, people) > room(widest, people) ? segment : widest;
    }
    return widest;
  }

  /** The widths of the ranges, each counted for so many people. */
  double room(int[] people) {
    double room = 0;
    for (int segment = 0; segment < lows.length; segment++) {
      room += room(segment, people);
    }
    return room;
  }

  private double room(int segment, int[] people) {
    return (double) (highs[segment] - lows[segment]) * people[segment];
  }

  /** Whether the segment's range has prices on both sides of this value: up to it, and above. */
  boolean isDividedBy(int segment, long value) {
    return segment < lows.length && lows[segment] <= value && value < highs[segment];
  }

  long middle(int segment) {
    return lows[segment] + (highs[segment] - lows[segment]) / 2;
  }
}
