/** The paper's mixed-integer programs and their LP relaxation, solved by OR-Tools. */
@NullMarked
package dev.ripple.pricing.exact.mip;

import org.jspecify.annotations.NullMarked;
