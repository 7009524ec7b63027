package dev.edidprog.format.dump;

import dev.edidprog.edid.Blocks;
import dev.edidprog.format.read.Candidate;
import dev.edidprog.format.read.Context;
import dev.edidprog.format.source.Line;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the hex dumps in a text, whichever tool printed them and whatever surrounds them. */
public final class HexReader {
  /** How far a block may be from the one before it, where a title comes between them. */
  private static final int MAX_TITLE_LINES = 10;

  /** What may surround a dump of unknown data: a prompt, a ruler, a greeting. */
  private static final int MAX_OTHER_LINES = 10;

  private final Context context;
  private final Consumer<Candidate> edids;
  private final Consumer<Candidate> suspects;

  /** The lines so far that are neither blank nor comments. */
  private int index;

  private @Nullable Gathering run;

  /** Rows that may yet become a dump. Until they do, {@link #run} stays open. */
  private @Nullable Gathering sprout;

  /** An EDID whose further blocks may follow under a title of their own. */
  private @Nullable Candidate waiting;

  private @Nullable Gathering waitingRun;

  /** The longest dump without a header, in case it is all that the text holds. */
  private @Nullable Gathering other;

  /** Dumps with a header go to {@code edids}, and those only called an EDID to {@code suspects}. */
  public HexReader(Context context, Consumer<Candidate> edids, Consumer<Candidate> suspects) {
    this.context = context;
    this.edids = edids;
    this.suspects = suspects;
  }

  /** Whether the line was a full row of a dump, and so surely nothing else. */
  public boolean accept(Line line) {
    List<DumpRow> rows = DumpRow.parse(line);
    String text = line.text().stripLeading();
    if (text.isEmpty() || (rows.isEmpty() && (text.startsWith("//") || text.startsWith("/*")))) {
      return false;
    }
    index++;
    if (isBarrier(text)) {
      close();
      release();
      sprout = null;
    }
    if (sprout != null && sprout.addMark(line, index)) {
      promote();
      return true;
    }
    if (run != null && run.addMark(line, index)) {
      return true;
    }
    for (DumpRow row : rows) {
      boolean sprouting = sprout != null && sprout.takes(row, index);
      if (run != null
          && run.takes(row, index)
          && !(sprout != null && sprouting && sprout.countsFromZero())) {
        run.add(row, index);
        sprout = null;
      } else if (sprout != null && sprouting) {
        sprout.add(row, index);
      } else {
        sprout = new Gathering(row, index, context.name(), context.speaksOfEdid());
      }
      promote();
    }
    // Eight numbers may also be two or three rows of a table, side by side.
    return !rows.isEmpty() && rows.get(0).size() >= 2 * DumpRow.FULL_BYTES;
  }

  /** Whether what follows may be another display's, or code that is not compiled. */
  static boolean isBarrier(String line) {
    String text = line.stripLeading();
    return text.startsWith("[HKEY_") || text.startsWith("#if") || text.startsWith("#el");
  }

  private void promote() {
    if (sprout != null && sprout.isSubstantial()) {
      close();
      run = sprout;
      sprout = null;
      context.nameIsUsed();
    }
  }

  private void close() {
    Gathering ended = run;
    if (ended == null) {
      return;
    }
    for (Candidate read : ended.read()) {
      Candidate found = read;
      if (waiting != null
          && waitingRun != null
          && found.mayBeExtension()
          && ended.linesAfter(waitingRun) <= MAX_TITLE_LINES
          && ended.isPrintedWith(waitingRun)) {
        found = waiting.followedBy(found);
        waiting = null;
      }
      release();
      if (found.lacksBlocks()) {
        waiting = found;
        waitingRun = ended;
      } else if (found.isEdid()) {
        edids.accept(found);
      } else if (!ended.isNarrow()) {
        keepHeaderless(found, ended);
      }
    }
    run = null;
  }

  private void keepHeaderless(Candidate found, Gathering rows) {
    if (rows.isAnnounced() || hasEdidInside(found)) {
      suspects.accept(found);
    } else if (other == null || rows.lineCount() > other.lineCount()) {
      other = rows;
    }
  }

  private static boolean hasEdidInside(Candidate found) {
    return found.digits().contains("00FFFFFFFFFFFF00") && found.digits().length() > 2 * Blocks.SIZE;
  }

  private void release() {
    if (waiting != null) {
      edids.accept(waiting);
      waiting = null;
    }
  }

  /** Ends the text. Returns a dump of any other data, if the text is little else. */
  public List<Candidate> finish() {
    close();
    release();
    if (other == null || index - other.lineCount() > Math.max(MAX_OTHER_LINES, index / 2)) {
      return List.of();
    }
    return other.read();
  }
}
