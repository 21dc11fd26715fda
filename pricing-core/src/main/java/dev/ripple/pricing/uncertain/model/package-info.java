/**
 * What is believed of demand, before any view and after. Nothing here knows a graph or a history.
 */
@NullMarked
package dev.ripple.pricing.uncertain.model;

import org.jspecify.annotations.NullMarked;
