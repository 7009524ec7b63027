package dev.edidprog.station;

import static dev.edidprog.Samples.padded;
import static dev.edidprog.library.Libraries.unit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edidprog.Samples;
import dev.edidprog.bus.mock.MockBus;
import dev.edidprog.edid.Edits;
import dev.edidprog.library.Entry;
import dev.edidprog.library.Libraries;
import dev.edidprog.station.RunRecord.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryJobTest {
  private static final byte[] MODEL = Libraries.model(7, "LP7");
  private static final String JOB = "[[job]]\nname = \"%s\"\nimage = \"%s\"\n%s\n";

  @TempDir private Path home;
  private final MockBus bus = new MockBus();

  private Result run(Station station, String job) throws StationException {
    return station.run("A", job, "").ending().outcome();
  }

  @Test
  void aPanelKeepsItsOwnSerialOrGetsOneOfTheRange() throws Exception {
    Entry entry = Libraries.of(home, unit(MODEL, 555)).search("LP7").get(0);
    String jobs =
        JOB.formatted("own", entry.name(), "")
            + JOB.formatted("check", entry.name(), "action = \"verify\"")
            + JOB.formatted("range", entry.name(), "serial = { first = 10, last = 20 }");
    try (Station station = Benches.open(home, jobs, bus)) {
      bus.holding(unit(Samples.hd(), 777));
      assertThat(run(station, "check")).isEqualTo(Result.FAIL);
      assertThat(run(station, "own")).isEqualTo(Result.PASS);
      assertThat(bus.contents()).isEqualTo(padded(unit(MODEL, 777), 256));
      assertThat(run(station, "check")).isEqualTo(Result.PASS);

      bus.holding(Samples.filled(256, 0xFF));
      assertThat(run(station, "own")).isEqualTo(Result.PASS);
      assertThat(Edits.serialNumber(bus.contents())).isZero();
      assertThat(run(station, "range")).isEqualTo(Result.PASS);
      assertThat(bus.contents()).isEqualTo(padded(Edits.withSerialNumber(entry.image(), 10), 256));
    }
  }

  @Test
  void anImageThatTheLibraryLacksIsASettingsError() {
    assertThatThrownBy(() -> Benches.open(home, JOB.formatted("a", "library:X", ""), bus))
        .hasMessageContainingAll("image", "library add");
  }
}
