/** The text of each output form. This package is no API. */
@NullMarked
package dev.edidprog.format.write;

import org.jspecify.annotations.NullMarked;
