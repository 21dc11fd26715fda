package dev.ripple.service.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ripple.avro.Redemption;
import dev.ripple.service.coupon.Account;
import dev.ripple.service.coupon.LedgerStore;
import dev.ripple.service.format.Published.CouponAccount;
import dev.ripple.service.format.Published.CouponVerdict;
import dev.ripple.service.format.Published.ErasedRounds;
import dev.ripple.service.format.PublishedFormat;
import dev.ripple.service.metrics.ServiceMetrics;
import dev.ripple.service.record.OutputKeys;
import dev.ripple.service.topic.Outlet;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** A shard's ledger in its published store, and its part of the redemptions topic. */
public final class StoredLedger implements LedgerStore {
  private final Outputs outputs;
  private final ServiceMetrics metrics;
  private final Consumer<String> onHold;

  /**
   * @param onHold hears the product whenever what it holds may have changed
   */
  public StoredLedger(Outputs outputs, ServiceMetrics metrics, Consumer<String> onHold) {
    this.onHold = onHold;
    this.outputs = outputs;
    this.metrics = metrics;
  }

  @Override
  public @Nullable Account account(String productId, String customerId) {
    CouponAccount stored =
        outputs.recall(PublishedFormat.accountKey(customerId, productId), CouponAccount.class);
    return stored == null ? null : stored.account();
  }

  @Override
  public List<Account> accounts(String customerId) {
    Bytes prefix = PublishedFormat.accountKey(customerId);
    return outputs.recall(prefix, prefix, Integer.MAX_VALUE, CouponAccount.class).stream()
        .map(CouponAccount::account)
        .toList();
  }

  @Override
  public List<Account> accountsAfter(String customerId, String productId, int limit) {
    // An empty id adds a zero byte, which makes the least key that is greater.
    Bytes first = PublishedFormat.accountKey(customerId, productId, "");
    return outputs.recall(PublishedFormat.accountKey(), first, limit, CouponAccount.class).stream()
        .map(CouponAccount::account)
        .toList();
  }

  @Override
  public void save(Account account) {
    if (account.coupons().stream().anyMatch(issued -> issued.coupon().incentiveMicros() > 0)) {
      onHold.accept(account.productId());
    }
    if (account.isEmpty()) {
      outputs.forget(PublishedFormat.key(new CouponAccount(account)));
    } else {
      outputs.remember(new CouponAccount(account));
    }
  }

  @Override
  public List<Redemption> verdicts(String productId, String customerId) {
    return under(PublishedFormat.verdictKey(customerId, productId));
  }

  @Override
  public List<Redemption> verdicts(String customerId) {
    return under(PublishedFormat.verdictKey(customerId));
  }

  @Override
  public void publish(Redemption verdict) {
    outputs.remember(new CouponVerdict(verdict));
    outputs.send(Outlet.REDEMPTIONS, keyOf(verdict), verdict);
    metrics.redemption(verdict);
  }

  @Override
  public void withdraw(Redemption verdict) {
    outputs.forget(PublishedFormat.key(new CouponVerdict(verdict)));
    outputs.send(Outlet.REDEMPTIONS, keyOf(verdict), null);
  }

  @Override
  public Set<Integer> erasedRounds(String productId, String customerId) {
    ErasedRounds stored =
        outputs.recall(
            PublishedFormat.erasedRoundsKey(digest(productId, customerId)), ErasedRounds.class);
    return stored == null ? Set.of() : stored.rounds();
  }

  @Override
  public void saveErasedRounds(String productId, String customerId, Set<Integer> rounds) {
    outputs.remember(new ErasedRounds(digest(productId, customerId), rounds));
  }

  private List<Redemption> under(Bytes prefix) {
    return outputs.recall(prefix, prefix, Integer.MAX_VALUE, CouponVerdict.class).stream()
        .map(CouponVerdict::redemption)
        .toList();
  }

  private static String keyOf(Redemption verdict) {
    return OutputKeys.of(
        verdict.getProductId(),
        verdict.getCustomerId(),
        verdict.getOrderId(),
        verdict.getCouponCode());
  }

  private static String digest(String productId, String customerId) {
    try {
      byte[] ids = OutputKeys.of(productId, customerId).getBytes(UTF_8);
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(ids));
    } catch (NoSuchAlgorithmException required) {
      throw new AssertionError("every Java platform has SHA-256", required);
    }
  }
}
