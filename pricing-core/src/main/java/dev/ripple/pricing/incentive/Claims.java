package dev.ripple.pricing.incentive;

import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.IncentiveTotals;
import dev.ripple.pricing.facts.Holding;
import dev.ripple.pricing.facts.ProductFacts;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One product's claims, as they follow from the facts and the clock. */
public final class Claims {
  private static final Comparator<Claim> BY_ORDER =
      Comparator.comparing(Claim::customerId).thenComparing(Claim::orderId);

  private record Key(String customerId, String orderId) {
    static Key of(Claim claim) {
      return new Key(claim.customerId(), claim.orderId());
    }
  }

  private final Int2ObjectOpenHashMap<List<Claim>> byCustomer = new Int2ObjectOpenHashMap<>();
  private final Map<Key, Claim> current =
      new TreeMap<>(Comparator.comparing(Key::customerId).thenComparing(Key::orderId));
  private final Map<Key, Claim> published = new HashMap<>();
  private final Set<Key> unreported = new LinkedHashSet<>();

  /** With each claim's customer, soonest due first. */
  private final NavigableMap<Claim, Integer> pending =
      new TreeMap<>(Comparator.comparingLong(Claim::dueAt).thenComparing(BY_ORDER));

  private final Map<String, Map<Claim.State, Total>> totalsByCurrency = new HashMap<>();
  private int claimants;

  /** Exact, since a thousand of the largest amounts would overflow a long. */
  private record Total(int count, BigInteger amount) {
    static final Total ZERO = new Total(0, BigInteger.ZERO);

    Total plus(Total other) {
      return new Total(count + other.count, amount.add(other.amount));
    }

    IncentiveTotals.Tally tally() {
      return new IncentiveTotals.Tally(
          count, amount.min(BigInteger.valueOf(Long.MAX_VALUE)).longValueExact());
    }
  }

  /** Works out the customer's claims afresh, and returns whether they changed. */
  public boolean update(int customer, @Nullable Holding holding, ProductFacts facts, long now) {
    List<Claim> claims =
        holding != null && holding.hasClaimed()
            ? CustomerClaims.of(holding, facts, now)
            : List.of();
    List<Claim> old = of(customer);
    if (old.equals(claims)) {
      return false;
    }
    count(customer, old, -1);
    count(customer, claims, 1);
    if (claims.isEmpty()) {
      byCustomer.remove(customer);
    } else {
      byCustomer.put(customer, List.copyOf(claims));
    }
    return true;
  }

  /** A customer with a pending claim that was due before now, or -1. */
  public int nextOverdue(long now) {
    return pending.isEmpty() || pending.firstKey().dueAt() >= now
        ? -1
        : pending.firstEntry().getValue();
  }

  public List<Claim> of(int customer) {
    return byCustomer.getOrDefault(customer, List.of());
  }

  public List<Claim> all() {
    return List.copyOf(current.values());
  }

  public boolean isPending(int customer) {
    return of(customer).stream().anyMatch(claim -> claim.state() == Claim.State.PENDING);
  }

  /** Whether the customer has a claim that is not cancelled. */
  public boolean isClaimant(int customer) {
    return of(customer).stream().anyMatch(claim -> claim.state() != Claim.State.CANCELLED);
  }

  public IntStream pendingCustomers() {
    return pending.values().stream().mapToInt(Integer::intValue).distinct();
  }

  /** The customers with a claim that is not cancelled. */
  public int claimants() {
    return claimants;
  }

  public IncentiveTotals.Tally tally(Claim.State state, String currency) {
    return totals(currency).getOrDefault(state, Total.ZERO).tally();
  }

  /**
   * All claims in the currency that are not cancelled, added to those that erased customers have
   * left.
   */
  public IncentiveTotals.Tally claimed(String currency, IncentiveTotals.Tally erased) {
    return totals(currency).entrySet().stream()
        .filter(total -> total.getKey() != Claim.State.CANCELLED)
        .map(Map.Entry::getValue)
        .reduce(new Total(erased.count(), BigInteger.valueOf(erased.amountMicros())), Total::plus)
        .tally();
  }

  public void assumePublished(Claim claim) {
    published.put(Key.of(claim), claim);
    unreported.add(Key.of(claim));
  }

  public boolean hasChanges() {
    return !unreported.isEmpty();
  }

  /** Reports at most so many changes, and returns how many. */
  public int drain(int limit, ChangeListener listener) {
    int reported = 0;
    while (reported < limit && !unreported.isEmpty()) {
      Key key = unreported.iterator().next();
      Claim claim = current.get(key);
      Claim old = published.get(key);
      if (claim != null && !claim.equals(old)) {
        listener.claimChanged(claim);
        published.put(key, claim);
        reported++;
      } else if (claim == null && old != null) {
        listener.claimWithdrawn(old.productId(), old.customerId(), old.orderId());
        published.remove(key);
        reported++;
      }
      unreported.remove(key);
    }
    return reported;
  }

  private Map<Claim.State, Total> totals(String currency) {
    return totalsByCurrency.computeIfAbsent(currency, unused -> new EnumMap<>(Claim.State.class));
  }

  private void count(int customer, List<Claim> claims, int sign) {
    if (claims.stream().anyMatch(claim -> claim.state() != Claim.State.CANCELLED)) {
      claimants += sign;
    }
    for (Claim claim : claims) {
      Total change = new Total(sign, BigInteger.valueOf(sign * claim.amountMicros()));
      totals(claim.currency()).merge(claim.state(), change, Total::plus);
      unreported.add(Key.of(claim));
      if (sign < 0) {
        current.remove(Key.of(claim));
        pending.remove(claim);
      } else {
        current.put(Key.of(claim), claim);
        if (claim.state() == Claim.State.PENDING) {
          pending.put(claim, customer);
        }
      }
    }
  }
}
