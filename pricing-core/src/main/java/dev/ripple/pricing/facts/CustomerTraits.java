package dev.ripple.pricing.facts;

import dev.ripple.pricing.FactKey;
import dev.ripple.pricing.Traits;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Each customer's standing traits, by node. */
public final class CustomerTraits {
  private @Nullable Traits[] byNode = {};
  private long changes;

  CustomerTraits() {}

  /** Null if the customer has stated none, or they are removed. */
  public @Nullable Traits of(int customer) {
    Traits stated = statement(customer);
    return stated == null || stated.removed() ? null : stated;
  }

  /** Whether at least one trait of the customer is known. */
  public boolean has(int customer) {
    Traits stated = statement(customer);
    return stated != null && !stated.traits().isEmpty();
  }

  /** A number that grows whenever any customer's traits change. */
  public long changes() {
    return changes;
  }

  /** A copy that later changes do not reach, for another thread to read. */
  public CustomerTraits snapshot() {
    CustomerTraits copy = new CustomerTraits();
    copy.byNode = byNode.clone();
    copy.changes = changes;
    return copy;
  }

  /** The customer's latest statement, which may be a removal. */
  @Nullable Traits statement(int customer) {
    return customer >= 0 && customer < byNode.length ? byNode[customer] : null;
  }

  boolean state(int customer, Traits stated, Journal journal, SentRows sent) {
    Traits old = statement(customer);
    if (!Precedence.beats(stated, old)) {
      return false;
    }
    if (old != null && sent.mustNote(old.time(), stated.time())) {
      sent.note(old, /* fromFile= */ true);
    }
    if (customer >= byNode.length) {
      byNode = Arrays.copyOf(byNode, customer + 1 + (customer >> 2));
    }
    byNode[customer] = stated;
    changes++;
    journal.put(stated, FactKey.Kind.TRAITS, stated.customerId());
    return true;
  }

  /** Drops the customer's statement if its time is covered, and returns whether it was. */
  boolean erase(int customer, LongPredicate covered, Journal journal) {
    Traits stated = statement(customer);
    if (stated == null || !covered.test(stated.time())) {
      return false;
    }
    byNode[customer] = null;
    changes++;
    journal.delete(FactKey.Kind.TRAITS, stated.customerId());
    return true;
  }
}
