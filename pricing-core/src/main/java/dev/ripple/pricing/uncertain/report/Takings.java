package dev.ripple.pricing.uncertain.report;

import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.uncertain.history.Buyer;
import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.history.Visits;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.math.BigInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the orders have earned. An order with no amount paid is taken at the price of its view. */
final class Takings {
  int sales;

  /** Orders whose price is not known, and which the profit leaves out. */
  int unpriced;

  /** Orders from when the campaign had another currency, which the profit leaves out. */
  int foreign;

  /** The first orders that followed a view, and what they earned. */
  int viewedSales;

  double viewedProfit;
  private final History history;
  private final Visits visits;
  private final Int2IntOpenHashMap saleOf = new Int2IntOpenHashMap();
  private BigInteger profit = BigInteger.ZERO;

  Takings(History history, Visits visits) {
    this.history = history;
    this.visits = visits;
    IntStream.range(0, visits.count)
        .filter(visit -> visits.sold[visit])
        .forEach(visit -> saleOf.put(visits.customer[visit], visit));
    for (Buyer buyer : history.buyers.values()) {
      for (int at = 0; at < buyer.orders().size(); at++) {
        Long margin = margin(buyer, at);
        sales++;
        boolean inCurrency = history.inCurrency.test(buyer.orders().get(at).time());
        foreign += inCurrency ? 0 : 1;
        unpriced += margin == null && inCurrency ? 1 : 0;
        profit = margin == null ? profit : profit.add(BigInteger.valueOf(margin));
        if (margin != null && at == 0 && saleOf(buyer.customer()) >= 0) {
          viewedSales++;
          viewedProfit += (double) margin;
        }
      }
    }
  }

  /** The visit at which the customer bought; -1 if there is none. */
  int saleOf(int customer) {
    return saleOf.getOrDefault(customer, -1);
  }

  /** Exact, unless it is beyond a long. */
  long profit() {
    return profit
        .min(BigInteger.valueOf(Long.MAX_VALUE))
        .max(BigInteger.valueOf(Long.MIN_VALUE))
        .longValueExact();
  }

  /** The margin of one of the buyer's orders; null if its price is not known. */
  @Nullable Long margin(Buyer buyer, int order) {
    Purchase purchase = buyer.orders().get(order);
    Long paid = purchase.paidMicros();
    if (paid == null && order == 0 && saleOf(buyer.customer()) >= 0) {
      paid = visits.price[saleOf(buyer.customer())];
    }
    return paid == null || !history.inCurrency.test(purchase.time())
        ? null
        : Offer.marginMicros(paid, purchase.incentiveMicros(), history.terms.costMicros());
  }
}
