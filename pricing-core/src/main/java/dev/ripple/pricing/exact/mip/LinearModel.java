package dev.ripple.pricing.exact.mip;

import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/** Bounded whole variables, rows of the form {@code sum ≤ 0}, and a sum to maximise. */
final class LinearModel {
  /** Stand in for a variable whose value is known. */
  static final int ZERO = -1;

  static final int ONE = -2;

  final LongArrayList lowers = new LongArrayList();
  final LongArrayList uppers = new LongArrayList();
  final List<Sum> rows = new ArrayList<>();
  final Sum objective = new Sum();
  private final Long2IntOpenHashMap products = new Long2IntOpenHashMap();

  int size() {
    return lowers.size();
  }

  int variable(long lower, long upper) {
    lowers.add(lower);
    uppers.add(upper);
    return size() - 1;
  }

  int binary() {
    return variable(0, 1);
  }

  void atMostZero(Sum row) {
    rows.add(row);
  }

  /** A binary that is 1 exactly when both are. */
  int product(int one, int other) {
    if (one == ZERO || other == ZERO) {
      return ZERO;
    }
    if (one == ONE || other == ONE) {
      return one == ONE ? other : one;
    }
    long pair = ((long) Math.min(one, other) << 32) | Math.max(one, other);
    if (!products.containsKey(pair)) {
      int both = binary();
      atMostZero(new Sum().plus(1, both).plus(-1, one));
      atMostZero(new Sum().plus(1, both).plus(-1, other));
      atMostZero(new Sum().plus(1, one).plus(1, other).plus(-1, both).plus(-1));
      products.put(pair, both);
    }
    return products.get(pair);
  }

  /** A binary that is 1 exactly when at least so many of the members are. */
  int atLeast(int count, IntList members) {
    int enough = binary();
    Sum total = new Sum();
    members.forEach((int member) -> total.plus(1, member));
    if (count == members.size()) {
      members.forEach((int member) -> atMostZero(new Sum().plus(1, enough).plus(-1, member)));
    } else {
      atMostZero(new Sum().plus(count, enough).minus(total));
    }
    atMostZero(new Sum().plus(total).plus(1L - count).plus(count - 1L - members.size(), enough));
    return enough;
  }
}
