package dev.edidprog.format.table;

import dev.edidprog.format.table.Word.Base;
import java.util.List;

/**
 * One row of a table, as it is printed.
 *
 * @param address what the row says that it is for; -1 if that cannot be read
 * @param start its first word
 * @param merged whether the next address shares its address cell
 * @param readings what its cells say that the byte is; none, if a placeholder stands there
 * @param remark its placeholder, such as TBD; or why it was given another address; or empty
 */
record TableRow(int address, Word start, boolean merged, List<Reading> readings, String remark) {
  static final String HALF_ADDRESS = "only one of its two addresses fits its place";

  /** One cell's word for the byte. */
  record Reading(Base base, Word word) {
    int value() {
      return word.value(base);
    }
  }

  /** The most cells that say the same. */
  static int agreement(List<Reading> readings) {
    int most = 0;
    for (Reading one : readings) {
      int same = 1;
      for (Reading other : readings) {
        same += other.base != one.base && other.value() == one.value() ? 1 : 0;
      }
      most = Math.max(most, same);
    }
    return most;
  }

  /** Whether the cells cannot be chance: two agree, or one is a byte in binary. */
  static boolean isFirm(List<Reading> readings) {
    return hasBinary(readings) || agreement(readings) >= 2;
  }

  static boolean hasBinary(List<Reading> readings) {
    for (Reading reading : readings) {
      if (reading.base == Base.BINARY && reading.word.isFull(Base.BINARY)) {
        return true;
      }
    }
    return false;
  }

  boolean isFirm() {
    return isFirm(readings);
  }

  String place() {
    return start.line().place();
  }

  TableRow movedTo(int other, String why) {
    return new TableRow(other, start, false, readings, readings.isEmpty() ? remark : why);
  }
}
