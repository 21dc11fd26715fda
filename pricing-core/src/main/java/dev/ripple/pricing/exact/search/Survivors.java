package dev.ripple.pricing.exact.search;

import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.market.Rules;
import java.util.List;

/**
 * Peels a box of prices from both ends: out go those who cannot afford its lowest prices, and in go
 * those who buy even at its highest. At any prices in the box, a best equilibrium agrees with both.
 */
final class Survivors {
  private static final byte IN_DOUBT = 0;
  private static final byte OUT = 1;
  private static final byte IN = 2;

  /** Only while the highest prices are peeled. */
  private static final byte HOLDING = 3;

  /** By segment, with the two that {@link Undecided} adds. */
  final long[] lows;

  final long[] highs;
  final int[] buyers;
  final int[] doubtful;

  /** By node of the parent. Only those in doubt are kept up to date. */
  final long[] least;

  final long[] most;

  final Undecided parent;

  private final byte[] fate;
  private final int[] queue;
  private int queued;
  private long sizeInDoubt;
  private boolean largest;

  /**
   * @param parent what is left by a box that holds this one
   */
  Survivors(Market market, Undecided parent, PriceBox box) {
    this.parent = parent;
    this.lows = box.lows(parent.buyers.length);
    this.highs = box.highs(parent.buyers.length);
    int optedOut = Undecided.optedOutSegment(market);
    lows[optedOut] = Rules.openPrice(market.terms());
    highs[optedOut] = lows[optedOut];
    this.buyers = parent.buyers.clone();
    this.doubtful = new int[buyers.length];
    this.least = parent.least.clone();
    this.most = parent.most.clone();
    this.fate = new byte[parent.nodes()];
    this.queue = new int[parent.nodes()];
    followWhatIsForced();
    if (Search.isMonotone(market) && !mayLoseOnAnyone(market)) {
      takeLargestEquilibrium();
    }
    count();
  }

  boolean isInDoubt(int node) {
    return fate[node] == IN_DOUBT;
  }

  /** Whether the sure buyers are the largest equilibrium at the highest prices. */
  boolean buyersAreLargestEquilibrium() {
    return largest;
  }

  /** At least the size of {@link #undecided}. */
  long sizeInDoubt() {
    return sizeInDoubt;
  }

  /**
   * Splits a part of the box at the value of someone in doubt, since nothing changes between such
   * values. Empty if there is none: then the doubt is which equilibrium to take.
   */
  List<PriceBox> split(PriceBox part) {
    int[] turns = new int[part.segments()];
    long[] nearestMiddle = new long[turns.length];
    for (int node = 0; node < fate.length; node++) {
      if (isInDoubt(node)) {
        noteTurn(part, parent.segment[node], most[node], turns, nearestMiddle);
        noteTurn(part, parent.segment[node], least[node], turns, nearestMiddle);
      }
    }
    int segment = part.widest(turns);
    return turns[segment] == 0 ? List.of() : part.split(segment, nearestMiddle[segment]);
  }

  private static void noteTurn(
      PriceBox part, int segment, long value, int[] turns, long[] nearestMiddle) {
    if (part.isDividedBy(segment, value)) {
      long middle = part.middle(segment);
      if (turns[segment]++ == 0
          || Math.abs(value - middle) < Math.abs(nearestMiddle[segment] - middle)) {
        nearestMiddle[segment] = value;
      }
    }
  }

  /** Those in doubt, for the boxes inside this one to start from. */
  Undecided undecided() {
    int[] numbers = queue;
    int nodes = 0;
    for (int node = 0; node < fate.length; node++) {
      numbers[node] = isInDoubt(node) ? nodes++ : -1;
    }
    Undecided left = new Undecided(nodes, (int) (sizeInDoubt - nodes - buyers.length), buyers);
    int ties = 0;
    for (int node = 0; node < fate.length; node++) {
      int number = numbers[node];
      if (number < 0) {
        continue;
      }
      left.segment[number] = parent.segment[node];
      left.least[number] = least[node];
      left.most[number] = most[node];
      for (int tie = parent.firstTie[node], end = parent.firstTie[node + 1]; tie < end; tie++) {
        // Written either way and kept by moving on, since a branch here is seldom predicted.
        int head = numbers[parent.heads[tie]];
        left.heads[ties] = head;
        left.weights[ties] = parent.weights[tie];
        ties += ~head >>> 31;
      }
      left.firstTie[number + 1] = ties;
    }
    return left;
  }

  /** What this decides holds in every equilibrium, whatever the signs of the ties. */
  private void followWhatIsForced() {
    for (int node = 0; node < fate.length; node++) {
      decideIfForced(node);
    }
    while (queued > 0) {
      int node = queue[--queued];
      boolean buys = fate[node] == IN;
      for (int tie = parent.firstTie[node], end = parent.firstTie[node + 1]; tie < end; tie++) {
        int head = parent.heads[tie];
        long weight = parent.weights[tie];
        if (buys == (weight > 0)) {
          least[head] += Math.abs(weight);
        } else {
          most[head] -= Math.abs(weight);
        }
        decideIfForced(head);
      }
    }
  }

  private void decideIfForced(int node) {
    int segment = parent.segment[node];
    boolean out = most[node] < lows[segment];
    if (fate[node] == IN_DOUBT && (out || least[node] >= highs[segment])) {
      fate[node] = out ? OUT : IN;
      queue[queued++] = node;
    }
  }

  private boolean mayLoseOnAnyone(Market market) {
    long cost = market.terms().costMicros();
    int groups = Undecided.groupSegment(market);
    for (int node = 0; node < fate.length; node++) {
      int segment = parent.segment[node];
      if (lows[segment] < cost && segment != groups && isInDoubt(node)) {
        return true;
      }
    }
    return false;
  }

  /**
   * With positive ties and no sale at a loss, the largest equilibrium is the best. It only grows as
   * prices fall, so all who are in it at the highest prices are sure to buy.
   */
  private void takeLargestEquilibrium() {
    largest = true;
    for (int node = 0; node < fate.length; node++) {
      if (isInDoubt(node)) {
        least[node] = most[node];
        fate[node] = HOLDING;
        doubtIfShort(node);
      }
    }
    while (queued > 0) {
      int node = queue[--queued];
      for (int tie = parent.firstTie[node], end = parent.firstTie[node + 1]; tie < end; tie++) {
        least[parent.heads[tie]] -= parent.weights[tie];
        doubtIfShort(parent.heads[tie]);
      }
    }
  }

  private void doubtIfShort(int node) {
    if (fate[node] == HOLDING && least[node] < highs[parent.segment[node]]) {
      fate[node] = IN_DOUBT;
      queue[queued++] = node;
    }
  }

  private void count() {
    sizeInDoubt = buyers.length;
    for (int node = 0; node < fate.length; node++) {
      if (isInDoubt(node)) {
        doubtful[parent.segment[node]]++;
        sizeInDoubt += 1 + parent.firstTie[node + 1] - parent.firstTie[node];
      } else if (fate[node] != OUT) {
        buyers[parent.segment[node]]++;
      }
    }
  }
}
