/** Which customers a mailing gives a coupon. */
@NullMarked
package dev.ripple.service.mailing;

import org.jspecify.annotations.NullMarked;
