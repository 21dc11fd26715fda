/** Says what a campaign has earned, and what a fit shows, with intervals. */
@NullMarked
package dev.ripple.pricing.uncertain.report;

import org.jspecify.annotations.NullMarked;
