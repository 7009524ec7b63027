package dev.edidprog.eeprom;

/** Whether the chip that answers now must be the one that answered before. */
public enum Contact {
  /** There was never time to change the panel. */
  HELD,
  /** The bus was left alone for long enough, or a slow write cycle kept the chip silent. */
  LAPSED,
  /** The chip was silent for well past any write cycle that it has shown. */
  LOST;

  public Contact worse(Contact other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
