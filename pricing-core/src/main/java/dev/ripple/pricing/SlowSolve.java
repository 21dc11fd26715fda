package dev.ripple.pricing;

/**
 * A solve on a snapshot of one campaign. Run it on any thread, then have {@link Pricer#solves}
 * adopt it on the pricer's thread, even if it was cancelled or threw.
 */
public interface SlowSolve extends Runnable {
  String productId();

  /** Makes {@link #run} return soon with the best it has. Safe from any thread. */
  void cancel();

  /** Whether {@link #run} has ended. Safe from any thread. */
  boolean isDone();
}
