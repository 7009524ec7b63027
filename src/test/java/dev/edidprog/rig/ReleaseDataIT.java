package dev.edidprog.rig;

import static dev.edidprog.Samples.HD;
import static dev.edidprog.Samples.padded;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.edidprog.Child;
import dev.edidprog.Http;
import dev.edidprog.Needs;
import dev.edidprog.Samples;
import dev.edidprog.edid.Edits;
import dev.edidprog.station.Benches;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Backups and records that the jar of 1.0.0 made, restored by today's. */
@Tag("rig")
class ReleaseDataIT {
  private static final List<String> FAULTS = List.of("", "cut_at=3", "kill_at=4");
  private static final String HEALED = "present=1,cut_at=0,kill_at=0";

  @TempDir Path folder;
  private Rig rig;
  private final List<byte[]> originals = new ArrayList<>();
  private final List<byte[]> left = new ArrayList<>();

  @BeforeEach
  void makeRig() {
    rig = new Rig(folder);
  }

  private Child release(Object... arguments) {
    return rig.run(
        "java", "-XX:TieredStopAtLevel=1", "-jar", Needs.releaseJar(), List.of(arguments));
  }

  private void seatNext(String fault) {
    byte[] old = Edits.with(Samples.wsxga(), "text_2", "PANEL " + originals.size());
    originals.add(padded(old, 256));
    rig.seat(1, old, HEALED + "," + fault);
  }

  @Test
  void aCommandsBackupsFinishedOrNotAreListedAndRestored() {
    for (String fault : FAULTS) {
      seatNext(fault);
      release("write", HD, "--bus", "1").exit();
      left.add(rig.dump(1));
    }
    List<JsonNode> then =
        release("backups", "--json").done().out().lines().map(Http::json).toList();
    List<String> now = rig.edidprog("backups", "--json").done().out().lines().toList();
    assertThat(now).hasSize(FAULTS.size());
    for (int panel = 0; panel < FAULTS.size(); panel++) {
      assertThat(Http.json(now.get(panel)).properties()).containsAll(then.get(panel).properties());
      rig.seat(1, left.get(panel), HEALED);
      if (panel == 1) {
        rig.edidprog("write", HD, "--bus", "1").done();
      }
      rig.edidprog("restore", "--bus", "1").done();
      assertThat(rig.dump(1)).isEqualTo(originals.get(panel));
    }

    // A folder that has gone back to the release for a while loses nothing either.
    seatNext("");
    release("write", "B089AW01-V2", "--bus", "1").done();
    rig.edidprog("restore", "--bus", "1").done();
    assertThat(rig.dump(1)).isEqualTo(originals.get(FAULTS.size()));
  }

  @Test
  void aStationsRecordsPassedTornOrInterruptedAreRestored() throws IOException {
    Path settings = folder.resolve("station.toml");
    Files.writeString(settings, Benches.HD_JOB + "[[slot]]\nname = \"A\"\nbus = \"1\"\n");
    Object[] serve = {"serve", "--config", settings, "--listen", "127.0.0.1:0"};
    rig.set(1, "");
    try (Child station = release(serve)) {
      Http http = new Http(station.url());
      for (String fault : FAULTS) {
        seatNext(fault);
        try {
          http.post("api/slots/A/runs", "");
        } catch (UncheckedIOException killed) {
          assertThat(station.exit()).isEqualTo(137);
        }
        left.add(rig.dump(1));
      }
    }
    try (Child station = rig.edidprog(serve)) {
      Http http = new Http(station.url());
      assertThat(http.get("api/runs").findValuesAsText("outcome"))
          .containsExactly("pass", "error", "interrupted");
      for (int panel = 0; panel < FAULTS.size(); panel++) {
        rig.seat(1, left.get(panel), HEALED);
        String others = "{'run': " + (1 + (panel + 1) % FAULTS.size()) + "}";
        assertThat(http.post("api/slots/A/restore", others).get("reason").asText())
            .isEqualTo("vetoed");
        http.post("api/slots/A/restore", "{'run': " + (1 + panel) + "}");
        assertThat(rig.dump(1)).isEqualTo(originals.get(panel));
      }
    }
  }
}
