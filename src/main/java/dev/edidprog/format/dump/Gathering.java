package dev.edidprog.format.dump;

import dev.edidprog.edid.Blocks;
import dev.edidprog.format.read.Candidate;
import dev.edidprog.format.source.Line;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** The rows of one hex dump, gathered line by line. */
final class Gathering {
  /** How many other lines of a log may come between two rows. */
  private static final int MAX_GAP_LINES = 50;

  private static final int USUAL_GAP_LINES = 5;
  private static final int HEADER_DIGITS = 16;

  /** How many lines may show each row again in another form, as with od -tx1 -c. */
  private static final int MAX_ECHO_LINES = 3;

  private final List<DumpRow> rows = new ArrayList<>();
  private final String name;
  private final boolean announced;
  private final int firstIndex;
  private int lastIndex;

  /** The lines between the first two rows, which may then follow every row. */
  private int echoLines;

  private DumpRow last;
  private String lastOffset = "";
  private String start = "";
  private int digits;
  private boolean header;
  private boolean repeats;
  private boolean removals;

  /** Where a row came long after the one before it, with no offset to vouch for it; or empty. */
  private String straggler = "";

  /**
   * Starts a dump with its first row.
   *
   * @param index the row's number among the lines that are not blank
   * @param announced whether the text just before speaks of an EDID
   */
  Gathering(DumpRow first, int index, String name, boolean announced) {
    this.name = name;
    this.announced = announced;
    this.firstIndex = index;
    this.last = first;
    add(first, index);
  }

  void add(DumpRow row, int index) {
    if (rows.size() == 1 && index - lastIndex - 1 <= MAX_ECHO_LINES) {
      echoLines = Math.max(0, index - lastIndex - 1);
    }
    if (!rows.isEmpty() && row.offset().isEmpty() && index - lastIndex - 1 > USUAL_GAP_LINES) {
      straggler = "%s (0x%02X)".formatted(row.line().place(), digits / 2);
    }
    rows.add(row);
    last = row;
    lastIndex = index;
    lastOffset = row.offset().isEmpty() ? lastOffset : row.offset();
    removals |= isOld(row);
    String data = rows.get(0).leading() ? row.digits() : row.allDigits();
    digits += removals && isNew(row) ? 0 : data.length();
    if (start.length() < HEADER_DIGITS) {
      start += row.digits();
      header = beginsEdid(start, row) || beginsEdid(row.allDigits(), row);
    }
  }

  /** Takes the "*" that stands for repeated rows, or the lone offset that ends a dump. */
  boolean addMark(Line line, int index) {
    if (index - lastIndex - 1 > (rows.size() == 1 ? MAX_ECHO_LINES : echoLines)) {
      return false;
    }
    String text = line.text().strip();
    int from = text.lastIndexOf(' ') + 1;
    while (from < text.length() && ">+".indexOf(text.charAt(from)) >= 0) {
      from++;
    }
    String word = text.substring(from);
    boolean star = word.equals("*");
    boolean mark;
    if (lastOffset.length() < 4) {
      // As od -An prints it. The dump is then refused, since the rows cannot be counted.
      mark = line.text().equals("*") && header && digits % Candidate.BLOCK_DIGITS != 0;
    } else {
      mark =
          (star
                  || (word.length() == lastOffset.length()
                      && word.chars().allMatch(HexFormat::isHexDigit)))
              && from <= last.line().text().toUpperCase(Locale.ROOT).indexOf(lastOffset);
    }
    if (!mark) {
      return false;
    }
    rows.add(new DumpRow(line, last.shape(), star ? "*" : word, false, false, "", last.width()));
    repeats |= star;
    lastIndex = index;
    return true;
  }

  /** Whether the row goes on with this dump. */
  boolean takes(DumpRow row, int index) {
    int gap = index - lastIndex - 1;
    // The first row may have a label that the others lack.
    boolean samePrefix =
        last.shape().equals(row.shape())
            || (rows.size() == 1 && last.shape().startsWith(row.shape()) && isFull(row));
    boolean sameWidth = row.width() == last.width() || (last.width() > 16 && isOneGroup(row));
    if (!samePrefix || !sameWidth || gap > MAX_GAP_LINES || digits >= 2 * Candidate.MAX_BYTES) {
      return false;
    }
    // The numbers of a command, such as U-Boot's "i2c md 0x50 0 0x80", are not its first row.
    if (rows.size() == 1
        && isZero(row.offset())
        && last.size() < Math.min(DumpRow.FULL_BYTES, row.size())) {
      return false;
    }
    if (removals && isNew(row) && gap <= 1) {
      return true;
    }
    boolean betweenBlocks = digits % Candidate.BLOCK_DIGITS == 0;
    boolean restarts = isZero(row.offset()) && !lastOffset.isEmpty() && !isZero(lastOffset);
    if (restarts && (!row.leading() || gap > 0)) {
      return false;
    }
    boolean onward =
        !lastOffset.isEmpty()
            && !isZero(row.offset())
            && row.offset().length() >= lastOffset.length()
            && !row.offset().equals(lastOffset);
    if (beginsEdid(row.digits(), row) && !(onward && repeats)) {
      boolean exact = Candidate.headerErrors(row.digits(), 0) == 0;
      boolean inExtension = gap == 0 && digits > Candidate.BLOCK_DIGITS && row.size() < Blocks.SIZE;
      if (!betweenBlocks && !inExtension && (exact || !isSubstantial())) {
        return false;
      }
      // Only a chip's mirrored half follows directly, and never as a line of its own.
      if (betweenBlocks && (gap > 0 || (row.size() >= Blocks.SIZE && !onward))) {
        return false;
      }
    }
    if (onward) {
      return true;
    }
    if (betweenBlocks) {
      return gap <= echoLines && isFull(row);
    }
    boolean echoed =
        gap <= MAX_ECHO_LINES && row.size() >= 2 * DumpRow.FULL_BYTES && row.size() == last.size();
    return gap == 0 || echoed || isSubstantial();
  }

  private boolean isFull(DumpRow row) {
    return row.size() >= Math.min(DumpRow.FULL_BYTES, last.size());
  }

  /** Whether this has begun with an offset of 0, and so is owed the rows that count on from it. */
  boolean countsFromZero() {
    return rows.stream().anyMatch(row -> isZero(row.offset()) && row.size() >= DumpRow.FULL_BYTES);
  }

  /** Whether this is more than some numbers that happen to be in a text. */
  boolean isSubstantial() {
    return header || repeats || digits >= Candidate.BLOCK_DIGITS / 2;
  }

  boolean isAnnounced() {
    return announced;
  }

  /** Whether it is a few numbers to a line, as the cells of a table are. */
  boolean isNarrow() {
    int widest = rows.stream().mapToInt(DumpRow::size).max().orElse(0);
    return lastOffset.length() < 4 && widest > 1 && widest < DumpRow.FULL_BYTES;
  }

  int lineCount() {
    return rows.size();
  }

  /** How many lines are between an earlier dump and this one. */
  int linesAfter(Gathering earlier) {
    return firstIndex - earlier.lastIndex - 1;
  }

  /** Whether this follows at once, or has the same words before its rows, labels aside. */
  boolean isPrintedWith(Gathering other) {
    return linesAfter(other) <= 1
        || rows.size() == 1
        || other.rows.size() == 1
        || last.shape().equals(other.last.shape());
  }

  /** The dump; or both its sides, where it is a diff or two dumps side by side. */
  List<Candidate> read() {
    if (!removals || rows.stream().noneMatch(Gathering::isNew)) {
      Candidate found = Assembly.read(rows).named(name);
      List<Candidate> sides = found.isSound() ? List.of() : Assembly.sides(rows);
      return sides.isEmpty() ? List.of(doubted(found)) : sides;
    }
    return List.of(
        Assembly.read(rows.stream().filter(row -> !isNew(row)).toList()).named("old"),
        Assembly.read(rows.stream().filter(row -> !isOld(row)).toList()).named("new"));
  }

  private Candidate doubted(Candidate found) {
    if (digits >= 2 * Candidate.MAX_BYTES && !found.isEdid()) {
      return found.refused(
          found.place() + ": the dump is longer than 64 KiB. Give the file that it was made from.");
    }
    if (!straggler.isEmpty() && found.usable() && found.isEdid() && !found.isSound()) {
      return found.refused(
          straggler
              + ": this row stands far from the one before it, and the EDID is damaged, so a row"
              + " may be lost. If it belongs there, delete the lines between them.");
    }
    return found;
  }

  private static boolean beginsEdid(String digits, DumpRow row) {
    if (digits.length() < HEADER_DIGITS) {
      return false;
    }
    String head = digits.substring(0, HEADER_DIGITS);
    return Candidate.hasHeader(head, 0)
        || (row.hasWords() && Candidate.hasHeader(DumpRow.swap(head, row.width()), 0));
  }

  private static boolean isOneGroup(DumpRow row) {
    return row.digits().length() == row.width();
  }

  private static boolean isZero(String offset) {
    return !offset.isEmpty() && offset.chars().allMatch(digit -> digit == '0');
  }

  private static boolean isOld(DumpRow row) {
    return row.line().text().startsWith("-") || row.line().text().startsWith("< ");
  }

  private static boolean isNew(DumpRow row) {
    return row.line().text().startsWith("+") || row.line().text().startsWith("> ");
  }
}
