/** The solver for valuations that are only estimates, stated or learnt. */
@NullMarked
package dev.ripple.pricing.uncertain;

import org.jspecify.annotations.NullMarked;
