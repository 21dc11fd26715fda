/** Writes a shard's changes to the output topics, and remembers what is out. */
@NullMarked
package dev.ripple.service.publish;

import org.jspecify.annotations.NullMarked;
