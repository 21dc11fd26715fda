/** Finds the tables in files and folders, and reads them as rows. */
@NullMarked
package dev.ripple.input.file;

import org.jspecify.annotations.NullMarked;
