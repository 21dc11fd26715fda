/**
 * What views, purchases and reviews say about demand, and what the campaign has earned. All of it
 * works on a {@link dev.ripple.pricing.uncertain.learning.History}, off the pricer's thread.
 *
 * <ul>
 *   <li>A <b>visit</b> is one customer's views within one conversion window. The last of them
 *       counts.
 *   <li>The <b>asked</b> price is the price, less what an incentive leaves after the trouble of a
 *       review.
 *   <li>A visit's <b>surprise</b> is its outcome, 1 or 0, less the chance that a first fit gave it.
 * </ul>
 */
@NullMarked
package dev.ripple.pricing.uncertain.learning;

import org.jspecify.annotations.NullMarked;
