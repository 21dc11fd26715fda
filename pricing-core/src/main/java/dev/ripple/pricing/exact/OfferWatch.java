package dev.ripple.pricing.exact;

import dev.ripple.pricing.exact.table.ChoiceTable;
import dev.ripple.pricing.market.Market;
import dev.ripple.pricing.offer.Outbox;
import java.util.Arrays;

/**
 * Tells the outbox whose offers a table may have changed. An offer follows from the customer's
 * standing, the rules, the choice and the quoted value. A repair touches many customers and leaves
 * most as they were, and comparing the last two is far quicker than working out the offer.
 */
final class OfferWatch {
  private final ChoiceTable table;
  private final TableQuotes quotes;
  private final Market market;
  private final Outbox outbox;

  // By customer, as the outbox last heard of them.
  private byte[] choices = {};
  private long[] values = {};

  OfferWatch(ChoiceTable table, TableQuotes quotes, Outbox outbox) {
    this.table = table;
    this.quotes = quotes;
    this.market = table.market();
    this.outbox = outbox;
  }

  /** The customer's choice or value may have changed. */
  void touched(int customer) {
    if (customer >= values.length) {
      choices = Arrays.copyOf(choices, market.graph().nodeCapacity());
      values = Arrays.copyOf(values, choices.length);
    }
    long value = table.rules().quoted(customer, table.value(customer));
    // The offers of a table that cannot be published go by other values.
    if (!quotes.isFeasible()
        || value != values[customer]
        || table.choice(customer) != choices[customer]) {
      values[customer] = value;
      choices[customer] = table.choice(customer);
      outbox.mayChange(customer);
    }
  }

  void standingChanged(int customer) {
    if (market.isOpen(customer)) {
      outbox.mayChange(customer);
    }
  }

  /** The rules have changed, or whether the table may be published. */
  void allChanged() {
    Arrays.stream(market.open()).forEach(outbox::mayChange);
  }
}
