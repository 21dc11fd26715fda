package dev.ripple.pricing.exact.relaxation;

/**
 * Seeks the toll at which the use of an allowance meets its limit: the stride grows until it
 * overshoots. Near the end whole communities flip in and out from step to step, so as the rate
 * falls, use is judged over more steps.
 */
final class Toll {
  private static final int LONGEST_WAIT = 8;
  private static final double RATE_WITHOUT_WAIT = 0.2;
  private static final double LEAST_STRIDE = 0.01;

  private double stride;
  private double lastDirection;
  private double totalOveruse;
  private int waited;

  double next(double toll, double overuse, double firstStride, double rate) {
    totalOveruse += overuse;
    if (++waited < Math.min(LONGEST_WAIT, RATE_WITHOUT_WAIT / rate)) {
      return toll;
    }
    double direction = Math.signum(totalOveruse);
    totalOveruse = 0;
    waited = 0;
    if (direction == 0 || (direction < 0 && toll == 0)) {
      return toll;
    }
    if (lastDirection == 0) {
      stride = toll == 0 ? firstStride : toll / 16;
    } else {
      stride *= direction == lastDirection ? 1.4 : 0.5;
    }
    lastDirection = direction;
    stride = Math.max(stride, Math.max(1, toll * LEAST_STRIDE));
    return Math.max(0, toll + direction * stride);
  }
}
