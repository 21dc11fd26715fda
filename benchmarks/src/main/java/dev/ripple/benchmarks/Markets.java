package dev.ripple.benchmarks;

import dev.ripple.input.file.Scenario;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignBuilder;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Group;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Valuation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Markets made from a scenario. The changes are seeded and made up. */
public final class Markets {
  private static final int GROUP_SIZE = 4;
  private static final long GROUP_STRENGTH = 3 * Micros.ONE;

  private Markets() {}

  public static List<Event> withTerms(List<Event> events, UnaryOperator<CampaignBuilder> change) {
    return events.stream()
        .map(
            event ->
                event instanceof Campaign terms ? change.apply(terms.toBuilder()).build() : event)
        .toList();
  }

  public static List<Event> withATenthOfTiesNegative(List<Event> events) {
    SplittableRandom random = new SplittableRandom(1);
    return events.stream()
        .map(
            event ->
                event instanceof Friendship tie && random.nextInt(10) == 0
                    ? tie.withStrengthMicros(-tie.strengthMicros())
                    : event)
        .toList();
  }

  public static List<Event> inSegments(List<Event> events, int segments) {
    SplittableRandom random = new SplittableRandom(1);
    return withTerms(events, terms -> terms.strategy(Campaign.Strategy.SEGMENTED)).stream()
        .map(
            event ->
                event instanceof Valuation stated
                    ? stated.withSegment("s" + random.nextInt(segments))
                    : event)
        .toList();
  }

  /** Each customer gains when two of up to four of their friends buy. */
  public static List<Event> withThresholdGroups(List<Event> events) {
    Random random = new Random(1);
    List<Event> all = new ArrayList<>(events);
    friends(events)
        .forEach(
            (customer, ids) -> {
              Collections.shuffle(ids, random);
              List<String> members = ids.subList(0, Math.min(GROUP_SIZE, ids.size()));
              all.add(
                  new Group(
                      0, "friends of " + customer, customer, members, GROUP_STRENGTH, 2, false));
            });
    return all;
  }

  /** For each customer, those who influence them. */
  private static Map<String, List<String>> friends(List<Event> events) {
    Map<String, List<String>> friends = new TreeMap<>();
    for (Event event : events) {
      if (event instanceof Friendship tie && !tie.removed()) {
        friends.computeIfAbsent(tie.to(), id -> new ArrayList<>()).add(tie.from());
        if (tie.mutual()) {
          friends.computeIfAbsent(tie.from(), id -> new ArrayList<>()).add(tie.to());
        }
      }
    }
    return friends;
  }

  public static Campaign listPriceCampaign(Scenario scenario) {
    return scenario.liveCampaigns().stream()
        .filter(terms -> terms.listPriceMicros() != null)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no campaign has a list price"));
  }

  /** A pricer that has taken in the events, and solved nothing yet. */
  public static Pricer loaded(Iterable<Event> events) {
    Pricer pricer = new Pricer();
    pricer.throwOnFault();
    events.forEach(pricer::apply);
    return pricer;
  }
}
