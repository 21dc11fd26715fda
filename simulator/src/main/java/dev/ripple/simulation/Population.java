package dev.ripple.simulation;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.Customer;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Group;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Valuation;
import dev.ripple.pricing.market.Dilution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The truth about one product's market at launch. People are numbered in the order of their ids, so
 * a seed means the same whatever the order of the files.
 */
public final class Population {
  /** What is known of an owner's review at launch. */
  enum Ownership {
    /** Not an owner. */
    NONE,
    REVIEWED,
    UNPAID,
    PROMISED,
    DEFAULTED
  }

  final Campaign campaign;
  final long launchTime;
  final List<Friendship> ties;
  final List<Group> groups;
  final List<Customer> optOuts;
  final List<Purchase> purchases;
  final List<Review> reviews;

  /** One for each open customer, those on the default valuation too. */
  final List<Valuation> open = new ArrayList<>();

  final List<String> ids;
  final Ownership[] ownership;

  /** The rating of each owner who has reviewed. */
  final long[] ratingMicros;

  private final Map<String, Integer> numbers = new HashMap<>();

  /** The market that these events leave, which must hold a live campaign for the product. */
  public Population(List<Event> events, String productId, long now) {
    StandingFacts facts = new StandingFacts();
    Pricer pricer = new Pricer(facts);
    events.forEach(pricer::apply);
    pricer.advanceClock(now);
    Campaign stated = pricer.campaign(productId).orElseThrow();
    // A simulation runs for its own time, and every policy meets the same diluted ties.
    campaign =
        stated.toBuilder().endsAt(null).dilutionMicros(0).publish(Campaign.Publish.ALL).build();
    launchTime = events.stream().mapToLong(Event::time).reduce(now, Math::max) + 1;
    ties = diluted(facts.ties(), new Dilution(stated.dilutionMicros()));
    groups = facts.groups();
    optOuts = facts.all(Customer.class).filter(one -> one.optedOut() && !one.erased()).toList();
    purchases = facts.all(Purchase.class).filter(one -> one.productId().equals(productId)).toList();
    reviews = facts.all(Review.class).filter(one -> one.productId().equals(productId)).toList();
    Map<String, Valuation> valuations =
        facts
            .all(Valuation.class)
            .filter(one -> one.productId().equals(productId) && !one.removed())
            .collect(Collectors.toMap(Valuation::customerId, one -> one));

    Set<String> network = network();
    Set<String> everyone = new HashSet<>(network);
    everyone.addAll(valuations.keySet());
    ids = everyone.stream().sorted().toList();
    ownership = new Ownership[ids.size()];
    ratingMicros = new long[ids.size()];
    ids.forEach(id -> numbers.put(id, numbers.size()));
    readOwners(pricer);
    Long byDefault = campaign.defaultValuationMicros();
    for (String id : ids) {
      Valuation valuation = valuations.get(id);
      if (valuation == null && byDefault != null) {
        valuation =
            new Valuation(campaign.time(), productId, id, byDefault, null, null, false, null);
      }
      if (valuation != null && ownership[number(id)] == Ownership.NONE) {
        open.add(valuation);
      }
    }
  }

  public Campaign campaign() {
    return campaign;
  }

  public int openCustomers() {
    return open.size();
  }

  public int owners() {
    return (int) Arrays.stream(ownership).filter(one -> one != Ownership.NONE).count();
  }

  /** How many directed ties there are. */
  public int tieCount() {
    return ties.size();
  }

  IntStream openNumbers() {
    return open.stream().mapToInt(valuation -> number(valuation.customerId()));
  }

  Set<Integer> optedOutNumbers() {
    return optOuts.stream()
        .map(one -> numbers.get(one.customerId()))
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }

  int number(String id) {
    return Objects.requireNonNull(numbers.get(id));
  }

  private static List<Friendship> diluted(List<Friendship> ties, Dilution dilution) {
    Map<String, Integer> tiesTo = new HashMap<>();
    ties.forEach(tie -> tiesTo.merge(tie.to(), tie.strengthMicros() == 0 ? 0 : 1, Integer::sum));
    return ties.stream()
        .map(
            tie ->
                new Friendship(
                    tie.time(),
                    tie.from(),
                    tie.to(),
                    Math.round(
                        (double) tie.strengthMicros()
                            * dilution.share(tiesTo.getOrDefault(tie.to(), 0))),
                    false,
                    false))
        .toList();
  }

  private Set<String> network() {
    Set<String> people = new HashSet<>();
    for (Friendship tie : ties) {
      people.add(tie.from());
      people.add(tie.to());
    }
    for (Group group : groups) {
      people.add(group.customerId());
      people.addAll(group.members());
    }
    return people;
  }

  private void readOwners(Pricer pricer) {
    String product = campaign.productId();
    Arrays.fill(ownership, Ownership.NONE);
    for (Purchase purchase : purchases) {
      String id = purchase.customerId();
      Integer owner = numbers.get(id);
      if (owner != null
          && pricer.facts().orders(product, id).stream().anyMatch(one -> !one.refunded())) {
        Optional<Review> review = pricer.facts().review(product, id).filter(one -> !one.removed());
        ownership[owner] = review.isPresent() ? Ownership.REVIEWED : Ownership.UNPAID;
        ratingMicros[owner] = review.map(Review::ratingMicros).orElse(0L);
      }
    }
    for (Claim claim : pricer.incentives().claims(product)) {
      Integer owner = numbers.get(claim.customerId());
      if (owner != null && claim.state() == Claim.State.PENDING) {
        ownership[owner] = Ownership.PROMISED;
      } else if (owner != null
          && claim.state() == Claim.State.OVERDUE
          && ownership[owner] == Ownership.UNPAID) {
        ownership[owner] = Ownership.DEFAULTED;
      }
    }
  }
}
