/** The solver for valuations that are known: a minimum cut, and searches where rules bind. */
@NullMarked
package dev.ripple.pricing.exact;

import org.jspecify.annotations.NullMarked;
