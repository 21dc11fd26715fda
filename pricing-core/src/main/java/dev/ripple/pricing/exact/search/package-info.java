/** The slow solvers, for campaigns that the cut alone does not settle. */
@NullMarked
package dev.ripple.pricing.exact.search;

import org.jspecify.annotations.NullMarked;
