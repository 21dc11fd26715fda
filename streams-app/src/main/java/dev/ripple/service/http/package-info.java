/**
 * The HTTP server: who may call, what a request may hold, and how an answer or a refusal is sent.
 * It knows nothing of prices.
 */
@NullMarked
package dev.ripple.service.http;

import org.jspecify.annotations.NullMarked;
