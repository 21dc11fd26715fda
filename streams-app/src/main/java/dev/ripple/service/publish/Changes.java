package dev.ripple.service.publish;

import dev.ripple.pricing.ChangeListener;
import dev.ripple.pricing.Claim;
import dev.ripple.pricing.Offer;
import java.util.ArrayList;
import java.util.List;

/** One batch of the pricer's changes, kept so that handling them may call the pricer. */
public final class Changes implements ChangeListener {
  record Withdrawal(String productId, String customerId) {}

  public record ClaimWithdrawal(String productId, String customerId, String orderId) {}

  public final List<Offer> offers = new ArrayList<>();
  public final List<Withdrawal> withdrawals = new ArrayList<>();
  public final List<Claim> claims = new ArrayList<>();
  public final List<ClaimWithdrawal> claimWithdrawals = new ArrayList<>();

  @Override
  public void offerChanged(Offer offer) {
    offers.add(offer);
  }

  @Override
  public void offerWithdrawn(String productId, String customerId) {
    withdrawals.add(new Withdrawal(productId, customerId));
  }

  @Override
  public void claimChanged(Claim claim) {
    claims.add(claim);
  }

  @Override
  public void claimWithdrawn(String productId, String customerId, String orderId) {
    claimWithdrawals.add(new ClaimWithdrawal(productId, customerId, orderId));
  }
}
