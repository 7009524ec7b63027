/**
 * The readers of what programs print: raw bytes, hex, source code, base64 and records. This package
 * is no API.
 */
@NullMarked
package dev.edidprog.format.dump;

import org.jspecify.annotations.NullMarked;
