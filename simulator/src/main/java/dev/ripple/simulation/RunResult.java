package dev.ripple.simulation;

import dev.ripple.pricing.CampaignStatus;
import java.util.List;

/**
 * What one run of one policy came to.
 *
 * @param plannedMicros the profit that the seller expected at launch
 * @param planStatus what was proved of that
 * @param influencers the buyers who were paid to review, whether or not they did
 * @param profitCurveMicros the profit so far, at launch and after each equal share of the visits
 */
public record RunResult(
    long plannedMicros,
    CampaignStatus.Status planStatus,
    int buyers,
    int influencers,
    long incentiveSpendMicros,
    List<Long> profitCurveMicros) {
  /** The shares into which the profit curve divides the visits. */
  public static final int CURVE_STEPS = 60;

  public long realisedMicros() {
    return profitCurveMicros.get(CURVE_STEPS);
  }
}
