package dev.edidprog.library;

/**
 * An entry, and how near it is to some bytes.
 *
 * @param distance the bytes that differ, besides serials, dates and checksums
 */
public record Match(Entry entry, int distance) {
  /** "library:LGD02DC-1A2B3C4D5E (3 units), 2 bytes differ". */
  @Override
  public String toString() {
    String differ = distance == 1 ? "1 byte differs" : distance + " bytes differ";
    String how = distance == 0 ? "the same but for any serial, date or checksum" : differ;
    return entry.name() + " (" + entry.units() + "), " + how;
  }
}
