/** A shard's stores: its facts, and the events that wait. */
@NullMarked
package dev.ripple.service.store;

import org.jspecify.annotations.NullMarked;
