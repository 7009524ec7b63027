package dev.edidprog.format.table;

import static dev.edidprog.format.table.Word.Base.HEX;

import java.util.List;

/** Follows the column of an aligned table's values, which may move from page to page. */
final class ValueColumn {
  /** So many values below one another make a column. */
  private static final int MIN_ROWS = 4;

  /** Serial number, week and year may leave six cells empty, one below the other. */
  private static final int MAX_EMPTY_LINES = 8;

  /** A long description pushes a value aside from this near. */
  private static final int REACH = 3;

  private final List<Word> words;
  private int offset;
  private int rows;

  ValueColumn(List<Word> words) {
    this.words = words;
  }

  /** Notes the next row's value, by how far it is from the row's address. */
  void add(int next) {
    rows = Math.abs(next - offset) <= 1 ? rows + 1 : 1;
    offset = next;
  }

  /**
   * Whether the column passes through a row, from its address to the end of a word's line, empty.
   */
  boolean isEmpty(int address, int word) {
    if (rows < MIN_ROWS) {
      return false;
    }
    int column = words.get(address).column() + offset;
    int line = words.get(word).row();
    for (int at = address; at < words.size(); at++) {
      Word other = words.get(at);
      int from = other.column() - column;
      if (other.row() > line + MAX_EMPTY_LINES
          || (other.row() <= line && from <= REACH && from + other.text().length() > -REACH)) {
        return false;
      }
      if (Math.abs(from) <= 1 && (other.isFull(HEX) || other.isPlaceholder())) {
        return true;
      }
    }
    return false;
  }
}
