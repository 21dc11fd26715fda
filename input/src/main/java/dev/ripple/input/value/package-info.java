/** Reads single values as people write them: names, numbers, times, flags and coupon codes. */
@NullMarked
package dev.ripple.input.value;

import org.jspecify.annotations.NullMarked;
