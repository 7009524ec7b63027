/**
 * What all readers share: their interface, and the candidates that they give. This package is no
 * API.
 */
@NullMarked
package dev.edidprog.format.read;

import org.jspecify.annotations.NullMarked;
