package dev.ripple.input.file;

import dev.ripple.input.value.Spelling;
import org.jspecify.annotations.Nullable;

/** What a Shopify or WooCommerce order's status means for who owns the goods. */
enum OrderStatus {
  PAID,
  UNPAID,
  /** Paid, and then given back in full. */
  REFUNDED,
  /** Called off, perhaps before it was paid. */
  CANCELLED;

  static final String EXAMPLES = "paid, completed, pending, refunded or cancelled";

  /** Null for a word that neither shop uses. */
  static @Nullable OrderStatus named(String word) {
    // WooCommerce stores its statuses with a prefix, as in wc-completed.
    return switch (Spelling.fold(word).replaceFirst("^wc", "")) {
      case "paid", "partiallyrefunded", "completed", "processing" -> PAID;
      case "pending",
          "authorized",
          "partiallypaid",
          "expired",
          "unpaid",
          "pendingpayment",
          "onhold",
          "failed",
          "draft",
          "checkoutdraft" ->
          UNPAID;
      case "refunded" -> REFUNDED;
      case "voided", "cancelled", "canceled", "trash" -> CANCELLED;
      default -> null;
    };
  }
}
