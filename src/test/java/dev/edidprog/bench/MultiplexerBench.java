package dev.edidprog.bench;

import static dev.edidprog.bench.Timings.print;

import dev.edidprog.Child;
import dev.edidprog.Http;
import dev.edidprog.Scratch;
import dev.edidprog.rig.Rig;
import dev.edidprog.station.Benches;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Eight slots behind one multiplexer, on the rig, where they take turns on its one wire. */
public final class MultiplexerBench {
  private static final int SLOTS = 8;
  private static final int FIRST_BUS = 30;

  private final Rig rig;
  private final Http http;

  private MultiplexerBench(Rig rig, Http http) {
    this.rig = rig;
    this.http = http;
  }

  public static void main(String[] args) throws IOException {
    print("== Slots behind one multiplexer");
    try (Scratch scratch = Scratch.onDisk()) {
      Rig rig = new Rig(scratch.path());
      StringBuilder toml = new StringBuilder(Benches.HD_JOB);
      for (int bus = FIRST_BUS; bus < FIRST_BUS + SLOTS; bus++) {
        rig.set(bus, "behind=1");
        toml.append("[[slot]]\nname = '%d'\nbus = '%d'\n".formatted(bus, bus));
      }
      Path settings = Files.writeString(scratch.path().resolve("station.toml"), toml);
      try (Child station = rig.edidprog("serve", "--config", settings, "--listen", "127.0.0.1:0")) {
        MultiplexerBench bench = new MultiplexerBench(rig, new Http(station.url()));
        bench.flash(SLOTS, 5);
        bench.at(100_000);
        bench.at(400_000);
      }
    }
  }

  private void at(int hz) {
    IntStream.range(0, SLOTS).forEach(slot -> rig.set(FIRST_BUS + slot, "hz=" + hz));
    double one = flash(1, 30);
    double all = flash(SLOTS, 15);
    print(
        "%d kHz, 1 slot: %.0f panels a minute; %d slots: %.0f = %.2f x",
        hz / 1000, one, SLOTS, all, all / one);
  }

  /** Flashes blank panels in so many slots at once, and gives the panels a minute. */
  private double flash(int slots, int panelsEach) {
    Runnable all =
        () ->
            IntStream.range(FIRST_BUS, FIRST_BUS + slots)
                .mapToObj(
                    bus ->
                        CompletableFuture.runAsync(
                            () -> flashOn(bus, panelsEach), work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join);
    return slots * panelsEach * 60_000 / Timings.millis(all);
  }

  private void flashOn(int bus, int panels) {
    for (int panel = 0; panel < panels; panel++) {
      rig.blank(bus);
      var record = http.post("api/slots/" + bus + "/runs", "");
      if (!record.path("reason").asText().equals("written")) {
        throw new IllegalStateException(record.toString());
      }
    }
  }
}
