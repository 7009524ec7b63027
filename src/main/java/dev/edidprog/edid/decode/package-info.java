/**
 * Bytes to details and findings, through {@link dev.edidprog.edid.decode.Decoder} and {@link
 * dev.edidprog.edid.decode.Extension}.
 *
 * <p>This is no API: only {@code edid} may use it, and it may change in any version.
 */
@NullMarked
package dev.edidprog.edid.decode;

import org.jspecify.annotations.NullMarked;
