package dev.edidprog.flash;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** A test's hand on a backup folder's journal. */
public final class Journals {
  private Journals() {}

  /** Dates every entry half an hour later, which is how they look once the clock is set back. */
  public static void setClockBack(Path folder) throws SQLException {
    new Backups(folder).list().close(); // An emptied file gets its table again.
    execute(folder, "UPDATE entries SET time_us = time_us + 1800000000");
  }

  public static void execute(Path folder, String sql) throws SQLException {
    try (Connection journal =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("journal.db"));
        Statement statement = journal.createStatement()) {
      statement.execute(sql);
    }
  }
}
