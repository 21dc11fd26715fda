/** Decides when slow solves run, and runs them off the stream thread. */
@NullMarked
package dev.ripple.service.solve;

import org.jspecify.annotations.NullMarked;
