/** The one kind of row that tables, JSON and Avro become, and the event that it states. */
@NullMarked
package dev.ripple.input.row;

import org.jspecify.annotations.NullMarked;
