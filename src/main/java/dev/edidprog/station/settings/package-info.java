/**
 * Reads station.toml into slots and jobs. Start at {@code SettingsFile}.
 *
 * <p>This package is no API: it serves {@code dev.edidprog.station} alone, and may change.
 */
@NullMarked
package dev.edidprog.station.settings;

import org.jspecify.annotations.NullMarked;
