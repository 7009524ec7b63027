/** The library: real displays' EDIDs, taken in from dumps, and the repair that draws on them. */
@NullMarked
package dev.edidprog.library;

import org.jspecify.annotations.NullMarked;
