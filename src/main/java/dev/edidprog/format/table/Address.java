package dev.edidprog.format.table;

import dev.edidprog.edid.Blocks;
import dev.edidprog.format.source.Line;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The address, or the range of them, with which a field's row begins.
 *
 * @param marked whether it has a 0x or an h, which a byte in the same table then mostly lacks
 * @param end where in the line it ends
 */
record Address(int first, int last, boolean marked, int end) {
  private static final String NUMBER = "(?:0x)?(\\p{XDigit}{1,4})h?";
  private static final Pattern PATTERN =
      Pattern.compile(
          "(?i)[\\s|>\",;]*+%1$s(?: ?(?:[-~–—～/]|\\.\\.\\.?|to) ?%1$s)?[:.]?(?![^\\s|\",;])"
              .formatted(NUMBER));

  /** What ends a cell. */
  private static final Pattern GAP = Pattern.compile("(?<=[^\\s|]) ?(?:[\\t|;,]|  )");

  /**
   * A way to write addresses: in a radix, and with {@code twice} again in the other one.
   *
   * @param named whether a cell with the field's name or number comes before them
   */
  record Style(int radix, boolean twice, boolean named) {
    static final List<Style> ALL =
        List.of(
            new Style(10, true, false),
            new Style(16, true, false),
            new Style(16, false, false),
            new Style(10, false, false),
            new Style(16, false, true),
            new Style(10, false, true));

    @Nullable Address at(Line line) {
      Address address = named ? afterName(line.text(), radix) : parse(line.text(), 0, radix);
      if (address == null || !twice) {
        return address;
      }
      Address again = parse(line.text(), address.end, radix == 10 ? 16 : 10);
      return again != null && again.first == address.first ? again : null;
    }
  }

  private static @Nullable Address afterName(String text, int radix) {
    Address address = null;
    for (Matcher gap = GAP.matcher(text); address == null && gap.find(); ) {
      address = parse(text, gap.end(), radix);
    }
    return address;
  }

  private static @Nullable Address parse(String text, int from, int radix) {
    Matcher matcher = PATTERN.matcher(text).region(from, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    int first = number(matcher.group(1), radix);
    int last = matcher.group(2) == null ? first : number(matcher.group(2), radix);
    boolean marked = matcher.group().chars().anyMatch(c -> "xXhH".indexOf(c) >= 0);
    return first >= 0 && last >= first && last - first < Blocks.SIZE
        ? new Address(first, last, marked, matcher.end())
        : null;
  }

  private static int number(String digits, int radix) {
    return digits.chars().allMatch(c -> Character.digit(c, radix) >= 0)
        ? Integer.parseInt(digits, radix)
        : -1;
  }

  boolean isRange() {
    return last > first;
  }

  /** Whether the other lacks this one's mark. A range may have one in any table. */
  boolean isUnlike(Address other) {
    return marked && !isRange() && !other.marked && !other.isRange();
  }

  /** The range of the header's FF will do, so that a lost first row is named. */
  boolean mayBeginTable() {
    return first == 0 || (first == 1 && last == 6);
  }

  int size() {
    return last - first + 1;
  }
}
