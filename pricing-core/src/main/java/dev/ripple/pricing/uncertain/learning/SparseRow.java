package dev.ripple.pricing.uncertain.learning;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** One customer's regressors that are not 0, in ascending order of column. Instances are reused. */
final class SparseRow {
  final IntArrayList columns = new IntArrayList();
  final FloatArrayList values = new FloatArrayList();

  void clear() {
    columns.clear();
    values.clear();
  }

  void add(int column, double value) {
    if (value != 0) {
      columns.add(column);
      values.add((float) value);
    }
  }

  double times(double[] coefficients) {
    double sum = 0;
    for (int at = 0; at < columns.size(); at++) {
      sum += coefficients[columns.getInt(at)] * values.getFloat(at);
    }
    return sum;
  }
}
