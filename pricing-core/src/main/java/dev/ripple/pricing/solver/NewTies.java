package dev.ripple.pricing.solver;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.facts.FactBook;
import dev.ripple.pricing.facts.ProductFacts;
import dev.ripple.pricing.graph.SocialGraph;
import java.util.List;

/**
 * Keeps made-up friends from earning a discount in an uncertain campaign. A tie that is dated after
 * the campaign began is <b>doubted</b> while the friend at its other end has ordered nothing and
 * has no valuation. A customer is priced as if their doubted ties were not there.
 */
public final class NewTies {
  /** Hears whether the customer that an arc leads to doubts it. */
  public interface Verdicts {
    void put(int arc, boolean doubted);
  }

  private final FactBook book;
  private final ProductFacts facts;
  private final long began;

  /**
   * @param priced terms whose time is when the campaign {@link #began}
   */
  public NewTies(Campaign priced, FactBook book, ProductFacts facts) {
    this.book = book;
    this.facts = facts;
    this.began = priced.time();
  }

  /** When the latest unbroken run of terms began. An edit is no new beginning. */
  public static long began(ProductFacts facts) {
    List<Campaign> history = facts.termsHistory();
    int first = history.size() - 1;
    while (first > 0
        && history.get(first - 1).isLiveAt(history.get(first).time())
        && history.get(first - 1).promotion().equals(history.get(first).promotion())) {
      first--;
    }
    return first < 0 ? 0 : history.get(first).time();
  }

  /** Whether a tie with this friend, on this arc or its reverse, is doubted. */
  public boolean doubts(int friend, int arc) {
    return isNew(friend, arc) && !isKnown(friend);
  }

  public boolean isKnown(int friend) {
    return facts.valuations().has(friend) || book.buyers().has(friend, book.graph().id(friend));
  }

  /** Whether the customer doubts a tie, and has no other that counts, nor a group. */
  public boolean doubtsAllTiesOf(int customer) {
    SocialGraph graph = book.graph();
    int[] row = graph.links().row(customer);
    boolean any = false;
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(customer); at += 2) {
      int arc = row[at + 1];
      boolean counts =
          graph.isGroup(row[at]) || graph.strength(arc) != 0 || graph.strength(arc ^ 1) != 0;
      if (counts && !doubts(row[at], arc)) {
        return false;
      }
      any |= counts;
    }
    return any;
  }

  /**
   * Whether the customer is priced as before, now that the strength of this tie with the friend has
   * changed. A tie that is doubted was so before, unless an erasure has dropped its past.
   */
  public boolean changesNothingFor(int customer, int friend, int arc) {
    SocialGraph graph = book.graph();
    return graph.strength(arc) != 0
        && doubts(friend, arc)
        && !book.isErased(graph.id(customer), Long.MIN_VALUE)
        && !book.isErased(graph.id(friend), Long.MIN_VALUE)
        && !doubtsAllTiesOf(customer);
  }

  public boolean isNew(int friend, int arc) {
    return !book.graph().isGroup(friend) && book.isTieAfter(arc, began);
  }

  /** Judges every tie that leads from this customer. */
  public void judgeTiesFrom(int customer, Verdicts verdicts) {
    SocialGraph graph = book.graph();
    int[] row = graph.links().row(customer);
    for (int at = SocialGraph.FIRST_NEIGHBOUR; at < graph.links().end(customer); at += 2) {
      if (!graph.isGroup(row[at])) {
        verdicts.put(row[at + 1], doubts(customer, row[at + 1]));
      }
    }
  }
}
