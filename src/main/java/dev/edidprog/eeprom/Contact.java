package dev.edidprog.eeprom;

/** Whether the chip that answers now must be the one that answered before. */
public enum Contact {
  /** There was never time to change the panel. */
  HELD,
  /** There was time, but no more than this chip has taken for a write cycle before. */
  SLOW,
  /** The bus was left alone for long enough. */
  LAPSED,
  /** The chip was silent for well past any write cycle that it has shown. */
  LOST;

  public Contact worse(Contact other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
