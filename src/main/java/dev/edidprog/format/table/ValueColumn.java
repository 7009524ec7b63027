package dev.edidprog.format.table;

import static dev.edidprog.format.table.Word.Base.HEX;

import java.util.List;

/** Tells a column of values from the lines around a word, since it may move from page to page. */
final class ValueColumn {
  private static final int NEAR_LINES = 8;

  /** More than the four rows of a serial number, which may each have a remark. */
  private static final int MIN_VALUES = 5;

  /** Extraction moves a cell by up to so many characters. */
  private static final int SLACK = 2;

  private static final int MAX_GAP = 4;
  private static final int MAX_NEAR_WORDS = 200;

  private ValueColumn() {}

  static boolean holds(List<Word> words, int at) {
    return isColumn(words.get(at), valuesNear(words, at));
  }

  /** Whether a description, which begins at {@code from}, has pushed this word past the column. */
  static boolean isPushed(List<Word> words, int at, int from) {
    List<Word> near = valuesNear(words, at);
    return isClose(words, at)
        && near.stream()
            .filter(value -> value.column() > words.get(from).column())
            .anyMatch(value -> value.column() < words.get(at).column() && isColumn(value, near));
  }

  /** Whether there is no room for an empty cell between a word and the one before it. */
  static boolean isClose(List<Word> words, int at) {
    Word word = words.get(at);
    Word before = words.get(Math.max(0, at - 1));
    return before.row() == word.row()
        && word.column() - before.column() - before.text().length() <= MAX_GAP;
  }

  private static boolean isColumn(Word word, List<Word> values) {
    return values.stream()
            .filter(other -> Math.abs(other.column() - word.column()) <= SLACK)
            .count()
        >= MIN_VALUES;
  }

  private static List<Word> valuesNear(List<Word> words, int at) {
    int line = words.get(at).row();
    return words
        .subList(Math.max(0, at - MAX_NEAR_WORDS), Math.min(words.size(), at + MAX_NEAR_WORDS))
        .stream()
        .filter(word -> Math.abs(word.row() - line) <= NEAR_LINES)
        .filter(word -> word.isFull(HEX) || word.isPlaceholder())
        .toList();
  }
}
