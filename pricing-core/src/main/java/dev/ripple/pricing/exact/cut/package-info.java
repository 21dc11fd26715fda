/** A minimum cut that is repaired, not solved again. It knows nothing of prices. */
@NullMarked
package dev.ripple.pricing.exact.cut;

import org.jspecify.annotations.NullMarked;
