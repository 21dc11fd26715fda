package dev.ripple.pricing.facts;

import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.Traits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Each customer's standing traits, by node. Protected ones are stored, and never given out. */
public final class CustomerTraits {
  private static final int MOST_NAMES_NOTED = 20;

  private @Nullable Traits[] byNode = {};

  /** The same statements, without their protected traits. */
  private @Nullable Traits[] usable = {};

  /** Whether each name is protected. Few names stand for many customers. */
  private final Map<String, Boolean> verdicts = new HashMap<>();

  /** How many customers have each protected trait. */
  private final SortedMap<String, Integer> unused = new TreeMap<>();

  CustomerTraits() {}

  /** The traits that may set a price; null if the customer has none. */
  public @Nullable Traits of(int customer) {
    return customer >= 0 && customer < usable.length ? usable[customer] : null;
  }

  /** Names the protected traits that customers have; null if there are none. */
  public @Nullable String note() {
    return unused.isEmpty()
        ? null
        : "traits named for sex, race, religion, health or sexual orientation are never used: "
            + unused.keySet().stream().limit(MOST_NAMES_NOTED).collect(Collectors.joining(", "))
            + (unused.size() > MOST_NAMES_NOTED ? " and others" : "");
  }

  /** Whether at least one trait of the customer is known. */
  public boolean has(int customer) {
    Traits stated = statement(customer);
    return stated != null && !stated.traits().isEmpty();
  }

  /** A copy that later changes do not reach, for another thread to read. */
  public CustomerTraits snapshot() {
    CustomerTraits copy = new CustomerTraits();
    copy.byNode = byNode.clone();
    copy.usable = usable.clone();
    copy.unused.putAll(unused);

    return copy;
  }

  /** The customer's latest statement, which may be a removal. */
  @Nullable Traits statement(int customer) {
    return customer >= 0 && customer < byNode.length ? byNode[customer] : null;
  }

  boolean state(int customer, Traits stated, FactJournal journal, SentRows sent) {
    Traits old = statement(customer);
    if (!Precedence.beats(stated, old)) {
      return false;
    }
    if (old != null && sent.mustNote(old.time(), stated.time())) {
      sent.note(old, /* fromFile= */ true);
    }
    if (customer >= byNode.length) {
      byNode = Arrays.copyOf(byNode, customer + 1 + (customer >> 2));
      usable = Arrays.copyOf(usable, byNode.length);
    }
    replace(customer, stated);
    journal.put(stated, FactKey.Kind.TRAITS, stated.customerId());
    return true;
  }

  /** Drops the customer's statement if its time is covered, and returns whether it was. */
  boolean erase(int customer, LongPredicate covered, FactJournal journal) {
    Traits stated = statement(customer);
    if (stated == null || !covered.test(stated.time())) {
      return false;
    }
    replace(customer, null);
    journal.delete(FactKey.Kind.TRAITS, stated.customerId());
    return true;
  }

  private void replace(int customer, @Nullable Traits stated) {
    for (String name : protectedNames(byNode[customer])) {
      unused.computeIfPresent(name, (same, count) -> count == 1 ? null : count - 1);
    }
    List<String> names = protectedNames(stated);
    names.forEach(name -> unused.merge(name, 1, Integer::sum));
    byNode[customer] = stated;
    Traits kept = stated == null || names.isEmpty() ? stated : without(stated, names);
    usable[customer] = kept == null || kept.traits().isEmpty() ? null : kept;
  }

  private List<String> protectedNames(@Nullable Traits stated) {
    return stated == null
        ? List.of()
        : stated.traits().keySet().stream()
            .filter(name -> verdicts.computeIfAbsent(name, ProtectedTraits::isProtected))
            .toList();
  }

  private static Traits without(Traits stated, List<String> names) {
    Map<String, ?> rest = new HashMap<>(stated.traits());
    names.forEach(rest::remove);
    return new Traits(stated.time(), stated.customerId(), rest, false);
  }
}
