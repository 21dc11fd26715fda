package dev.ripple.integration.harness;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A made-up market whose search takes all the time that it is given. */
public final class HardMarket {
  private static final int CUSTOMERS = 1500;

  private HardMarket() {}

  /** Half of the ties are negative, which puts a proof far out of reach. */
  public static List<Event> ties(long time) {
    Random random = new Random(1);
    List<Event> ties = new ArrayList<>();
    for (int tie = 0; tie < 10 * CUSTOMERS; tie++) {
      int from = random.nextInt(CUSTOMERS);
      int to = (from + 1 + random.nextInt(CUSTOMERS - 1)) % CUSTOMERS;
      long strength = random.nextLong(-Micros.ONE, Micros.ONE);
      ties.add(new Friendship(time, "c" + from, "c" + to, strength, true, false));
    }
    return ties;
  }

  /** For the product "hard", with everyone in its audience. */
  public static Campaign campaign(long time) {
    return Campaign.builder(time, "hard", "USD", 10 * Micros.ONE)
        .timing(Campaign.Timing.SIMULTANEOUS)
        .defaultValuationMicros(10 * Micros.ONE)
        .build();
  }

  /** For the product "easy", with nobody in its audience yet. */
  public static Campaign easyCampaign(long time) {
    return Campaign.builder(time, "easy", "USD", Micros.ONE).build();
  }
}
