package dev.ripple.pricing.uncertain.model;

import it.unimi.dsi.fastutil.HashCommon;

/**
 * The direction in which each customer's price is moved, so that prices vary for no other reason.
 */
public final class Nudges {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private Nudges() {}

  /** Even from minus to plus the square root of 3, so with variance 1. Nothing else changes it. */
  static double of(String productId, String customerId) {
    return Math.sqrt(3) * (double) hash(productId, customerId) / 0x1p63;
  }

  public static long hash(String productId, String customerId) {
    return mixIn(mixIn(GOLDEN, productId), customerId);
  }

  private static long mixIn(long start, String text) {
    long hash = start + text.length();
    for (int at = 0; at < text.length(); at++) {
      hash = (hash ^ text.charAt(at)) * GOLDEN;
      hash ^= hash >>> 29;
    }
    return HashCommon.murmurHash3(hash);
  }
}
