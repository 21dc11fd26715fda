package dev.ripple.service.ledger;

import dev.ripple.avro.CouponState;
import dev.ripple.avro.Redemption;
import dev.ripple.avro.Verdict;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.Customer;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Purchase;
import dev.ripple.service.coupon.Coupon;
import dev.ripple.service.coupon.CouponEntry;
import dev.ripple.service.coupon.CouponSigner;
import dev.ripple.service.coupon.Issued;
import dev.ripple.service.coupon.Round;
import dev.ripple.service.format.Published;
import dev.ripple.service.format.Published.CouponVerdict;
import dev.ripple.service.store.Slice;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One shard's coupons: which are out, what they hold, and which order has used each. It decides one
 * request at a time, on the shard's thread, and nothing may be answered before its writes commit.
 * {@link Issued} draws the life of a coupon.
 */
public final class Ledger {
  /** So that a campaign with few coupons has its holds back when the revocation is answered. */
  private static final int SWEPT_AT_ONCE = 500;

  /** A code, long or short, and what it promises. */
  public record IssuedCode(String code, CouponEntry entry) {
    public Coupon coupon() {
      return entry.coupon();
    }
  }

  /** The outcome of a release, and the verdict that any other order would get now. */
  public record Release(boolean released, Check check) {}

  private final Pricer pricer;
  private final Books books;
  private final LedgerWall wall;
  private final Settlement settlement;
  private final Migration migration;
  private final Issuer issuer;

  /** {@code onHold} hears the product whenever what it holds has changed. */
  public Ledger(Pricer pricer, CouponSigner signer, LedgerStore store, Consumer<String> onHold) {
    this.pricer = pricer;
    this.books = new Books(pricer, signer, store, onHold);
    this.wall = new LedgerWall(store.metrics());
    this.settlement = new Settlement(pricer, books, wall);
    this.migration = new Migration(books, wall);
    this.issuer = new Issuer(books);
  }

  public Issuer issuer() {
    return issuer;
  }

  /** To be read only. */
  public LedgerStore store() {
    return books.store;
  }

  public CouponFinder finder() {
    return new CouponFinder(books);
  }

  /**
   * Takes what is its own of the store, after a restart, once the pricer has its facts. It writes
   * nothing.
   */
  public void restore(Published entry) {
    if (entry instanceof Published.CouponRound stored) {
      books.restore(stored.round());
      Round.Key key = stored.round().key();
      stored.round().coupons().stream()
          .map(Issued::revokedAt)
          .flatMap(Stream::ofNullable)
          .forEach(
              time -> pricer.publication().releaseHolds(key.productId(), key.customerId(), time));
    } else if (entry instanceof Published.Revocation revocation) {
      books.revocations.add(revocation);
      pricer.publication().releaseHolds(revocation.productId(), null, revocation.time());
    } else if (entry instanceof Published.CouponAccount stored) {
      migration.inspect(stored.account());
    } else if (entry instanceof CouponVerdict stored) {
      Redemption verdict = stored.redemption();
      wall.guard(
          verdict.getProductId(),
          () -> {
            Redemptions verdicts =
                new Redemptions(
                    books, books.wallet(verdict.getProductId(), verdict.getCustomerId()));
            verdicts.rule(stored);
            migration.inspect(verdict, verdicts);
          });
    }
  }

  /** Nothing else may be asked of it while it has data of an earlier release to convert. */
  public boolean isMigrated() {
    return migration.isDone();
  }

  /** Goes on converting. {@code intake} takes a purchase that has to be stated again. */
  public void migrate(Slice slice, Instant now, Consumer<Purchase> intake) {
    do {
      migration.step(intake, now);
    } while (!migration.isDone() && !slice.isOver());
  }

  /** Gives the pricer an event, and returns whether that may have changed any fact. */
  public boolean apply(Event event) {
    try {
      if (event instanceof Purchase order) {
        return settlement.purchase(order);
      }
      if (event instanceof Customer customer) {
        return customer.erased() ? settlement.erase(customer) : settlement.choose(customer);
      }
      return pricer.apply(event);
    } catch (RuntimeException fault) {
      wall.stop(event.productId(), fault);
      // The fact is kept even if the ledger could not follow it.
      wall.guard(event.productId(), () -> pricer.apply(event));
      return true;
    }
  }

  /**
   * Checks that new terms keep the currency of the money that is held or owed.
   *
   * @throws InvalidEventException if they do not
   */
  public void requireSameCurrency(Campaign terms) {
    Campaign standing = pricer.campaign(terms.productId()).orElse(terms);
    String currency = standing.currency();
    if (currency.equals(terms.currency()) || terms.time() < standing.time()) {
      return;
    }
    if (terms.startsAfter(terms.time())
        && standing.incentives()
        && standing.isLiveAt(terms.time())) {
      throw new InvalidEventException(
          "currency",
          terms.currency(),
          "it cannot change at a later start, as incentives may be held in "
              + currency
              + " by then");
    }
    boolean owed =
        pricer.incentives().claims(terms.productId()).stream()
            .anyMatch(
                claim ->
                    (claim.state() != Claim.State.CANCELLED || claim.paidOutMicros() != 0)
                        && claim.claimedAt() < terms.time()
                        && claim.currency().equals(currency));
    if (owed || books.open.of(terms.productId()).anyMatch(round -> round.heldMicros() > 0)) {
      throw new InvalidEventException(
          "currency",
          terms.currency(),
          "it cannot change while incentives are held or owed in "
              + currency
              + "; use another productId");
    }
  }

  /** The time after which the next coupon expires; the end of time if none is out. */
  public long nextExpiry() {
    return books.open.nextDue();
  }

  /** Every purchase up to this time must have been applied. Call {@link #catchUp} next. */
  public void advanceClock(long time) {
    books.clock = Math.max(books.clock, time);
  }

  /**
   * Stores and publishes what expiries and revocations have left to do. Returns whether that is
   * all.
   */
  public boolean catchUp(Slice slice) {
    while (sweepOne()) {
      if (slice.isOver()) {
        return false;
      }
    }
    return true;
  }

  /** Goes on revising the verdicts that name an order which has since lost its coupon. */
  public void informRivals(Slice slice) {
    while (!areRivalsInformed()) {
      Round.Key key = books.misinformed.keySet().iterator().next();
      CouponVerdict first = Objects.requireNonNull(books.misinformed.remove(key)).orElse(null);
      decide(key, wallet -> new Redemptions(books, wallet).informRivals(key, first));
      if (slice.isOver()) {
        return;
      }
    }
  }

  public boolean areRivalsInformed() {
    return books.misinformed.isEmpty();
  }

  /** Whether a checkout may honour the code now. It changes nothing. */
  public Check check(
      String productId, String customerId, String code, @Nullable String orderId, Instant now) {
    Wallet wallet = books.wallet(productId, customerId);
    return wallet
        .open(code)
        .map(coupon -> wallet.atCheckout(coupon, orderId, now))
        .orElse(Check.INVALID);
  }

  /** As {@link #check}, and an accepted order keeps the code until it is released. */
  public Check redeem(
      String productId, String customerId, String code, String orderId, Instant now) {
    Wallet wallet = books.wallet(productId, customerId);
    Coupon coupon = wallet.open(code).orElse(null);
    Check check = coupon == null ? Check.INVALID : wallet.atCheckout(coupon, orderId, now);
    if (coupon == null || !check.isAccepted()) {
      return check;
    }
    Round round = wallet.roundOf(coupon);
    Issued issued = wallet.entryOf(coupon).issued();
    if (!issued.isOut()) {
      // With no order, the shard's clock passed the expiry while this request was on its way.
      return round.checkout() == null && round.use() == null ? check.with(Verdict.expired) : check;
    }
    Round.Taker checkout =
        Objects.requireNonNullElse(round.checkout(), new Round.Taker(orderId, now.toEpochMilli()));
    wallet.put(round.withCheckout(checkout).with(issued.in(CouponState.redeemed)));
    new Redemptions(books, wallet).judge(orderId);
    wallet.save();
    return new Check(Verdict.accepted, wallet.entryOf(coupon), null);
  }

  /** Frees a code that this order redeemed, unless its purchase has come. */
  public Release release(
      String productId, String customerId, String code, String orderId, Instant now) {
    Wallet wallet = books.wallet(productId, customerId);
    Optional<Coupon> taken =
        wallet
            .open(code)
            .filter(
                coupon ->
                    Wallet.isSameOrder(wallet.roundOf(coupon).checkout(), orderId)
                        && wallet.roundOf(coupon).use() == null);
    taken.ifPresent(coupon -> settlement.release(wallet, coupon));
    return new Release(taken.isPresent(), check(productId, customerId, code, null, now));
  }

  /**
   * Revokes a coupon and frees its hold, unless it is redeemed, used or expired. Returns what a
   * checkout would be told afterwards.
   */
  public Check revoke(Coupon coupon, Instant now) {
    Wallet wallet = books.wallet(coupon.productId(), coupon.customerId());
    Issued issued = wallet.entryOf(coupon).issued();
    if (issued.isRevocable()
        && !wallet.isErased(coupon.round())
        && wallet.atCheckout(coupon, null, now).verdict() != Verdict.expired) {
      wallet.put(wallet.roundOf(coupon).with(issued.revoked(now.toEpochMilli())));
      wallet.save();
      pricer.publication().releaseHolds(coupon.productId(), coupon.customerId(), Long.MAX_VALUE);
    }
    return wallet.atCheckout(coupon, null, now);
  }

  /**
   * Revokes all of the product's coupons that are not redeemed, and returns how many those are.
   * They are refused at once, and {@link #catchUp} frees the rest of their holds.
   */
  public int revokeAll(String productId, Instant now) {
    int count = books.revocations.revocable(productId);
    Published.Revocation revocation = books.revocations.draft(productId, now.toEpochMilli());
    if (revocation.issuedUpTo() > books.revocations.issuedUpTo(productId)) {
      books.store.outputs().remember(revocation);
      books.revocations.add(revocation);
    }
    pricer.publication().releaseHolds(productId, null, Long.MAX_VALUE);
    int swept = 0;
    while (swept < SWEPT_AT_ONCE && sweepOne()) {
      swept++;
    }
    return count;
  }

  private boolean sweepOne() {
    Optional<Round.Key> next = books.revocations.nextToSweep();
    if (next.isEmpty() && books.open.nextDue() < books.clock) {
      next = Optional.of(books.open.takeNextDue());
    }
    next.ifPresent(key -> decide(key, wallet -> wallet.round(key.number()).ifPresent(wallet::put)));
    return next.isPresent();
  }

  private void decide(Round.Key key, Consumer<Wallet> work) {
    wall.guard(
        key.productId(),
        () -> {
          Wallet wallet = books.wallet(key.productId(), key.customerId());
          work.accept(wallet);
          wallet.save();
        });
  }
}
