package dev.ripple.pricing.exact.mip;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** A linear expression in whole numbers. A variable may occur in it more than once. */
final class Sum {
  final IntArrayList variables = new IntArrayList();
  final LongArrayList coefficients = new LongArrayList();
  long constant;

  Sum plus(long amount) {
    constant = Math.addExact(constant, amount);
    return this;
  }

  Sum plus(long coefficient, int variable) {
    if (variable == LinearModel.ONE) {
      return plus(coefficient);
    }
    if (variable != LinearModel.ZERO && coefficient != 0) {
      variables.add(variable);
      coefficients.add(coefficient);
    }
    return this;
  }

  Sum plus(Sum other) {
    return plus(1, other);
  }

  Sum minus(Sum other) {
    return plus(-1, other);
  }

  Sum plus(long factor, Sum other) {
    for (int term = 0; term < other.size(); term++) {
      plus(factor * other.coefficients.getLong(term), other.variables.getInt(term));
    }
    return plus(factor * other.constant);
  }

  int size() {
    return variables.size();
  }

  long valueAt(long[] values) {
    long value = constant;
    for (int term = 0; term < size(); term++) {
      value += coefficients.getLong(term) * values[variables.getInt(term)];
    }
    return value;
  }
}
