/** Internal: what each output topic holds. */
@NullMarked
package dev.ripple.service.topic;

import org.jspecify.annotations.NullMarked;
