package dev.ripple.cli.demo;

import dev.ripple.input.file.Scenario;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.CampaignBuilder;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Valuation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A small town of made-up people, in circles of friends, and two products to sell them. */
public final class MadeUpMarket {
  private static final List<String> PEOPLE =
      List.of(
          ("Ada Ben Cleo Dev Eva Finn Gia Hugo Ines Jon Kira Leo Maya Noor Omar Pia Quinn Rosa Sam"
                  + " Tara Uma Vik Wen Ximena Yara Zane Amir Bea Cyrus Dara Emil Farah Gus Hana"
                  + " Ivo Jade Kofi Lena Milo Nina Otto Priya Rafa Sofia Theo Vera Will Yuki")
              .split(" ", 0));
  private static final int CIRCLE = 8;
  private static final double CHANCE_WITHIN_CIRCLE = 0.5;
  private static final double CHANCE_ACROSS_CIRCLES = 0.02;
  private static final long CENT = Micros.ONE / 100;

  /** Short enough to watch a promised review become overdue. */
  private static final Duration ACTION_WINDOW = Duration.ofSeconds(15);

  private MadeUpMarket() {}

  /** The same market every time. */
  public static Scenario at(long now) {
    Random random = new Random(1);
    List<Event> events = new ArrayList<>();
    events.add(terms(now, "headphones", 60).build());
    events.add(
        terms(now, "kettle", 40)
            .incentives(true)
            .defaultInfluenceCostMicros(4 * Micros.ONE)
            .actionWindow(ACTION_WINDOW)
            .build());
    for (int one = 0; one < PEOPLE.size(); one++) {
      String name = PEOPLE.get(one);
      events.add(valuation(now, "headphones", name, 4500 + random.nextInt(4000)));
      events.add(valuation(now, "kettle", name, 3000 + random.nextInt(2500)));
      for (int other = 0; other < one; other++) {
        double chance =
            one / CIRCLE == other / CIRCLE ? CHANCE_WITHIN_CIRCLE : CHANCE_ACROSS_CIRCLES;
        if (random.nextDouble() < chance) {
          long strength = (4 + random.nextInt(7)) * Micros.ONE / 10;
          events.add(new Friendship(now, name, PEOPLE.get(other), strength, true, false));
        }
      }
    }
    return Scenario.of(events);
  }

  private static CampaignBuilder terms(long now, String product, int cost) {
    return Campaign.builder(now, product, "USD", cost * Micros.ONE).influenceMicros(6 * Micros.ONE);
  }

  private static Valuation valuation(long now, String product, String name, int cents) {
    return new Valuation(now, product, name, cents * CENT, null, null, false, null);
  }
}
