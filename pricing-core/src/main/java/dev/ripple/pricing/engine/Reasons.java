package dev.ripple.pricing.engine;

import dev.ripple.pricing.Action;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Exemption;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.OfferChange.Cause;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Withdrawal;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.Holding;
import dev.ripple.pricing.graph.SocialGraph;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says why one product's offers change or go. New terms and a friend's order or review leave a mark
 * on the offers that they reach. Any other cause is told from what differs in the offer, and from
 * what has happened to the product since its offers were last all out.
 */
final class Reasons {
  private final Product product;
  private final FactBook book;
  private final Set<Cause> recent = EnumSet.noneOf(Cause.class);

  /** A slow solve may move offers later, so the recent causes stay until there is a new one. */
  private boolean allOut;

  /** When the terms in force took over; null if that has to be looked up. */
  private @Nullable Long termsSince;

  Reasons(Product product) {
    this.product = product;
    this.book = product.book;
  }

  /** Something has happened that may move any offer. */
  void note(Cause cause) {
    if (allOut) {
      allOut = false;
      recent.clear();
    }
    recent.add(cause);
  }

  void allAreOut() {
    allOut = true;
  }

  /** The terms that prices go by are new: the seller's, or the floor that a budget sets. */
  void termsChanged(Cause cause) {
    termsSince = null;
    note(cause);
    product.outbox().markAll(cause);
  }

  /** Call once the event has changed a fact. */
  void applied(Event event) {
    if (event instanceof Purchase order && !order.refunded()) {
      markFriends(order.customerId(), Cause.FRIEND_BOUGHT);
    } else if (event instanceof Review review && !review.removed()) {
      markFriends(review.customerId(), Cause.FRIEND_REVIEWED);
    } else if (event instanceof Action action && !action.removed()) {
      markFriends(action.customerId(), Cause.FRIEND_REVIEWED);
    }
  }

  /**
   * Marks are not stored. After a restart, an offer gets that of the last thing that is dated after
   * its publication.
   */
  @Nullable Cause markSince(String customerId, long publishedAt) {
    recent.remove(Cause.TERMS);
    recent.add(Cause.NETWORK);
    if (termsSince == null) {
      List<Campaign> past = product.facts().termsHistory();
      termsSince = past.isEmpty() ? Long.MIN_VALUE : past.get(past.size() - 1).time();
    }
    LastAct last = new LastAct(publishedAt);
    last.consider(termsSince, Cause.TERMS);
    int customer = book.customers().node(customerId);
    if (customer >= 0) {
      forEachFriend(customer, friend -> last.consider(product.facts().holding(friend)));
    }
    return last.cause;
  }

  Cause causeOf(@Nullable Offer before, Offer after, @Nullable Cause mark) {
    if (before == null) {
      return Cause.NEW;
    }
    boolean paid =
        before.action() == Offer.Action.INFLUENCE || after.action() == Offer.Action.INFLUENCE;
    long ownMove = Math.abs(after.ownValueMicros() - before.ownValueMicros());
    long networkMove = Math.abs(after.networkValueMicros() - before.networkValueMicros());
    if (mark != Cause.BUDGET
        && before.personalised() != after.personalised()
        && (!paid || isExempt(after))) {
      return Cause.TERMS;
    }
    if (mark == Cause.TERMS || (mark != null && (networkMove > 0 || ownMove == 0))) {
      return mark;
    }
    if (recent.contains(Cause.BUDGET)
        && before.incentiveMicros() != after.incentiveMicros()
        && ownMove == 0) {
      return Cause.BUDGET;
    }
    if (ownMove > 0 && ownMove >= networkMove) {
      return Cause.LEARNED;
    }
    if (recent.size() == 1) {
      return recent.iterator().next();
    }
    if (networkMove == 0 && recent.contains(Cause.BUDGET)) {
      return Cause.BUDGET;
    }
    return recent.contains(Cause.LEARNED) && (networkMove == 0 || !recent.contains(Cause.NETWORK))
        ? Cause.LEARNED
        : Cause.NETWORK;
  }

  Withdrawal withdrawalOf(String customerId) {
    int customer = book.customers().node(customerId);
    boolean erased = book.isErased(customerId, Long.MIN_VALUE);
    if (customer < 0 && erased && !product.facts().views().has(customerId)) {
      return Withdrawal.REMOVED;
    } else if (product.reopenings.isClosed(customer)) {
      return Withdrawal.BOUGHT;
    } else if (!product.isLive()) {
      return Withdrawal.ENDED;
    } else if (product.isSoldOut()) {
      return Withdrawal.SOLD_OUT;
    } else if (product.hasFailed()) {
      return Withdrawal.USUAL_PRICE;
    }
    boolean open = product.shelf.isOpen(customerId);
    if (erased && !open) {
      return Withdrawal.REMOVED;
    }
    Exemption exemption = product.exemption(customerId);
    if (exemption == Exemption.OPTED_OUT) {
      return Withdrawal.OPTED_OUT;
    }
    return open || exemption != null ? Withdrawal.USUAL_PRICE : Withdrawal.REMOVED;
  }

  private boolean isExempt(Offer offer) {
    return product.exemption(offer.customerId()) != null;
  }

  private boolean owns(int customer) {
    Holding holding = product.facts().holding(customer);
    return holding != null && holding.owns();
  }

  private void markFriends(String customerId, Cause cause) {
    int customer = book.customers().node(customerId);
    if (owns(customer)) {
      forEachFriend(customer, friend -> product.outbox().mark(friend, cause));
    }
  }

  /**
   * Visits those with a tie to the customer in either direction, or on the other side of a group.
   */
  private void forEachFriend(int customer, IntConsumer action) {
    SocialGraph graph = book.graph();
    int[] row = graph.links().row(customer);
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(customer); at += 2) {
      int other = row[at];
      if (graph.strength(row[at + 1]) != 0 || graph.strength(row[at + 1] ^ 1) != 0) {
        action.accept(other);
      } else if (graph.isGroup(other) && graph.group(other).target() == customer) {
        graph.group(other).members().forEach(action);
      } else if (graph.isGroup(other)) {
        action.accept(graph.group(other).target());
      }
    }
  }

  private static final class LastAct {
    private long time;
    private @Nullable Cause cause;

    LastAct(long after) {
      this.time = after;
    }

    void consider(long when, Cause what) {
      if (when > time) {
        time = when;
        cause = what;
      }
    }

    void consider(@Nullable Holding friend) {
      if (friend != null && friend.owns()) {
        Review review = friend.review();
        if (review != null) {
          consider(
              Objects.requireNonNullElse(review.editedAt(), review.time()), Cause.FRIEND_REVIEWED);
        }
        friend.doneActions().stream()
            .map(friend::action)
            .flatMap(Stream::ofNullable)
            .forEach(action -> consider(action.time(), Cause.FRIEND_REVIEWED));
        friend.orders().forEach(order -> consider(order.time(), Cause.FRIEND_BOUGHT));
      }
    }
  }
}
