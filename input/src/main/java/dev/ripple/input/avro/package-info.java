/** Events as the Avro records of the input topics, and back. */
@NullMarked
package dev.ripple.input.avro;

import org.jspecify.annotations.NullMarked;
