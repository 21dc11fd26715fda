package dev.ripple.pricing.engine;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Explanation;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.market.Rules;
import dev.ripple.pricing.offer.Explainer;
import dev.ripple.pricing.offer.Quotes;
import dev.ripple.pricing.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Answers what a customer is offered, and why. */
public record OfferDesk(Catalogue catalogue) {
  public Optional<Offer> offer(String productId, String customerId) {
    int customer = catalogue.book().customers().node(customerId);
    return catalogue.find(productId).map(product -> customer < 0 ? null : product.offer(customer));
  }

  /** Sorted by customer. */
  public List<Offer> offers(String productId) {
    List<Offer> offers = new ArrayList<>();
    Product product = catalogue.find(productId).orElse(null);
    for (int node = 0; product != null && node < catalogue.book().graph().nodes(); node++) {
      Optional.ofNullable(product.offer(node)).ifPresent(offers::add);
    }
    offers.sort(Comparator.comparing(Offer::customerId));
    return product == null || product.hasFailed() ? List.of() : List.copyOf(offers);
  }

  /** Empty if the customer is unknown, the campaign is not live, or it awaits {@code reprice}. */
  public Optional<Explanation> explain(String productId, String customerId, int mostFriends) {
    int customer = catalogue.book().customers().node(customerId);
    Product product = catalogue.find(productId).orElse(null);
    Quotes quotes = product == null || customer < 0 ? null : product.quotes();
    Pricing pricing = product == null ? null : product.pricing();
    if (product == null || quotes == null || pricing == null) {
      return Optional.empty();
    }
    boolean optedOut = catalogue.book().hasOptedOut(customerId);
    return Optional.of(
        new Explainer(quotes, pricing.audience::ownerRole)
            .explain(customer, product.offer(customer), optedOut, mostFriends));
  }

  /**
   * What to show someone who has no offer: in a learning campaign the offer that their first view
   * will give them, and else the price that is open to all. Empty unless the campaign is live.
   */
  public Optional<Offer> offerToNewcomer(String productId, String customerId) {
    return catalogue.findLive(productId).map(product -> offerToNewcomer(product, customerId));
  }

  private Offer offerToNewcomer(Product product, String customerId) {
    boolean optedOut = catalogue.book().hasOptedOut(customerId);
    Pricing pricing = product.pricing();
    Solver solver = pricing == null ? null : pricing.solver();
    Offer estimated = solver == null || optedOut ? null : solver.offerToStranger(customerId);
    if (estimated != null) {
      return estimated;
    }
    // A repair leaves shared prices as they are, so they hold while one is due.
    Quotes quotes =
        solver != null && solver.state() == Solver.State.STALE ? solver.quotes() : product.quotes();
    Campaign terms = pricing == null ? product.pricedTerms() : pricing.terms;
    long price = quotes == null ? Rules.openPrice(terms) : openToAll(quotes, optedOut);
    return Offer.under(terms, customerId)
        .priceMicros(
            price == Rules.NO_LIMIT
                ? null
                : Rules.published(terms, price, Micros.minorUnit(terms.currency())))
        .build();
  }

  private static long openToAll(Quotes quotes, boolean optedOut) {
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
