package dev.edidprog.format.table;

import static java.util.Objects.requireNonNull;

import dev.edidprog.edid.Blocks;
import dev.edidprog.format.read.Candidate;
import dev.edidprog.format.read.FormReader;
import dev.edidprog.format.source.Line;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Finds a table with one row for each field, which has several bytes or a range of addresses. It
 * spells the table out with one row for each byte, and has that read like any other.
 */
public final class FieldRowReader implements FormReader {
  private static final int MAX_TABLE_LINES = 1000;
  private static final int MAX_LINE_CHARS = 400;

  /** How many lines a row may have, with its description and a page break. */
  private static final int MAX_ROW_LINES = 40;

  /** How far the next row's address may be, without a range to say so. */
  private static final int MAX_FIELD_BYTES = 32;

  private static final int MIN_BYTES = 32;

  /** Three letters that are not all hex digits. */
  private static final Pattern WORD = Pattern.compile("(?i)(?![a-f]{3})\\p{L}{3}");

  /** A first row that has a name before its address: that is 0, and the header's bytes follow. */
  private static final Pattern NAMED_HEADER =
      Pattern.compile("(?i)(?:[\\t|;,]|  ) ?\"?0\\w*+\\W.{0,60}?00h?(?:,? ?(?:0x)?FFh?){6}");

  private final Consumer<Candidate> sink;
  private final List<Line> lines = new ArrayList<>();

  public FieldRowReader(Consumer<Candidate> sink) {
    this.sink = sink;
  }

  @Override
  public boolean accept(Line line) {
    if (line.text().length() <= MAX_LINE_CHARS && (!lines.isEmpty() || mayBegin(line))) {
      lines.add(line.with(line.text().replace('\u00A0', ' ')));
    }
    if (lines.size() == 2 * MAX_TABLE_LINES) {
      readFrom(MAX_TABLE_LINES);
    }
    return false;
  }

  @Override
  public void finish() {
    readFrom(lines.size());
  }

  /**
   * Told at a glance, since every line of a log comes here: a 0 and more than bytes, or a header.
   */
  private static boolean mayBegin(Line line) {
    String text = line.text();
    int at = 0;
    while (at < text.length() && " \t|>\"".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    return text.startsWith("0", at)
        ? text.chars().anyMatch(c -> c != ' ' && !HexFormat.isHexDigit(c))
        : (text.contains("FF") || text.contains("ff")) && NAMED_HEADER.matcher(text).find();
  }

  /** Reads the tables that begin in so many lines, and forgets those lines. */
  private void readFrom(int starts) {
    List<FieldRow> rows = new ArrayList<>();
    for (int i = 0; i < starts; i++) {
      for (int way = 0; way < Address.Style.ALL.size() && mayBegin(lines.get(i)); way++) {
        List<FieldRow> table = rows(i, Address.Style.ALL.get(way));
        if (isFieldTable(table)) {
          rows.addAll(table);
          i += table.stream().mapToInt(row -> row.lines().size()).sum() - 1;
          break;
        }
      }
    }
    lines.subList(0, starts).clear();
    if (!rows.isEmpty()) {
      TableReader reader = new TableReader(table -> sink.accept(unlessDoubtful(table, rows)));
      rows.forEach(row -> row.spelledOut().forEach(reader::accept));
      reader.finish();
    }
  }

  private static Candidate unlessDoubtful(Candidate table, List<FieldRow> rows) {
    for (FieldRow row : rows) {
      if (table.open() && row.needsChecksum()) {
        return table.refused(
            "%s: the row for 0x%02X does not plainly have its %d bytes, and with fields left open no checksum settles it.%s"
                .formatted(
                    row.lines().get(0).place(),
                    row.address().first(),
                    row.size(),
                    Candidate.TABLE_ADVICE));
      }
    }
    return table;
  }

  private List<FieldRow> rows(int start, Address.Style style) {
    List<FieldRow> rows = new ArrayList<>();
    Address address = style.at(lines.get(start));
    for (int at = start; address != null && (at > start || address.mayBeginTable()); ) {
      int next = nextRow(at, address, style);
      Address following = next < 0 ? null : style.at(lines.get(next));
      if (following == null) {
        rows.add(lastRow(address, at));
      } else {
        rows.add(row(address, at, next, following.first() - address.first()));
      }
      address = following;
      at = next;
    }
    return rows;
  }

  /** Nothing shows where it ends, so it goes on only to a line of nothing but bytes. */
  private FieldRow lastRow(Address address, int at) {
    int rest = Blocks.SIZE - address.first() % Blocks.SIZE;
    FieldRow row = row(address, at, at + 1, rest);
    for (int end = at + 1; !row.isFull() && end < Math.min(lines.size(), at + 3); end++) {
      if (lines.get(end).text().matches("(?:\\s*+\\p{XDigit}{2}\\b)++\\s*+")) {
        row = row(address, at, end + 1, rest);
      }
    }
    return row;
  }

  private FieldRow row(Address address, int from, int to, int room) {
    return new FieldRow(
        address, address.isRange() ? address.size() : room, List.copyOf(lines.subList(from, to)));
  }

  /** The line on which the next row begins, or -1. A row's further lines may begin like one too. */
  private int nextRow(int at, Address address, Address.Style style) {
    int fallback = -1;
    for (int i = at + 1; i < Math.min(lines.size(), at + MAX_ROW_LINES); i++) {
      Address other = style.at(lines.get(i));
      int gap = other == null ? 0 : other.first() - address.last();
      if (other == null || gap < 1 || gap > MAX_FIELD_BYTES || address.isUnlike(other)) {
        continue;
      }
      boolean described =
          other.isRange() || other.marked() || WORD.matcher(lines.get(i).text()).find();
      if (fallback >= 0) {
        // A wrapped "60 Hz" is followed by a row with a lower address; a true row is not.
        Address first = requireNonNull(style.at(lines.get(fallback)));
        if (described && other.first() >= first.first()) {
          return fallback;
        }
        if (!described) {
          continue;
        }
      }
      boolean due =
          gap == 1 && (address.isRange() || described || lines.get(i).text().strip().length() < 12);
      if (due || (!address.isRange() && row(address, at, i, gap).isFull())) {
        return i;
      }
      fallback = described ? i : fallback;
    }
    return fallback;
  }

  /** Neither a dump, whose rows are all alike, nor a table of single bytes that has lost a row. */
  private static boolean isFieldTable(List<FieldRow> rows) {
    List<FieldRow> full = rows.stream().filter(FieldRow::isFull).toList();
    int bytes = full.stream().mapToInt(FieldRow::size).sum();
    long wide = full.stream().filter(row -> row.size() > 1 && !row.address().isRange()).count();
    boolean ranges = rows.stream().anyMatch(row -> row.address().isRange());
    return bytes >= MIN_BYTES
        && 2 * bytes >= rows.stream().mapToInt(FieldRow::size).sum()
        && rows.get(0).size() <= 8
        && (full.stream().anyMatch(row -> row.size() == 1)
            || full.stream().map(FieldRow::size).distinct().count() > 2)
        && (wide >= 3 || (rows.get(0).size() > 1 && rows.get(0).isFull()) || (ranges && wide == 0));
  }
}
