/** What all readers share: their interface, and their candidates. This package is no API. */
@NullMarked
package dev.edidprog.format.read;

import org.jspecify.annotations.NullMarked;
