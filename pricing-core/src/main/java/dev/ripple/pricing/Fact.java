package dev.ripple.pricing;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something a {@link Pricer} knows. Besides events, these are the traces that an erasure leaves,
 * what tells a repeated row from a new one, and what has been learnt.
 */
public sealed interface Fact
    permits Event,
        Fact.Erasure,
        Fact.RedactedGroup,
        Fact.ErasedOrder,
        Fact.SentFile,
        Fact.LastRow,
        Fact.OrderElsewhere,
        Fact.Model,
        Fact.ShopPart {
  /** When the fact became true, in epoch milliseconds. For one key the latest wins. */
  long time();

  /**
   * Keeps out late events about an erased customer without naming them.
   *
   * @param digest SHA-256 of the customer's id, in hexadecimal
   */
  record Erasure(long time, String digest) implements Fact {}

  /**
   * A group with its erased customers taken out.
   *
   * @param rank settles a tie in time as the original content would have
   */
  record RedactedGroup(Group group, long rank) implements Fact {
    @Override
    public long time() {
      return group.time();
    }
  }

  /**
   * What the accounts keep of an erased customer's order. Its events may arrive before or after the
   * erasure, and give the same trace.
   *
   * @param time that of the order's latest purchase; the least long if only a refund is known
   * @param digest SHA-256 of the product, customer and order together, in hexadecimal
   * @param firstTime that of its first purchase; the largest long if only a refund is known
   * @param refundedAt that of its latest refund; the least long if there is none
   * @param claimedAt that of the latest purchase that stated an incentive; the least long if none
   *     did
   * @param codeDigest the same kind of digest for the code that it cited
   * @param limitMicros the most that its coupon allowed it; null if nobody has ruled on that
   * @param promotionId that of its accepted coupon; null if it goes by its time
   * @param leastPaidMicros the lowest price that was stated, so that no erasure frees a discount
   */
  @RecordBuilder
  record ErasedOrder(
      long time,
      String productId,
      String digest,
      long firstTime,
      long refundedAt,
      long claimedAt,
      long incentiveMicros,
      @Nullable String codeDigest,
      @Nullable Long limitMicros,
      @Nullable String promotionId,
      @Nullable Long leastPaidMicros,
      int mostUnits)
      implements Fact, FactErasedOrderBuilder.With {}

  /**
   * Some rows of a file had no time, and were given this one.
   *
   * @param sentAt when the file was first sent
   */
  record SentFile(long time, long file, long sentAt) implements Fact {}

  /**
   * The last row without a time that files, or posts, stated under a key.
   *
   * @param customerIds those whose erasure removes this
   * @param digest of the row's content
   */
  record LastRow(long time, List<String> key, List<String> customerIds, long digest)
      implements Fact {}

  /**
   * The customer has ordered a product of another shard.
   *
   * @param time that of their latest such order; the least long if none had a time
   */
  record OrderElsewhere(long time, String customerId) implements Fact {
    public FactKey key() {
      return FactKey.of(FactKey.Kind.ORDER_ELSEWHERE, customerId);
    }
  }

  /**
   * What a product's views have shown of its demand.
   *
   * @param time the clock when it was fitted
   * @param bytes in a format that has a version of its own
   */
  @SuppressWarnings("ArrayRecordComponent") // Passed on, never compared or changed.
  record Model(long time, String productId, byte[] bytes) implements Fact {}

  /**
   * What the products of one shard have shown of the whole shop's demand.
   *
   * @param time counts the shard's parts
   */
  @SuppressWarnings("ArrayRecordComponent") // Passed on, never compared or changed.
  record ShopPart(long time, int shard, byte[] bytes) implements Fact {}
}
