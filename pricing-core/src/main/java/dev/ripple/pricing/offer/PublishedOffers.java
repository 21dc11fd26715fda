package dev.ripple.pricing.offer;

import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.OfferChange.Cause;
import dev.ripple.pricing.market.Choices;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The offer that is out for each customer, in columns: an object each would take thrice the room.
 */
final class PublishedOffers {
  private static final long NO_PRICE = -1;

  private static final int PERSONALISED = 1 << 2;
  private static final int CHANCE_SHIFT = 3;

  // The places in a row.
  private static final int PRICE = 0;
  private static final int OWN_VALUE = 1;
  private static final int NETWORK_VALUE = 2;

  /**
   * In the low half the action, whether it is personalised, and the chance in millionths plus 1, or
   * 0 for none. In the high half the mark, which says why the offer may have to change: a cause's
   * place plus 1, or 0.
   */
  private static final int FLAGS = 3;

  private static final int ROW = 4;
  static final Cause[] CAUSES = Cause.values();

  /** What many offers have in common. */
  private record Heading(String productId, String currency, @Nullable Long listPrice) {
    boolean fits(Offer offer) {
      return currency.equals(offer.currency())
          && Objects.equals(listPrice, offer.listPriceMicros());
    }
  }

  /** Kept, because an erased customer's offer is withdrawn after the graph has forgotten the id. */
  private @Nullable String[] customerIds = {};

  private @Nullable Heading[] headings = {};

  /** A row of numbers for each customer, side by side since they are read together. */
  private long[] rows = {};

  /** Empty until an offer has one. */
  private long[] incentives = {};

  /** Empty until an offer has one. */
  private @Nullable String[] influenceActions = {};

  private @Nullable Heading latest;

  PublishedOffers copy() {
    PublishedOffers copy = new PublishedOffers();
    copy.customerIds = customerIds.clone();
    copy.headings = headings.clone();
    copy.rows = rows.clone();
    copy.incentives = incentives.clone();
    copy.influenceActions = influenceActions.clone();
    return copy;
  }

  int capacity() {
    return customerIds.length;
  }

  boolean has(int customer) {
    return customer < customerIds.length && customerIds[customer] != null;
  }

  /** The customer must have an offer. */
  String customerId(int customer) {
    return Objects.requireNonNull(customerIds[customer]);
  }

  /** The customer must have an offer. */
  private String productId(int customer) {
    return Objects.requireNonNull(headings[customer]).productId();
  }

  @Nullable Offer get(int customer) {
    if (!has(customer)) {
      return null;
    }
    Heading heading = Objects.requireNonNull(headings[customer]);
    int chance = flags(customer) >> CHANCE_SHIFT;
    return new Offer(
        heading.productId(),
        customerId(customer),
        Choices.toAction(choice(customer)),
        rows[customer * ROW + PRICE] == NO_PRICE ? null : rows[customer * ROW + PRICE],
        incentive(customer),
        heading.currency(),
        heading.listPrice(),
        rows[customer * ROW + OWN_VALUE],
        rows[customer * ROW + NETWORK_VALUE],
        (flags(customer) & PERSONALISED) != 0,
        chance == 0 ? null : (double) (chance - 1) / Micros.ONE,
        influenceAction(customer));
  }

  /** One of {@link Choices}; none without an offer. */
  byte choice(int customer) {
    return has(customer) ? (byte) (flags(customer) & 3) : Choices.NONE;
  }

  /** Whether this is the offer that is out. */
  private boolean holds(int customer, Offer offer) {
    return has(customer)
        && rows[customer * ROW + PRICE] == priceOf(offer)
        && rows[customer * ROW + OWN_VALUE] == offer.ownValueMicros()
        && rows[customer * ROW + NETWORK_VALUE] == offer.networkValueMicros()
        && flags(customer) == flagsOf(offer)
        && incentive(customer) == offer.incentiveMicros()
        && Objects.equals(influenceAction(customer), offer.influenceAction())
        && Objects.requireNonNull(headings[customer]).fits(offer);
  }

  /**
   * @param customerId the offer's, as the text that others hold already
   */
  void put(int customer, String customerId, Offer offer) {
    if (customer >= customerIds.length) {
      grow(customer + (customer >> 3) + 16);
    }
    if (incentives.length == 0 && offer.incentiveMicros() != 0) {
      incentives = new long[customerIds.length];
    }
    if (influenceActions.length == 0 && offer.influenceAction() != null) {
      influenceActions = new String[customerIds.length];
    }
    if (latest == null || !latest.fits(offer)) {
      latest = new Heading(offer.productId(), offer.currency(), offer.listPriceMicros());
    }
    // Each reference that is written here has the collector scan those around it.
    if (!customerId.equals(customerIds[customer]) || !latest.equals(headings[customer])) {
      customerIds[customer] = customerId;
      headings[customer] = latest;
    }
    rows[customer * ROW + PRICE] = priceOf(offer);
    rows[customer * ROW + OWN_VALUE] = offer.ownValueMicros();
    rows[customer * ROW + NETWORK_VALUE] = offer.networkValueMicros();
    rows[customer * ROW + FLAGS] = flagsOf(offer);
    if (incentives.length > 0) {
      incentives[customer] = offer.incentiveMicros();
    }
    if (influenceActions.length > 0) {
      influenceActions[customer] = offer.influenceAction();
    }
  }

  /** The customer must have an offer. New terms outrank any other cause, until null clears it. */
  @SuppressWarnings("EnumOrdinal") // It is never stored.
  void mark(int customer, @Nullable Cause cause) {
    if (cause == null || markOf(customer) != Cause.TERMS) {
      long mark = cause == null ? 0 : cause.ordinal() + 1;
      rows[customer * ROW + FLAGS] = mark << Integer.SIZE | flags(customer);
    }
  }

  /**
   * Tells the listener of what takes the place of the offer that is out, and returns whether it
   * did. It does not if nothing differs, or the offer is held. New terms that bring in holds are a
   * difference.
   *
   * @param customer -1 if no offer is out
   * @param offer null for none
   */
  boolean report(int customer, @Nullable Offer offer, OfferSource source, ChangeListener listener) {
    if (customer >= 0
        && offer != null
        && holds(customer, offer)
        && !(markOf(customer) == Cause.TERMS && source.lacksHold(offer))) {
      mark(customer, null);
      return false;
    }
    Offer out = customer < 0 ? null : get(customer);
    if (out == null ? offer == null : source.keeps(out, offer)) {
      return false;
    }
    if (offer != null) {
      listener.offerChanged(
          offer, source.published(out, offer, out == null ? null : markOf(customer)));
    } else {
      listener.offerWithdrawn(
          productId(customer), customerId(customer), source.withdrawn(customerId(customer)));
    }
    return true;
  }

  private @Nullable Cause markOf(int customer) {
    int mark = (int) (rows[customer * ROW + FLAGS] >> Integer.SIZE);
    return mark == 0 ? null : CAUSES[mark - 1];
  }

  private int flags(int customer) {
    return (int) rows[customer * ROW + FLAGS];
  }

  void remove(int customer) {
    customerIds[customer] = null;
    headings[customer] = null;
  }

  private long incentive(int customer) {
    return incentives.length == 0 ? 0 : incentives[customer];
  }

  @Nullable String influenceAction(int customer) {
    return influenceActions.length == 0 ? null : influenceActions[customer];
  }

  private static long priceOf(Offer offer) {
    Long price = offer.priceMicros();
    return price == null ? NO_PRICE : price;
  }

  private static int flagsOf(Offer offer) {
    Double chance = offer.chance();
    int millionths = chance == null ? 0 : (int) Math.round(chance * Micros.ONE) + 1;
    return Choices.of(offer.action())
        | (offer.personalised() ? PERSONALISED : 0)
        | (millionths << CHANCE_SHIFT);
  }

  private void grow(int capacity) {
    customerIds = Arrays.copyOf(customerIds, capacity);
    headings = Arrays.copyOf(headings, capacity);
    rows = Arrays.copyOf(rows, Math.multiplyExact(capacity, ROW));
    incentives = Arrays.copyOf(incentives, incentives.length == 0 ? 0 : capacity);
    influenceActions = Arrays.copyOf(influenceActions, influenceActions.length == 0 ? 0 : capacity);
  }
}
