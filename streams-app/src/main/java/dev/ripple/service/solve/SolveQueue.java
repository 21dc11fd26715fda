package dev.ripple.service.solve;

import dev.ripple.pricing.CampaignStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Orders a shard's unsettled campaigns for their slow solves.
 *
 * <p>Each has a part of the shard's rate of solving time: half is split evenly, and half by the
 * profit at stake. A campaign has <i>earned</i> a solve once its part has paid for one like its
 * last. So all together stay within the rate, and a slow campaign does not hold up a quick one.
 */
public final class SolveQueue {
  /** What a campaign is taken to be short by when no bound says. */
  private static final double UNPROVED_GAP = 0.01;

  /**
   * A campaign's place in the queue.
   *
   * @param earned how many solves the campaign's part has paid for while it waited
   * @param costMillis how long its solve is expected to take
   */
  public record Place(String productId, long waitedMillis, double earned, double costMillis) {}

  private final Map<String, Long> waitingSince = new HashMap<>();
  private final Map<String, Double> costs = new HashMap<>();

  /** The guess for a campaign that has had no solve. */
  private double latestCost = 1000;

  /** Those that have earned most come first. */
  public List<Place> order(List<CampaignStatus> waiting, double rate, long now) {
    Set<String> productIds =
        waiting.stream().map(CampaignStatus::productId).collect(Collectors.toSet());
    waitingSince.keySet().retainAll(productIds);
    double atStake = waiting.stream().mapToDouble(SolveQueue::stake).sum();
    List<Place> places = new ArrayList<>();
    for (CampaignStatus status : waiting) {
      long waited = now - waitingSince.computeIfAbsent(status.productId(), id -> now);
      double part = 0.5 / waiting.size() + 0.5 * stake(status) / atStake;
      double cost = costs.getOrDefault(status.productId(), latestCost);
      places.add(new Place(status.productId(), waited, (double) waited * rate * part / cost, cost));
    }
    places.sort(
        Comparator.comparingDouble(Place::earned).reversed().thenComparing(Place::productId));
    return places;
  }

  public void solved(String productId, double millis) {
    latestCost = Math.max(1, millis);
    costs.put(productId, latestCost);
    waitingSince.remove(productId);
  }

  private static double stake(CampaignStatus status) {
    double gap = Double.isNaN(status.gap()) ? UNPROVED_GAP : status.gap();
    return 1 + gap * Math.abs((double) status.profitMicros());
  }
}
