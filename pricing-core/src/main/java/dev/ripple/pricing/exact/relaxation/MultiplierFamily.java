package dev.ripple.pricing.exact.relaxation;

import java.util.Arrays;

/**
 * A family of multipliers. Each steps against its own subgradient, scaled by the size of its recent
 * ones (RMSProp), since a hub's are a thousand times a leaf's. Untouched ones take no memory.
 */
final class MultiplierFamily {
  private static final float MEMORY = 0.8f;

  private final int initial;
  private float[] values = {};
  private float[] meanSquares = {};

  MultiplierFamily(int initial) {
    this.initial = initial;
  }

  int get(int index) {
    return index < values.length ? (int) (values[index] * Multiplier.ONE + 0.5f) : initial;
  }

  /** Takes a multiplier that has been stepped back to what {@link #get} gave before. */
  void restore(int index, int multiplier) {
    values[index] = (float) multiplier / Multiplier.ONE;
  }

  /** Returns whether {@link #get} changed. A step stops at 1, where many optima lie. */
  boolean step(int index, double subgradient, double rate, double most) {
    if (subgradient == 0) {
      return false;
    }
    if (index >= values.length) {
      int old = values.length;
      values = Arrays.copyOf(values, index + (index >> 1) + 1);
      meanSquares = Arrays.copyOf(meanSquares, values.length);
      Arrays.fill(values, old, values.length, (float) initial / Multiplier.ONE);
    }
    int before = get(index);
    float square = (float) (subgradient * subgradient);
    float mean =
        meanSquares[index] == 0 ? square : MEMORY * meanSquares[index] + (1 - MEMORY) * square;
    meanSquares[index] = mean;
    double old = values[index];
    double next = old - rate * Math.max(1, old) * subgradient / Math.sqrt(mean);
    values[index] = (float) ((old - 1) * (next - 1) < 0 ? 1 : Math.max(0, Math.min(next, most)));
    return get(index) != before;
  }

  MultiplierFamily copy() {
    MultiplierFamily copy = new MultiplierFamily(initial);
    copy.values = values.clone();
    copy.meanSquares = meanSquares.clone();
    return copy;
  }
}
