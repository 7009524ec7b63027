/**
 * The readers of what makers print: a datasheet's or a service manual's table. This package is no
 * API.
 */
@NullMarked
package dev.edidprog.format.table;

import org.jspecify.annotations.NullMarked;
