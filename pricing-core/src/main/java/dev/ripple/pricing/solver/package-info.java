/** What a solver must do, and how it reads its market from the facts. */
@NullMarked
package dev.ripple.pricing.solver;

import org.jspecify.annotations.NullMarked;
