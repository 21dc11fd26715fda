package dev.ripple.pricing;

import org.jspecify.annotations.Nullable;

/**
 * A row that had no time. It counts as of its sending, unless it was sent before, or names a
 * customer who was erased.
 *
 * @param event dated {@code sentAt}, or a little earlier to put it before later rows of its key
 * @param file tells the row's file from others, and from itself once it is saved again; null for a
 *     row that was posted
 */
public record Undated(Event event, long sentAt, @Nullable Long file) implements Statement {}
