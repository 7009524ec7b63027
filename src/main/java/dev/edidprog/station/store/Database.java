package dev.edidprog.station.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** The station's SQLite file: its schema, one connection that writes, and others that read. */
public final class Database implements AutoCloseable {
  private static final int VERSION = 1;
  private static final int BUSY_MILLIS = 2000;

  // The bytes have a table of their own, so that a search or an export never reads past them.
  private static final List<String> SCHEMA =
      List.of(
          """
          CREATE TABLE runs (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            station TEXT NOT NULL, slot TEXT NOT NULL, job TEXT NOT NULL, action TEXT NOT NULL,
            label TEXT NOT NULL, serial INTEGER, started_ms INTEGER NOT NULL, finished_ms INTEGER,
            image_sha256 TEXT NOT NULL, outcome TEXT NOT NULL, reason TEXT NOT NULL,
            chip_state TEXT NOT NULL, message TEXT NOT NULL, remedy TEXT NOT NULL,
            backup TEXT NOT NULL)""",
          "CREATE INDEX runs_by_serial ON runs (serial)",
          "CREATE INDEX runs_by_label ON runs (label)",
          "CREATE INDEX runs_by_time ON runs (started_ms, action, outcome)",
          "CREATE INDEX runs_running ON runs (slot) WHERE outcome = 'running'",
          "CREATE TABLE run_bytes (run INTEGER PRIMARY KEY, before BLOB, image BLOB, after BLOB)",
          "CREATE TABLE serials (serial INTEGER PRIMARY KEY, run INTEGER NOT NULL)",
          "CREATE TABLE slot_jobs (slot TEXT PRIMARY KEY, configured TEXT NOT NULL, job TEXT NOT NULL)",
          "PRAGMA user_version = " + VERSION);

  public interface Work<T> {
    T on(Connection connection) throws SQLException;
  }

  private final Path file;
  private final Connection writer;

  private Database(Path file, Connection writer) {
    this.file = file;
    this.writer = writer;
  }

  public static Database open(Path file) throws IOException {
    Database database;
    try {
      SQLiteConfig config = new SQLiteConfig();
      config.setJournalMode(SQLiteConfig.JournalMode.WAL);
      config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
      database = new Database(file, connect(file, config));
    } catch (SQLException | LinkageError e) {
      throw failure(file, e);
    }
    try {
      database.write(Database::migrate);
      return database;
    } catch (IOException e) {
      database.close();
      throw e;
    }
  }

  private static Connection connect(Path file, SQLiteConfig config) throws SQLException {
    config.setBusyTimeout(BUSY_MILLIS);
    return config.createConnection("jdbc:sqlite:" + file.toUri());
  }

  private static long migrate(Connection connection) throws SQLException {
    long version = number(connection, "PRAGMA user_version").orElse(0);
    if (version > VERSION) {
      throw new SQLException("its schema, version " + version + ", is of a later edidprog");
    }
    for (String statement : version == 0 ? SCHEMA : List.<String>of()) {
      execute(connection, statement);
    }
    return VERSION;
  }

  /** One transaction, which is on disk when this returns. */
  public synchronized <T> T write(Work<T> work) throws IOException {
    try {
      if (!Files.exists(file)) {
        throw new SQLException("the file is gone, so nothing written to it would last");
      }
      execute(writer, "BEGIN IMMEDIATE");
      try {
        T result = work.on(writer);
        execute(writer, "COMMIT");
        return result;
      } catch (SQLException | RuntimeException e) {
        rollBack();
        throw e;
      }
    } catch (SQLException e) {
      throw failure(file, e);
    }
  }

  private void rollBack() {
    try {
      execute(writer, "ROLLBACK");
    } catch (SQLException alreadyDone) {
      // On a full disk or an I/O error SQLite rolls back by itself.
    }
  }

  /** Reads on a connection of its own, so that a long export holds up no slot. */
  public <T> T read(Work<T> work) throws IOException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    try (Connection connection = connect(file, config)) {
      return work.on(connection);
    } catch (SQLException e) {
      throw failure(file, e);
    }
  }

  private static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  public static int update(Connection connection, String sql, @Nullable Object... values)
      throws SQLException {
    try (PreparedStatement statement = prepare(connection, sql, values)) {
      return statement.executeUpdate();
    }
  }

  /** The first column of the first row, unless there is none or it is NULL. */
  public static OptionalLong number(Connection connection, String sql, Object... values)
      throws SQLException {
    try (PreparedStatement statement = prepare(connection, sql, values);
        ResultSet row = statement.executeQuery()) {
      return row.next() && row.getObject(1) != null
          ? OptionalLong.of(row.getLong(1))
          : OptionalLong.empty();
    }
  }

  public static PreparedStatement prepare(
      Connection connection, String sql, @Nullable Object... values) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  private static IOException failure(Path file, Throwable cause) {
    return new IOException(
        "The records in " + file + " cannot be used: " + cause.getMessage() + ".");
  }

  @Override
  public synchronized void close() {
    try {
      writer.close();
    } catch (SQLException ignored) {
      // Every transaction is on disk already.
    }
  }
}
