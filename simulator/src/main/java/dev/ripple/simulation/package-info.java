/** Plays a campaign against made-up customers who arrive one by one, under several policies. */
@NullMarked
package dev.ripple.simulation;

import org.jspecify.annotations.NullMarked;
