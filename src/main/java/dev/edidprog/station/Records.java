package dev.edidprog.station;

import static dev.edidprog.station.store.Database.number;
import static dev.edidprog.station.store.Database.prepare;

import dev.edidprog.station.RunRecord.Ending;
import dev.edidprog.station.RunRecord.Result;
import dev.edidprog.station.StationException.Kind;
import dev.edidprog.station.settings.Serials;
import dev.edidprog.station.store.Database;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Looks up the runs that have ended. */
public final class Records {
  private static final String ENDED = "SELECT * FROM runs WHERE outcome != 'running'";

  /**
   * Which records. What is null does not narrow them.
   *
   * @param text a serial number, or any part of a label
   */
  public record Query(
      @Nullable Long after,
      @Nullable Long before,
      @Nullable Long serial,
      @Nullable String label,
      @Nullable String text,
      boolean newestFirst,
      long limit) {}

  /** Counts of runs by outcome. A restore is not counted. */
  public record Tally(long pass, long fail, long error, long interrupted) {}

  /** What is left of a job's serial numbers; {@code next} is null once it is used up. */
  public record Range(long first, long last, @Nullable Long next, long remaining) {}

  /** Where records go. */
  public interface Sink {
    void add(RunRecord record) throws IOException;
  }

  private final Database database;

  Records(Database database) {
    this.database = database;
  }

  /** Hands the records over one by one, so that their number does not matter. */
  public void each(Query query, Sink sink) throws StationException {
    StringBuilder sql = new StringBuilder(ENDED);
    List<Object> values = new ArrayList<>();
    // Whoever follows along by id must not be led past a run that has yet to end.
    String settled =
        "id > ? AND id < (SELECT coalesce(min(id), 1e18) FROM runs INDEXED BY runs_running"
            + " WHERE outcome = 'running')";
    narrow(sql, values, settled, query.after());
    narrow(sql, values, "id < ?", query.before());
    narrow(sql, values, "serial = ?", query.serial());
    narrow(sql, values, "label = ?", query.label());
    if (query.text() != null) {
      sql.append(" AND (serial = ? OR instr(lower(label), lower(?)))");
      values.addAll(List.of(query.text(), query.text()));
    }
    sql.append(query.newestFirst() ? " ORDER BY id DESC" : " ORDER BY id").append(" LIMIT ?");
    values.add(query.limit());
    read(
        connection -> {
          try (PreparedStatement statement = prepare(connection, sql.toString(), values.toArray());
              ResultSet rows = statement.executeQuery()) {
            while (rows.next()) {
              sink.add(record(rows));
            }
            return true;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static void narrow(
      StringBuilder sql, List<Object> values, String condition, @Nullable Object value) {
    if (value != null) {
      sql.append(" AND ").append(condition);
      values.add(value);
    }
  }

  public RunRecord get(long id) throws StationException {
    List<RunRecord> found = new ArrayList<>();
    each(new Query(null, id + 1, null, null, null, true, 1), found::add);
    if (found.isEmpty() || found.get(0).id() != id) {
      throw new StationException(Kind.UNKNOWN, "There is no record " + id + ".");
    }
    return found.get(0);
  }

  public RunBytes bytes(long id) throws StationException {
    String sql = "SELECT before, image, after FROM run_bytes WHERE run = ?";
    return read(
        connection -> {
          try (PreparedStatement statement = prepare(connection, sql, id);
              ResultSet row = statement.executeQuery()) {
            return row.next()
                ? new RunBytes(row.getBytes(1), row.getBytes(2), row.getBytes(3))
                : RunBytes.NONE;
          }
        });
  }

  public Tally since(Instant start) throws StationException {
    String sql =
        """
        SELECT total(outcome = 'pass'), total(outcome = 'fail'), total(outcome = 'error'),
          total(outcome = 'interrupted')
        FROM runs WHERE started_ms >= ? AND action != 'restore'""";
    return read(
        connection -> {
          try (PreparedStatement statement = prepare(connection, sql, start.toEpochMilli());
              ResultSet row = statement.executeQuery()) {
            row.next();
            return new Tally(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4));
          }
        });
  }

  Range range(Serials serials) throws StationException {
    long first = serials.first();
    long last = serials.last();
    String count = "SELECT count(*) FROM serials WHERE serial BETWEEN ? AND ?";
    return read(
        connection -> {
          OptionalLong next = Ledger.next(connection, serials);
          long given = number(connection, count, first, last).orElseThrow();
          return new Range(
              first, last, next.isPresent() ? next.getAsLong() : null, last - first + 1 - given);
        });
  }

  private static RunRecord record(ResultSet row) throws SQLException {
    Long finished = nullable(row, "finished_ms");
    return new RunRecord(
        row.getLong("id"),
        row.getString("station"),
        row.getString("slot"),
        row.getString("job"),
        row.getString("action"),
        row.getString("label"),
        nullable(row, "serial"),
        Instant.ofEpochMilli(row.getLong("started_ms")),
        finished == null ? null : Instant.ofEpochMilli(finished),
        row.getString("image_sha256"),
        new Ending(
            Result.valueOf(row.getString("outcome").toUpperCase(Locale.ROOT)),
            row.getString("reason"),
            row.getString("chip_state"),
            row.getString("message"),
            row.getString("remedy"),
            row.getString("backup")));
  }

  private static @Nullable Long nullable(ResultSet row, String column) throws SQLException {
    long value = row.getLong(column);
    return row.wasNull() ? null : value;
  }

  private <T> T read(Database.Work<T> work) throws StationException {
    try {
      return database.read(work);
    } catch (IOException e) {
      throw new StationException(e);
    }
  }
}
