package dev.ripple.pricing.offer;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.market.Rules;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The offer to someone about whom a campaign knows nothing. */
public final class Newcomer {
  private Newcomer() {}

  /**
   * At the price that is open to all, or with no price if there is none.
   *
   * @param quotes null until the campaign is priced
   */
  public static Offer offer(
      Campaign terms, String customerId, boolean optedOut, @Nullable Quotes quotes) {
    long price = quotes == null ? Rules.openPrice(terms) : price(quotes, optedOut);
    return new Offer(
        terms.productId(),
        customerId,
        Offer.Action.NONE,
        price == Rules.NO_LIMIT
            ? null
            : Rules.published(terms, price, Micros.minorUnit(terms.currency())),
        0,
        terms.currency(),
        terms.listPriceMicros(),
        0,
        0,
        false,
        null);
  }

  private static long price(Quotes quotes, boolean optedOut) {
    Campaign terms = quotes.market().terms();
    long open = Rules.openPrice(terms);
    long[] shared = quotes.sharedPrices();
    boolean segmented = terms.strategy() == Campaign.Strategy.SEGMENTED;
    if (shared.length == 0 || (segmented && (open != Rules.NO_LIMIT || optedOut))) {
      return open;
    }
    if (quotes.market().unsegmented() > 0) {
      return shared[0];
    }
    // A price that nobody shares was not chosen to earn anything.
    return open != Rules.NO_LIMIT ? open : Arrays.stream(shared).max().orElseThrow();
  }
}
