package dev.edidprog.format.table;

import dev.edidprog.edid.Blocks;
import dev.edidprog.format.read.Candidate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Settles a table's bytes by its own redundancy. Most columns win; the checksum breaks a tie, and
 * must then bear out the whole block. It only ever chooses among values that the table prints.
 */
final class Settlement {
  /** Each further reading is another 1 in 256 that a wrong one meets the checksum by chance. */
  private static final int MAX_READINGS = 16;

  /** Fewer rows than this, past the last block, are some other list. */
  private static final int MIN_BLOCK_ROWS = 8;

  private final Table table;
  private final Layout layout;
  private final boolean listing;
  private final StringBuilder digits = new StringBuilder();
  private final List<String> notes = new ArrayList<>();

  private Settlement(Table table, Layout layout, boolean listing) {
    this.table = table;
    this.layout = layout;
    this.listing = listing;
  }

  /** With {@code listing}, edidprog wrote the table, perhaps of a damaged EDID or a blank chip. */
  static Candidate of(Table table, Layout layout, boolean listing) {
    return new Settlement(table, layout, listing).settle();
  }

  private Candidate settle() {
    String place = table.placeOf(0);
    int declared = 1;
    for (int block = 0; block == 0 || table.rowsIn(block) >= MIN_BLOCK_ROWS; block++) {
      String problem = settle(block);
      if (!problem.isEmpty() && (block < declared || listing)) {
        return Candidate.of(place, table.agreedDigits()).refused(problem);
      }
      if (!problem.isEmpty()) {
        break;
      }
      declared =
          Blocks.declaredLength(Candidate.HEX.parseHex(digits, 0, Candidate.BLOCK_DIGITS))
              / Blocks.SIZE;
    }
    return Candidate.of(place, digits.toString()).withNotes(notes);
  }

  /** Adds a block's bytes and notes, or returns why that cannot be done. */
  private String settle(int block) {
    int start = block * Blocks.SIZE;
    List<Vote> votes =
        IntStream.range(start, start + Blocks.SIZE)
            .mapToObj(at -> new Vote(at, table.at(at)))
            .toList();
    long readings = 1;
    for (int i = 0; i < Blocks.SIZE; i++) {
      readings = Math.min(MAX_READINGS + 1, readings * votes.get(i).leaders().size());
      if (readings == 0) {
        return absence(start + i);
      }
    }
    List<byte[]> sound = new ArrayList<>();
    for (int i = 0; i < readings && readings <= MAX_READINGS; i++) {
      byte[] bytes = reading(votes, i);
      if (Blocks.checksumHolds(bytes, 0)) {
        sound.add(bytes);
      }
    }
    if (sound.size() == 1) {
      digits.append(Candidate.HEX.formatHex(sound.get(0)));
      for (int i = 0; i < Blocks.SIZE; i++) {
        notes.addAll(votes.get(i).report(Byte.toUnsignedInt(sound.get(0)[i]), layout.values()));
      }
      return "";
    }
    List<Vote> disputes = votes.stream().filter(Vote::isDisputed).toList();
    if (disputes.isEmpty() && listing) {
      digits.append(Candidate.HEX.formatHex(reading(votes, 0)));
      return "";
    }
    String failure =
        readings > MAX_READINGS
            ? "too many cells disagree for the checksum to settle them"
            : sound.isEmpty()
                ? "the table does not meet its checksum, and does not show which byte is wrong"
                : "the checksum fits more than one reading of the cells that disagree";
    return "%s: %s (checksum at 0x%02X).%s%s"
        .formatted(
            table.placeOf(start + Blocks.SIZE - 1),
            failure,
            start + Blocks.SIZE - 1,
            Candidate.TABLE_ADVICE,
            disputes.stream()
                .limit(10)
                .map(vote -> "\n  " + vote.where() + ": " + vote.dispute())
                .collect(Collectors.joining()));
  }

  /** One of the ways to break the ties. */
  private static byte[] reading(List<Vote> votes, int number) {
    byte[] bytes = new byte[Blocks.SIZE];
    int rest = number;
    for (int i = 0; i < bytes.length; i++) {
      List<Integer> leaders = votes.get(i).leaders();
      bytes[i] = leaders.get(rest % leaders.size()).byteValue();
      rest /= leaders.size();
    }
    return bytes;
  }

  private String absence(int address) {
    if (!table.at(address).isEmpty()) {
      return "%s: the EDID table has %s at 0x%02X, not a value. Ask the maker for the final one."
          .formatted(table.placeOf(address), table.at(address).get(0).remark(), address);
    }
    int last = address;
    while ((last + 1) % Blocks.SIZE != 0 && table.at(last + 1).isEmpty()) {
      last++;
    }
    return "%s: %s missing from the table here, or unreadable.%s"
        .formatted(
            table.placeOf(address),
            Candidate.range(address, last),
            Candidate.TABLE_ADVICE + (last > address ? Candidate.RANGES : ""));
  }
}
