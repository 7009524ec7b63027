package dev.edidprog.format.table;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * What a table of fields does in every row, and so does not mean as a byte or a range in any.
 *
 * @param dashed whether dashes or colons join a field's bytes, as they do the header's
 * @param sizeFormat how a column gives each field's size; empty if there is none
 * @param sizeLast whether that column comes after the bytes
 */
record Habits(boolean dashed, String sizeFormat, boolean sizeLast) {
  private static final Pattern DASHED = Pattern.compile("(?i)FFh?[-:](?:0x)?FF");
  private static final Pattern DASH =
      Pattern.compile("(?im)(?<=\\b(?:0x)?[\\p{XDigit}X]{2}h?)[-:](?=[\\p{XDigit}X]{2}|0x|\\s|$)");
  private static final Pattern SIZE_LAST = Pattern.compile("(?i)FF.*\\b(?:0x)?0?8h?\\b");
  private static final Pattern UNIT = Pattern.compile(" [a-z]{3}");
  private static final Pattern NUMBER =
      Pattern.compile("(?i)(?<![\\w.-])(?:0x)?(\\p{XDigit}{1,2})h?(?![\\w-]|\\.\\w)");

  /** Those that the header's row shows by itself. */
  static Habits of(String header) {
    return new Habits(DASHED.matcher(header).find(), "", SIZE_LAST.matcher(header).find());
  }

  /** With the size column, if nearly every row states its size in the same way. */
  Habits withSizesOf(List<FieldRow> rows) {
    for (String format : List.of("%d", "%02d", "%02X")) {
      Habits sized = new Habits(dashed, format, sizeLast);
      Predicate<FieldRow> states = row -> !sized.sizes(row.text(), row.size()).isEmpty();
      if (states.test(rows.get(0))
          && 8 * rows.stream().filter(states).count() >= 7L * rows.size()) {
        return sized;
      }
    }
    return this;
  }

  /** A row's text with spaces between its bytes, and for its size. */
  String plain(String row, int size) {
    StringBuilder text = new StringBuilder(dashed ? DASH.matcher(row).replaceAll(" ") : row);
    List<MatchResult> sizes = sizeFormat.isEmpty() ? List.of() : sizes(text.toString(), size);
    if (!sizes.isEmpty()) {
      // In "13 characters" the number is a description's.
      List<MatchResult> bare =
          sizes.stream()
              .filter(n -> !UNIT.matcher(text).region(n.end(), text.length()).lookingAt())
              .toList();
      sizes = bare.isEmpty() || !sizeLast ? sizes : bare;
      MatchResult cell = sizes.get(sizeLast ? sizes.size() - 1 : 0);
      text.replace(cell.start(), cell.end(), " ".repeat(cell.group().length()));
    }
    return text.toString();
  }

  private List<MatchResult> sizes(String row, int size) {
    String wanted = sizeFormat.formatted(size);
    return NUMBER.matcher(row).results().filter(n -> n.group(1).equalsIgnoreCase(wanted)).toList();
  }
}
