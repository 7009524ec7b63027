package dev.edidprog.format.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Brings a field's bytes onto the line of its address. A printed cell wraps within its column, and
 * may begin above an address that is centred beside it. Lines go to a row only if their bytes add
 * up to its size.
 */
final class WrappedCells {
  private static final String BYTE = "(?:0x)?\\p{XDigit}{2}h?\\b";

  /** Bytes that no word stands close to. */
  private static final Pattern CELL =
      Pattern.compile("(?i)(?<!\\S|\\S )%1$s(?:(?:, ?| )%1$s)*+,?+(?! ?\\S)".formatted(BYTE));

  private WrappedCells() {}

  /** {@code top} are the lines above the first row. */
  static List<FieldRow> joined(List<String> top, List<FieldRow> rows) {
    boolean bytesFirst =
        rows.stream().filter(FieldRow::isFull).limit(1).anyMatch(FieldRow::hasBytesFirst);
    List<FieldRow> joined = new ArrayList<>();
    List<String> above = top;
    for (FieldRow row : rows) {
      List<String> lines = new ArrayList<>(above);
      lines.addAll(List.of(row.text().split("\n", -1)));
      int own = above.size();
      // What the row before left over may also be a page's number, or a heading.
      int from = 0;
      while (from < own && end(lines, from, own, row.size()) < 0) {
        from++;
      }
      int end = end(lines, from, own, row.size());
      joined.add(
          end < 0 || lines.size() == 1
              ? row
              : onOneLine(row, lines.subList(from, end), own - from, bytesFirst));
      above =
          end < 0 && row.isFull() ? List.of() : lines.subList(Math.max(end, own + 1), lines.size());
    }
    return joined;
  }

  /** Where lines end that go at least to {@code own} and have so many bytes; or -1. */
  private static int end(List<String> lines, int from, int own, int size) {
    int bytes = 0;
    int end = from;
    for (; end < lines.size() && (end <= own || bytes < size); end++) {
      bytes += bytesIn(lines.get(end)).size();
    }
    // A lone number on another line is rather a page's.
    return bytes == size && (size > 1 || bytesIn(lines.get(own)).size() == 1) ? end : -1;
  }

  private static List<String> bytesIn(String line) {
    return CELL.matcher(line)
        .results()
        .flatMap(cell -> List.of(cell.group().split("[, ]+")).stream())
        .toList();
  }

  private static FieldRow onOneLine(FieldRow row, List<String> lines, int own, boolean bytesFirst) {
    String bytes =
        lines.stream().flatMap(line -> bytesIn(line).stream()).collect(Collectors.joining(" "));
    String text = lines.get(own);
    int column =
        CELL.matcher(text)
            .results()
            .findFirst()
            .map(MatchResult::start)
            .orElse(bytesFirst ? 0 : text.length());
    String after = CELL.matcher(text).replaceAll(" ").substring(column);
    return row.withText(text.substring(0, column).stripTrailing() + "  " + bytes + "  " + after);
  }
}
