package dev.edidprog.web;

import dev.edidprog.format.Inputs;
import dev.edidprog.format.Pdfs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Datasheets to upload. */
final class Datasheets {
  private Datasheets() {}

  /** A PDF with an image's table, in which the week and the checksum are left open. */
  static byte[] withOpenWeek(byte[] image) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Address", "Field", "Value (hex)"));
    for (List<String> row : Inputs.table(image, "afh")) {
      boolean open = List.of("10", "7F").contains(row.get(0));
      rows.add(open ? List.of(row.get(0), row.get(1), "XX") : row);
    }
    return Pdfs.save(Pdfs.print(rows, Pdfs.Habit.NONE));
  }
}
