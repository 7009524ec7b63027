package dev.edidprog.station;

import static dev.edidprog.station.store.Database.number;
import static dev.edidprog.station.store.Database.update;

import dev.edidprog.station.RunRecord.Ending;
import dev.edidprog.station.settings.Serials;
import dev.edidprog.station.settings.SlotSettings;
import dev.edidprog.station.store.Database;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Writes the records and gives out serial numbers. At every moment a run's row says what is true if
 * the process dies then, so after a crash only its outcome needs changing.
 */
final class Ledger {
  private static final String INTERRUPT =
      "UPDATE runs SET outcome = 'interrupted' WHERE outcome = 'running'";

  private final Database database;

  Ledger(Database database) throws StationException {
    this.database = database;
    write(connection -> update(connection, INTERRUPT));
  }

  /** Opens a run's record, and gives its id. */
  long begin(String station, String slot, Task task, Instant started) throws StationException {
    return write(
        connection -> {
          // The slot's last run, if its ending could not be stored.
          update(connection, INTERRUPT + " AND slot = ?", slot);
          update(
              connection,
              """
              INSERT INTO runs (station, slot, job, action, label, started_ms, image_sha256, outcome,
                reason, chip_state, message, remedy, backup)
              VALUES (?, ?, ?, ?, ?, ?, ?, 'running', 'interrupted', 'unchanged',
                'The station stopped during this run, before it wrote anything.',
                'Run the panel again.', '')""",
              station,
              slot,
              task.job().name,
              task.job().action.toString(),
              task.label(),
              started.toEpochMilli(),
              task.job().sha256);
          return number(connection, "SELECT last_insert_rowid()").orElseThrow();
        });
  }

  boolean wasGiven(long serial) throws StationException {
    return write(
        connection ->
            number(connection, "SELECT 1 FROM serials WHERE serial = ?", serial).isPresent());
  }

  /**
   * Takes the range's next number and stores the old bytes, in one commit that comes before the
   * first byte is written. Empty if the range is used up.
   */
  OptionalLong commitWithSerial(long run, byte[] before, byte[] image, Serials range)
      throws StationException {
    return write(
        connection -> {
          OptionalLong next = next(connection, range);
          if (next.isPresent()) {
            long serial = next.getAsLong();
            update(connection, "INSERT INTO serials VALUES (?, ?)", serial, run);
            writing(connection, run, serial, before, range.stamp(image, serial));
          }
          return next;
        });
  }

  /** Stores the old bytes before the first byte is written. */
  void commit(long run, byte[] before, byte[] image) throws StationException {
    write(connection -> writing(connection, run, null, before, image));
  }

  private static int writing(
      Connection connection, long run, @Nullable Long serial, byte[] before, byte[] image)
      throws SQLException {
    store(connection, run, new RunBytes(before, image, null));
    return update(
        connection,
        """
        UPDATE runs SET serial = ?, chip_state = 'unknown',
          message = 'The station stopped during this run. The chip may hold a mix of old and new bytes.',
          remedy = 'Run the panel again, or restore it from this record.'
        WHERE id = ?""",
        serial,
        run);
  }

  /** Closes a record. With no serial in it, a number that the run took goes back. */
  void finish(RunRecord record, Instant finished, RunBytes bytes) throws StationException {
    Ending ending = record.ending();
    write(
        connection -> {
          if (record.serial() == null) {
            update(
                connection,
                "DELETE FROM serials WHERE serial = (SELECT serial FROM runs WHERE id = ?1) AND run = ?1",
                record.id());
          }
          store(connection, record.id(), bytes);
          return update(
              connection,
              """
              UPDATE runs SET serial = ?, finished_ms = ?, outcome = ?, reason = ?, chip_state = ?,
                message = ?, remedy = ?, backup = ?
              WHERE id = ?""",
              record.serial(),
              finished.toEpochMilli(),
              ending.outcome().toString(),
              ending.reason(),
              ending.chipState(),
              ending.message(),
              ending.remedy(),
              ending.backup(),
              record.id());
        });
  }

  private static void store(Connection connection, long run, RunBytes bytes) throws SQLException {
    update(
        connection,
        "INSERT OR REPLACE INTO run_bytes VALUES (?, ?, ?, ?)",
        run,
        bytes.before,
        bytes.image,
        bytes.after);
  }

  /** One past the highest number given; once that is the last, any that was passed over. */
  static OptionalLong next(Connection connection, Serials range) throws SQLException {
    long first = range.first();
    long last = range.last();
    String within = " FROM serials WHERE serial BETWEEN ?1 AND ?2";
    long next = number(connection, "SELECT max(serial) + 1" + within, first, last).orElse(first);
    if (next <= last) {
      return OptionalLong.of(next);
    }
    if (number(connection, "SELECT min(serial)" + within, first, last).orElseThrow() > first) {
      return OptionalLong.of(first);
    }
    String gap = " AND serial < ?2 AND serial + 1 NOT IN (SELECT serial FROM serials)";
    return number(connection, "SELECT min(serial) + 1" + within + gap, first, last);
  }

  /** Remembers an operator's choice: going back to another image at a restart would do harm. */
  void chooseJob(SlotSettings slot, String job) throws StationException {
    String sql = "INSERT OR REPLACE INTO slot_jobs VALUES (?, ?, ?)";
    write(connection -> update(connection, sql, slot.name(), slot.job(), job));
  }

  /** The operator's last choice, unless the slot's setting has changed since. */
  Optional<String> chosenJob(SlotSettings slot) throws StationException {
    String sql = "SELECT job FROM slot_jobs WHERE slot = ? AND configured = ?";
    return read(
        connection -> {
          try (PreparedStatement query =
                  Database.prepare(connection, sql, slot.name(), slot.job());
              ResultSet row = query.executeQuery()) {
            return row.next() ? Optional.of(row.getString(1)) : Optional.empty();
          }
        });
  }

  private <T> T write(Database.Work<T> work) throws StationException {
    try {
      return database.write(work);
    } catch (IOException e) {
      throw new StationException(e);
    }
  }

  private <T> T read(Database.Work<T> work) throws StationException {
    try {
      return database.read(work);
    } catch (IOException e) {
      throw new StationException(e);
    }
  }
}
