package dev.ripple.cli.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.LongStream;

/** Maps values onto pixels, over a range that holds zero and ends on a round number. */
public final class Axis {
  private static final int MOST_STEPS = 7;

  private final BigDecimal step;

  /** Where the axis starts, in steps. A small loss gets no more room than it needs. */
  private final double start;

  private final long lastTick;
  private final double fromPixel;
  private final double toPixel;

  Axis(List<BigDecimal> values, double fromPixel, double toPixel) {
    BigDecimal least = values.stream().reduce(BigDecimal.ZERO, BigDecimal::min);
    BigDecimal most = values.stream().reduce(BigDecimal.ZERO, BigDecimal::max);
    step = roundStep(most.subtract(least).doubleValue() / MOST_STEPS);
    start = least.doubleValue() / step.doubleValue();
    lastTick =
        Math.max(
            least.signum() == 0 ? 1 : 0, most.divide(step, 0, RoundingMode.CEILING).longValue());
    this.fromPixel = fromPixel;
    this.toPixel = toPixel;
  }

  public double pixel(BigDecimal value) {
    double ticks = value.doubleValue() / step.doubleValue() - start;
    return fromPixel + (toPixel - fromPixel) * ticks / ((double) lastTick - start);
  }

  public List<BigDecimal> ticks() {
    return LongStream.rangeClosed((long) Math.ceil(start), lastTick)
        .mapToObj(tick -> step.multiply(BigDecimal.valueOf(tick)))
        .toList();
  }

  public String label(BigDecimal tick) {
    return Summary.grouped(tick, Math.max(0, step.scale()));
  }

  /** The least of 1, 2, 5, 10, 20... times a power of ten that is at least this. */
  private static BigDecimal roundStep(double least) {
    if (least <= 0) {
      return BigDecimal.ONE;
    }
    int power = (int) Math.floor(Math.log10(least));
    double leading = least / Math.pow(10, power);
    int round = leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10;
    return BigDecimal.valueOf(round).scaleByPowerOfTen(power).stripTrailingZeros();
  }
}
