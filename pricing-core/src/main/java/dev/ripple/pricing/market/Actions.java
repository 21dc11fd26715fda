package dev.ripple.pricing.market;

import dev.ripple.pricing.Offer;

/** {@link Offer.Action} as bytes, for arrays. */
public final class Actions {
  public static final byte NONE = 0;
  public static final byte BUY = 1;
  public static final byte INFLUENCE = 2;

  private Actions() {}

  public static Offer.Action toAction(byte action) {
    return action == NONE
        ? Offer.Action.NONE
        : action == BUY ? Offer.Action.BUY : Offer.Action.INFLUENCE;
  }

  public static byte of(Offer.Action action) {
    return switch (action) {
      case NONE -> NONE;
      case BUY -> BUY;
      case INFLUENCE -> INFLUENCE;
    };
  }
}
