package dev.edidprog.format.table;

import dev.edidprog.format.read.Candidate;
import dev.edidprog.format.read.FormReader;
import dev.edidprog.format.source.Line;
import dev.edidprog.format.write.Writers;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Finds the tables, one row to a byte, in a datasheet or a sheet. */
public final class TableReader implements FormReader {
  /** Without its header, a table needs so many rows to be taken for an EDID's. */
  private static final int MIN_ROWS = 32;

  /** A huge section's start is enough to choose its layout, if several tables' rows are there. */
  private static final int SAMPLE_WORDS = 30_000;

  private static final int SAMPLE_SCORE = 500;

  private static final Pattern LISTING =
      Pattern.compile("(?i)\\W*+" + String.join("\\W++", Writers.TABLE_HEADING) + "\\W*+");

  /** How well a layout explains the words. */
  private record Fit(Layout layout, RowScanner scanner, int score) {
    static Fit best(List<Word> words) {
      return Layout.candidates(words).stream()
          .map(layout -> of(words, layout))
          .max(Comparator.comparingInt(Fit::score))
          .orElseThrow();
    }

    static Fit of(List<Word> words, Layout layout) {
      RowScanner scanner = new RowScanner(words, layout);
      return new Fit(layout, scanner, TableReader.score(scanner.scan(), layout));
    }
  }

  private final Consumer<Candidate> sink;
  private Section section = new Section();
  private String sheet = "";

  public TableReader(Consumer<Candidate> sink) {
    this.sink = table -> sink.accept(table.named(sheet));
  }

  @Override
  public boolean accept(Line line) {
    if (!line.sheet().equals(sheet)) {
      finish();
      sheet = line.sheet();
    }
    if (section.add(line)) {
      finish();
    }
    return false;
  }

  /** Reads the section so far. */
  @Override
  public void finish() {
    List<Line> lines = section.lines();
    section = new Section();
    if (!lines.isEmpty()) {
      read(lines);
    }
  }

  private void read(List<Line> lines) {
    List<Word> words = Unfolder.addressesFirst(Tokenizer.of(lines));
    Fit best = Fit.best(words.subList(0, Math.min(words.size(), SAMPLE_WORDS)));
    if (words.size() > SAMPLE_WORDS && best.score < SAMPLE_SCORE) {
      best = Fit.best(words);
    }
    boolean own = lines.stream().anyMatch(line -> LISTING.matcher(line.text()).matches());
    report(Table.split(best.scanner.rescan(words), best.layout), words, best.layout, own);
  }

  /** Where there are two address columns, either alone fits too; both together fit better. */
  private static int score(List<TableRow> rows, Layout layout) {
    int steps = 0;
    int header = 0;
    for (int i = 0; i < rows.size(); i++) {
      TableRow row = rows.get(i);
      steps += Table.follows(rows, i) && !row.remark().equals(TableRow.HALF_ADDRESS) ? 1 : 0;
      int wanted = row.address() == 0 || row.address() == 7 ? 0 : 0xFF;
      if (row.address() >= 0
          && row.address() < 8
          && row.readings().stream().anyMatch(reading -> reading.value() == wanted)) {
        header |= 1 << row.address();
      }
    }
    return steps * (3 + layout.address().size()) / 4 + 2 * Integer.bitCount(header);
  }

  private void report(List<Table> tables, List<Word> words, Layout layout, boolean own) {
    Candidate waiting = null;
    for (Table table : tables) {
      if (table.rowsIn(0) == 0) {
        continue;
      }
      boolean header = Candidate.hasHeader(table.agreedDigits(), 0);
      // Some makers number an extension block from 0 again.
      boolean extension = waiting != null && !header && table.rowsIn(0) >= MIN_ROWS;
      if (!header && !extension && table.firmRows() + table.placeholders() < MIN_ROWS) {
        continue;
      }
      Candidate found = Settlement.of(table, layout, own);
      if (found.complete() && table.isScrambled(words)) {
        found = ColumnReader.refusal(found.place());
      }
      if (layout.twinned() && !layout.hexOnly()) {
        found =
            found.refused(
                found.place()
                    + ": the table gives several sets of values, from 0x00 on."
                    + " Keep the columns of one, in a copy.");
      }
      if (waiting != null && extension) {
        found = waiting.followedBy(found);
      } else if (waiting != null) {
        sink.accept(waiting);
      }
      waiting = found.lacksBlocks() ? found : null;
      if (waiting == null) {
        sink.accept(found);
      }
    }
    if (waiting != null) {
      sink.accept(waiting);
    }
  }
}
