package dev.ripple.simulation;

import java.util.List;

/**
 * What one run of one policy came to.
 *
 * @param influencers the buyers who were paid to review, whether or not they did
 * @param profitCurveMicros the profit so far, at launch and after each equal share of the visits
 */
public record RunResult(
    Forecast plan,
    long realisedMicros,
    int buyers,
    int influencers,
    long incentiveSpendMicros,
    List<Long> profitCurveMicros) {
  /** The shares into which the profit curve divides the visits. */
  public static final int CURVE_STEPS = 60;
}
