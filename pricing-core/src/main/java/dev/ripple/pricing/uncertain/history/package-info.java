/**
 * A snapshot of what has happened to one product, to be read off the pricer's thread.
 *
 * <ul>
 *   <li>A <b>visit</b> is one customer's views within one conversion window. The last of them
 *       counts.
 *   <li>The <b>asked</b> price is the price, less what an incentive leaves after the trouble of a
 *       review.
 * </ul>
 */
@NullMarked
package dev.ripple.pricing.uncertain.history;

import org.jspecify.annotations.NullMarked;
