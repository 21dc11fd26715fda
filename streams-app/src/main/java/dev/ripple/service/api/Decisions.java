package dev.ripple.service.api;

import dev.ripple.service.UnavailableException;
import dev.ripple.service.http.Problem;
import dev.ripple.service.http.Problem.Code;
import dev.ripple.service.http.WaitLimit;
import dev.ripple.service.ledger.Issuer;
import dev.ripple.service.ledger.LedgerWall;
import dev.ripple.service.ledger.TooManyCouponsException;
import dev.ripple.service.shard.ShardView;
import dev.ripple.service.shard.Shards;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Has a shard change its ledger, in order with its events, and waits for the commit. */
final class Decisions {
  /** Each try waits for a commit, which gives a repair time to end. */
  private static final int MOST_TRIES = 5;

  private static final Duration REPAIR_SLICE = Duration.ofMillis(5);

  private final WaitLimit waitLimit = new WaitLimit("the ledger");
  private final Shards shards;
  private final Clock clock;

  Decisions(Shards shards, Clock clock) {
    this.shards = shards;
    this.clock = clock;
  }

  /** Decides work that gives nothing while the offers that it needs are not known. */
  <T> T decideOncePriced(int shard, Function<ShardView, Optional<T>> work) {
    for (int left = MOST_TRIES; left > 0; left--) {
      // An opt-out or a new price that Kafka has accepted must count, however recent it is.
      Optional<T> outcome = decide(shard, true, work);
      if (outcome.isPresent()) {
        return outcome.get();
      }
    }
    throw new UnavailableException("The campaign is being repriced");
  }

  /** Brings a live campaign up to now. False if the shard has events that it cannot apply yet. */
  boolean catchUp(ShardView view, String productId) {
    if (!view.knowsWhatIsLeft(productId)) {
      return false;
    }
    view.pricer().endCampaigns(clock.millis());
    Lookups.liveCampaign(view, productId);
    if (!view.pricer().solves().isPriced(productId)) {
      view.pricer().reprice(REPAIR_SLICE);
    }
    return true;
  }

  /** A refusal or a fault is carried out of the stream thread, and thrown here. */
  <T> T decide(int shard, boolean afterInputs, Function<ShardView, T> work) {
    Function<ShardView, Supplier<T>> caught =
        view -> {
          try {
            T outcome = work.apply(view);
            return () -> outcome;
          } catch (TooManyCouponsException full) {
            return () -> {
              throw new Problem(
                  Code.TOO_MANY_COUPONS,
                  "%s has %d live coupons already. Ask with \"reuse\": true, or wait until one expires."
                      .formatted(Problem.quote(full.customerId()), Issuer.MOST_LIVE));
            };
          } catch (RuntimeException fault) {
            if (LedgerWall.endsTransaction(fault)) {
              throw fault;
            }
            return () -> {
              throw fault;
            };
          }
        };
    return waitLimit.pass(() -> shards.decide(shard, afterInputs, caught)).get();
  }
}
