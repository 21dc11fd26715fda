/** The routes of the API. Each reads a request, asks the shard of its product, and answers. */
@NullMarked
package dev.ripple.service.api;

import org.jspecify.annotations.NullMarked;
