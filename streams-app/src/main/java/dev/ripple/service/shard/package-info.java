/**
 * One shard on its stream thread: it applies events, takes turns to reprice and publish, and
 * answers queries.
 */
@NullMarked
package dev.ripple.service.shard;

import org.jspecify.annotations.NullMarked;
