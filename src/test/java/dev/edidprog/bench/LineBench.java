package dev.edidprog.bench;

import static dev.edidprog.bench.Timings.print;

import com.fasterxml.jackson.databind.JsonNode;
import dev.edidprog.Http;
import dev.edidprog.LineProcess;
import dev.edidprog.Postgres;
import dev.edidprog.Scratch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;

/** Stations as processes, and their PostgreSQL on the same machine. */
public final class LineBench {
  private static final int STATIONS = 16;
  private static final int WARM_UP = 25;
  private static final int RUNS = 20;

  /** A hand takes half a second to one and a half to change a panel. */
  private static final int CHANGE_MILLIS = 500;

  private static final int RECORDS = 1_000_000;

  private LineBench() {}

  /** Takes line or lookups. */
  public static void main(String[] args) throws IOException {
    try (Scratch scratch = Scratch.onDisk();
        Postgres server = new Postgres(Postgres.programs().orElseThrow())) {
      server.create("line");
      if (args[0].equals("line")) {
        runs(server, scratch.path());
      } else {
        records(server, scratch.path());
      }
    }
  }

  private static void runs(Postgres server, Path folder) throws IOException {
    print("== %d stations at once, each flashing blank panels in a real-time mock slot", STATIONS);
    List<Double> alone = new ArrayList<>();
    List<Double> onLine = new ArrayList<>();
    // In this order, a machine that drifts favours neither. The block is small, so leases count.
    for (boolean line : List.of(false, true, true, false)) {
      String table = line ? server.table("line", 20, folder) : "";
      (line ? onLine : alone).addAll(shift(folder.resolve(line ? "line" : "alone"), table));
    }
    int copied = server.sql("line", "SELECT DISTINCT serial FROM edidprog_runs").size();
    if (copied != 2 * STATIONS * (WARM_UP + RUNS)) {
      throw new IllegalStateException("the server has " + copied + " serial numbers");
    }
    Timings without = timings(alone);
    Timings with = timings(onLine);
    print("without [line]: %s%nwith [line]: %s", without, with);
    print("a run takes %+.1f%%", 100 * (with.median() / without.median() - 1));
  }

  private static Timings timings(List<Double> millis) {
    return new Timings(millis.stream().mapToDouble(Double::doubleValue).sorted().toArray());
  }

  private static List<Double> shift(Path folder, String line) throws IOException {
    List<LineProcess> stations = new ArrayList<>();
    try {
      for (int i = 0; i < STATIONS; i++) {
        stations.add(new LineProcess(folder.resolve("station-" + i), line));
        stations.get(i).http();
      }
      flash(stations, WARM_UP, 0);
      List<Double> millis = flash(stations, RUNS, CHANGE_MILLIS);
      if (!line.isEmpty()) {
        stations.forEach(LineProcess::awaitCopied);
      }
      return millis;
    } finally {
      stations.forEach(LineProcess::close);
    }
  }

  private static List<Double> flash(List<LineProcess> stations, int panels, int changeMillis) {
    List<CompletableFuture<Timings>> all = new ArrayList<>();
    for (LineProcess station : stations) {
      Http http = station.http();
      Runnable panel = () -> written(station.flash(http, "A", ""));
      SplittableRandom hand = new SplittableRandom(all.size());
      Callable<Double> changeAndFlash =
          () -> {
            LockSupport.parkNanos((long) (changeMillis * hand.nextDouble(1, 3) * 1e6));
            return Timings.millis(panel);
          };
      all.add(
          CompletableFuture.supplyAsync(
              () -> Timings.of(0, panels, changeAndFlash), work -> new Thread(work).start()));
    }
    return all.stream().flatMap(one -> Arrays.stream(one.join().sorted()).boxed()).toList();
  }

  private static void written(JsonNode record) {
    if (!record.path("reason").asText().equals("written")) {
      throw new IllegalStateException(record.toString());
    }
  }

  private static void records(Postgres server, Path folder) throws IOException {
    print("== Look-ups among %d line records, over HTTP, each for another record", RECORDS);
    try (LineProcess station = new LineProcess(folder, server.table("line", 100, folder))) {
      Http http = station.http();
      written(station.flash(http, "A", ""));
      station.awaitCopied();
      server.sql(
          "line",
          """
          INSERT INTO edidprog_runs OVERRIDING SYSTEM VALUE
          SELECT i, i / 16, 'station-' || i %% 16, slot, job, action, 'LCD-' || 1000000 + i,
            2000000 + i, started + i * interval '1 s', finished + i * interval '1 s', outcome,
            reason, chip_state, message, remedy, image_sha256, backup, before, image, after, true, i
          FROM edidprog_runs, generate_series(2, %d) i"""
              .formatted(RECORDS));
      server.sql("line", "VACUUM ANALYZE edidprog_runs"); // As autovacuum would have, by then.
      lookUp(http, 1, i -> "label=LCD-" + (1_000_000 + i));
      lookUp(http, 1, i -> "serial=" + (2_000_000 + i));
      lookUp(http, 1, i -> "order=newest&limit=51&q=LCD-" + (1_000_000 + i));
      lookUp(http, 1, i -> "order=newest&limit=51&q=" + (2_000_000 + i));
      lookUp(http, 0, i -> "order=newest&limit=51&q=none-" + i);
      lookUp(http, 51, i -> "order=newest&limit=51&before=" + i);
    }
  }

  private static void lookUp(Http http, int expected, IntFunction<String> query) {
    SplittableRandom random = new SplittableRandom(query.apply(0).hashCode());
    Runnable once =
        () -> {
          String path = "api/runs?scope=line&" + query.apply(random.nextInt(100, RECORDS));
          JsonNode found = http.get(path);
          if (!found.isArray() || found.size() != expected) {
            throw new IllegalStateException(path + " gave " + found);
          }
        };
    print("%s: %s", query.apply(123_456), Timings.of(3, 51, () -> Timings.millis(once)));
  }
}
