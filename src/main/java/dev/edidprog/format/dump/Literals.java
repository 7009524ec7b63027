package dev.edidprog.format.dump;

import dev.edidprog.format.read.Candidate;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Follows the arrays and strings of source code from line to line, and leaves their plain bytes.
 */
final class Literals {
  private static final Pattern CAST =
      Pattern.compile("\\((?:byte|char|u8|uint8_t)\\)|\\.toByte\\(\\)");
  private static final Pattern BLOCK_COMMENT = Pattern.compile("/\\*.{0,200}?\\*/");
  private static final Pattern LAST_COMMENT = Pattern.compile("//|/\\*|(?<!')#");
  private static final Pattern STRING = Pattern.compile("\\s*+b?(?:'[^']*+'|\"[^\"]*+\")\\s*+");

  /** Hex; decimal, but not with the leading zero of octal; or a character. */
  private static final Pattern ITEM =
      Pattern.compile("0[xX](\\p{XDigit}{1,2})(?:_?u8)?|(0|-?[1-9]\\d{0,2})|'([ -~]|\\\\n)'");

  private boolean inArray;
  private boolean inHexArray;
  private boolean inComment;
  private boolean inString;

  String plain(String line) {
    String text = line;
    if (inComment) {
      int end = text.indexOf("*/");
      inComment = end < 0;
      text = inComment ? "" : text.substring(end + 2);
    }
    inString = text.contains("\\x") || (inString && STRING.matcher(text).matches());
    if (inString) {
      text = unescape(text);
    }
    if (inArray) {
      String code = withoutComments(text, false);
      // Outside an array a comment stays, since the whole array may be in one.
      inComment |= inHexArray && opensComment(text);
      if (code.isBlank()) {
        return inHexArray && !HexReader.isBarrier(text) ? "" : text;
      }
      String list = list(code, 0);
      if (!list.isEmpty()) {
        return list;
      }
    }
    if (text.contains("0x") || text.contains("0X")) {
      text = withoutComments(text, true);
    }
    int open = text.lastIndexOf(text.contains("= [") ? '[' : '{');
    inHexArray = false;
    inArray = open >= 0;
    String list = inArray && !text.substring(open + 1).isBlank() ? list(text, open + 1) : "";
    return list.isEmpty() ? text : list;
  }

  /**
   * The line with its items, which begin at {@code from}, all in one base; empty if it is no list.
   */
  private String list(String code, int from) {
    int to = from;
    while (to < code.length() && code.charAt(to) != '}' && code.charAt(to) != ']') {
      to++;
    }
    inArray = false;
    if (to - from > Candidate.MAX_BYTES) {
      return "";
    }
    StringJoiner hex = new StringJoiner(", ", code.substring(0, from), "," + code.substring(to));
    for (String item : code.substring(from, to).strip().split(",", -1)) {
      Matcher literal = ITEM.matcher(item.strip());
      int value = literal.matches() ? value(literal) : Integer.MAX_VALUE;
      if (value >= Byte.MIN_VALUE && value <= 0xFF) {
        inHexArray |= literal.group(2) == null;
        hex.add("0x" + Candidate.HEX.toHexDigits((byte) value));
      } else if (!item.isEmpty()) {
        return "";
      }
    }
    inArray = to == code.length();
    return inHexArray ? hex.toString() : code;
  }

  private static int value(Matcher literal) {
    if (literal.group(3) != null) {
      return literal.group(3).length() == 1 ? literal.group(3).charAt(0) : '\n';
    }
    return literal.group(1) != null
        ? Integer.parseInt(literal.group(1), 16)
        : Integer.parseInt(literal.group(2));
  }

  private static boolean opensComment(String line) {
    Matcher comment = LAST_COMMENT.matcher(BLOCK_COMMENT.matcher(line).replaceAll(" "));
    return comment.find()
        && comment.group().equals("/*")
        && line.lastIndexOf("/*") > line.lastIndexOf("*/");
  }

  /** Without casts, closed comments, and one to the line's end, be it only after some hex. */
  private static String withoutComments(String line, boolean afterData) {
    // Logs are full of 0x, and the patterns are costly.
    String text = line.indexOf('(') >= 0 ? CAST.matcher(line).replaceAll("") : line;
    if (text.indexOf('/') < 0 && text.indexOf('#') < 0) {
      return text;
    }
    text = text.contains("*/") ? BLOCK_COMMENT.matcher(text).replaceAll(" ") : text;
    int data = afterData ? Math.max(text.indexOf("0x"), text.indexOf("0X")) : 0;
    Matcher comment = LAST_COMMENT.matcher(text);
    return data >= 0 && comment.find(data) ? text.substring(0, comment.start()) : text;
  }

  /** Spells out a string of C or Python, where a byte that is printable may stand as itself. */
  private static String unescape(String line) {
    int open = line.contains("\\x") ? line.indexOf("\\x") : line.length();
    int single = line.indexOf('\'');
    int twin = line.indexOf('"');
    int quote = single < 0 || (twin >= 0 && twin < single) ? twin : single;
    if (quote < 0 || quote > open) {
      return line.replace("\\x", " 0x");
    }
    StringBuilder text = new StringBuilder(line.substring(0, quote).replaceFirst("\\bb$", ""));
    int at = quote + 1;
    while (at < line.length() && line.charAt(at) != line.charAt(quote)) {
      char c = line.charAt(at++);
      if (c == '\\' && line.startsWith("x", at) && at + 3 <= line.length()) {
        text.append(" 0x").append(line, at + 1, at + 3);
        at += 3;
        continue;
      }
      if (c == '\\' && at < line.length()) {
        int known = "nrt0\\'\"".indexOf(line.charAt(at++));
        c = known < 0 ? Character.MAX_VALUE : "\n\r\t\0\\'\"".charAt(known);
      }
      text.append(" 0x").append(c < 0x80 ? Candidate.HEX.toHexDigits((byte) c) : "XX");
    }
    return text.toString();
  }
}
