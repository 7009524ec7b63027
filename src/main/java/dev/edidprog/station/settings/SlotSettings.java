package dev.edidprog.station.settings;

import dev.edidprog.eeprom.Chip;
import dev.edidprog.flash.Port;
import dev.edidprog.station.fixture.Line;
import java.util.Map;

/**
 * One panel cable.
 *
 * @param job the current job at start; empty for the first
 */
public record SlotSettings(
    String name,
    Port port,
    Chip chip,
    int address,
    Map<Line, Integer> pins,
    long settleMillis,
    boolean startOnArrival,
    String job) {}
