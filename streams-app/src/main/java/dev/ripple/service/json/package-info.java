/** What the answers of the API look like. */
@NullMarked
package dev.ripple.service.json;

import org.jspecify.annotations.NullMarked;
