package dev.ripple.input.file;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Traits;
import dev.ripple.pricing.Valuation;
import dev.ripple.pricing.View;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Finds files that are each valid but do not fit together, as when ids are spelled two ways. */
public final class Doubts {
  private static final int MOST_NAMED = 5;

  private Doubts() {}

  /** What a user should hear about a scenario that is meant to be complete. */
  public static List<String> about(Scenario scenario) {
    Set<String> campaigns = new HashSet<>();
    Set<String> withoutAudience = new TreeSet<>();
    Map<String, Integer> eventsByProduct = new TreeMap<>();
    Set<String> valued = new HashSet<>();
    Set<String> valuedProducts = new HashSet<>();
    Set<String> viewers = new HashSet<>();
    Set<String> described = new HashSet<>();
    for (Event event : scenario.events()) {
      if (event instanceof Campaign campaign) {
        campaigns.add(campaign.productId());
        if (campaign.defaultValuationMicros() == null && !campaign.learn() && !campaign.ended()) {
          withoutAudience.add(campaign.productId());
        }
      } else if (event instanceof Valuation valuation) {
        valued.add(valuation.customerId());
        valuedProducts.add(valuation.productId());
      } else if (event instanceof View view) {
        viewers.add(view.customerId());
      } else if (event instanceof Traits traits) {
        described.add(traits.customerId());
      }
      String product = event.productId();
      if (product != null) {
        eventsByProduct.merge(product, 1, Integer::sum);
      }
    }
    eventsByProduct.keySet().removeAll(campaigns);
    withoutAudience.removeAll(valuedProducts);

    List<String> doubts = new ArrayList<>();
    eventsByProduct.entrySet().stream()
        .limit(MOST_NAMED)
        .forEach(
            orphan ->
                doubts.add(
                    orphan.getValue()
                        + " event(s) name the product \""
                        + orphan.getKey()
                        + "\", which has no campaign"));
    withoutAudience.stream()
        .limit(MOST_NAMED)
        .forEach(
            product ->
                doubts.add(
                    "the campaign \""
                        + product
                        + "\" has no valuations and no defaultValuation, so nobody gets an offer"));
    if (!valued.isEmpty() && tiesMissEveryone(scenario, valued)) {
      doubts.add("no friendship names a customer who has a valuation; are the ids written alike?");
    }
    if (!viewers.isEmpty() && tiesMissEveryone(scenario, viewers)) {
      doubts.add("no friendship names a customer who has a view; are the ids written alike?");
    }
    if (!viewers.isEmpty() && !described.isEmpty() && Collections.disjoint(viewers, described)) {
      doubts.add("no customer who has a view has traits; are the ids written alike?");
    }
    return doubts;
  }

  private static boolean tiesMissEveryone(Scenario scenario, Set<String> customers) {
    boolean anyTie = false;
    for (Event event : scenario.events()) {
      if (event instanceof Friendship tie) {
        if (customers.contains(tie.from()) || customers.contains(tie.to())) {
          return false;
        }
        anyTie = true;
      }
    }
    return anyTie;
  }
}
