package dev.edidprog.format.dump;

import dev.edidprog.format.read.Candidate;
import java.util.List;

/** The marks with which a diff sets the rows of two dumps among each other. */
final class Diff {
  private Diff() {}

  static boolean isOld(DumpRow row) {
    return row.line().text().startsWith("-") || row.line().text().startsWith("< ");
  }

  static boolean isNew(DumpRow row) {
    return row.line().text().startsWith("+") || row.line().text().startsWith("> ");
  }

  /** The old dump and the new; nothing, unless rows are both taken out and put in. */
  static List<Candidate> sides(List<DumpRow> rows) {
    if (rows.stream().noneMatch(Diff::isOld) || rows.stream().noneMatch(Diff::isNew)) {
      return List.of();
    }
    return List.of(
        Assembly.read(rows.stream().filter(row -> !isNew(row)).toList()).named("old"),
        Assembly.read(rows.stream().filter(row -> !isOld(row)).toList()).named("new"));
  }
}
