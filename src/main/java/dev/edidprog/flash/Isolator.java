package dev.edidprog.flash;

/**
 * The switch in a panel's SDA and SCL, where other panels share the wire. A fixture leaves its
 * closing to the bus, which can do it while the others wait. It is no API.
 */
public interface Isolator {
  /** Whether the panel is powered, and waits to be connected. */
  boolean isDue();

  void connect();

  /** Opens the switch again, and leaves the panel due. */
  void isolate();
}
