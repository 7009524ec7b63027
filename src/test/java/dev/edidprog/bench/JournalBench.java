package dev.edidprog.bench;

import static dev.edidprog.bench.Timings.print;

import dev.edidprog.Child;
import dev.edidprog.Samples;
import dev.edidprog.Scratch;
import dev.edidprog.bus.mock.MockBus;
import dev.edidprog.edid.Edits;
import dev.edidprog.flash.Journals;
import dev.edidprog.flash.Programmer;
import dev.edidprog.station.Benches;
import dev.edidprog.station.Station;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** A write, a restore and a station run, in an empty folder and after a million runs. */
public final class JournalBench {
  private static final int ENTRIES = 1_000_000;
  private static final int DISK_RUNS = 2000;

  /**
   * Copies of a passed run (entry 1) and, one in a thousand, of an abandoned torn one (entry 2).
   * Every panel has its own serial number, and every second one came with bytes of its own.
   */
  private static final String FILL =
      """
      WITH RECURSIVE n(i) AS (SELECT 3 UNION ALL SELECT i + 1 FROM n WHERE i < %d)
      INSERT INTO entries
      SELECT i, printf('20250101-%%013d', i), iif(i %% 2, file, printf('20250101-%%013d', i)),
        time_us, bus, address, chip, size, action, 'LCD-' || i, i || '@1766000000000', before, image,
        torn, i, previous, state, seen, sent, after, iif(i %% 2, before_key, random()),
        iif(i %% 2, origin_key, random()), iif(after IS NULL, NULL, random())
      FROM n JOIN entries ON id = iif(i %% 1000, 1, 2)"""
          .formatted(ENTRIES);

  private JournalBench() {}

  public static void main(String[] args) throws Exception {
    print("== The journal, empty and with %,d entries", ENTRIES);
    try (Scratch empty = Scratch.onDisk();
        Scratch full = Scratch.onDisk()) {
      Path backups = full.path().resolve("home/backups");
      new Programmer(new MockBus(), backups).write(Edits.withSerialNumber(Samples.hd(), 7));
      new Programmer(new MockBus().unplugAtWriteCycle(9), backups).write(Samples.hd());
      Journals.execute(backups, FILL);
      List<Timings> few = measure(empty.path());
      List<Timings> many = measure(full.path());
      List<String> names = List.of("edidprog write", "edidprog restore", "a station run");
      for (int i = 0; i < names.size(); i++) {
        double ratio = many.get(i).median() / few.get(i).median();
        print("%s: empty %s; full %s = %.2f x", names.get(i), few.get(i), many.get(i), ratio);
      }
      Object[] list = {"sh", "-c", "\"$0\" backups | wc -l", Child.LAUNCHER};
      String[] lines = new String[1];
      double millis = Timings.millis(() -> lines[0] = new Child(full.path(), list).done().out());
      print("edidprog backups: %s lines in %.0f s", lines[0].strip(), millis / 1000);
    }
    disk("come alike", run -> Samples.wsxga());
    disk("each come with a serial number", run -> Edits.withSerialNumber(Samples.wsxga(), run));
  }

  private static List<Timings> measure(Path folder) throws Exception {
    Object[] write = {Child.LAUNCHER, "write", Samples.HD, "--bus", "mock:realtime=1"};
    Object[] restore = {Child.LAUNCHER, "restore", "--bus", "mock:realtime=1"};
    Timings restores = inTurn(folder, write, restore);
    new Child(folder, write).done();
    Timings writes = inTurn(folder, restore, write);
    MockBus bus = new MockBus().inRealTime();
    try (Station station = Benches.open(folder.resolve("home"), Benches.HD_JOB, bus)) {
      Timings runs =
          Timings.of(
              10,
              21,
              () -> {
                long start = System.nanoTime();
                run(station, bus.holding(new byte[0]), "");
                return (System.nanoTime() - start) / 1e6;
              });
      return List.of(writes, restores, runs);
    }
  }

  private static Timings inTurn(Path folder, Object[] first, Object[] timed) {
    return Timings.of(
        1,
        9,
        () -> {
          new Child(folder, first).done();
          return Timings.millis(() -> new Child(folder, timed).done());
        });
  }

  private static void run(Station station, MockBus seated, String label) throws Exception {
    int cycles = seated.writeCycles();
    String reason = station.run("A", null, label).ending().reason();
    if (!reason.equals("written") || seated.writeCycles() == cycles) {
      throw new IllegalStateException("the station did not write: " + reason);
    }
  }

  private static void disk(String how, IntFunction<byte[]> arrival) throws Exception {
    try (Scratch home = Scratch.onDisk()) {
      MockBus bus = new MockBus();
      try (Station station = Benches.open(home.path(), Benches.HD_JOB, bus)) {
        for (int run = 0; run < DISK_RUNS; run++) {
          run(station, bus.holding(arrival.apply(run)), "LCD-" + run);
        }
      }
      print(
          "disk a run, where panels %s: %d bytes of backups, %d of records",
          how,
          blocks(home.path().resolve("backups")) / DISK_RUNS,
          blocks(home.path().resolve("station.db")) / DISK_RUNS);
    }
  }

  /** In whole blocks of 4 KiB. */
  private static long blocks(Path path) throws Exception {
    try (Stream<Path> files = Files.walk(path)) {
      return files.mapToLong(file -> (file.toFile().length() + 4095) / 4096 * 4096).sum();
    }
  }
}
