package dev.ripple.pricing.market;

import dev.ripple.pricing.Offer;

/** {@link Offer.Action} as bytes, for arrays. */
public final class Actions {
  public static final byte NONE = 0;
  public static final byte BUY = 1;
  public static final byte INFLUENCE = 2;
  private static final Offer.Action[] BY_BYTE = Offer.Action.values();

  private Actions() {}

  public static Offer.Action toAction(byte action) {
    return BY_BYTE[action];
  }

  public static byte of(Offer.Action action) {
    return (byte) action.ordinal();
  }
}
