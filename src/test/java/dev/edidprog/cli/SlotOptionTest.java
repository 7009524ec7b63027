package dev.edidprog.cli;

import static dev.edidprog.Samples.HD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Samples;
import dev.edidprog.cli.Cli.Result;
import dev.edidprog.station.Settings;
import dev.edidprog.station.Station;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlotOptionTest {
  @TempDir Path home;
  private Path settings;

  @BeforeEach
  void writeSettings() throws IOException {
    String toml =
        """
        [[slot]]
        name = "A"
        bus = "mock:file=%s"
        chip = "24c32"
        gpio = { power = 17 }
        [[job]]
        name = "hd"
        image = "B156XW04-V6"
        """;
    settings =
        Files.writeString(home.resolve("station.toml"), toml.formatted(home.resolve("a.bin")));
  }

  private Result run(String command) {
    return new Cli(home).run((Object[]) (command + " --config " + settings).split(" "));
  }

  @Test
  void everyChipCommandTakesTheSlotsBusAndChip() {
    assertThat(run("write " + HD + " --slot A").exit()).isZero();
    assertThat(run("read --all --slot A").bytes()).hasSize(4096).startsWith(Samples.hd());
    assertThat(run("show --slot A").out()).contains("B156XW04");
    assertThat(run("doctor --slot A").out()).contains("a chip answers");
    assertThat(run("restore --slot A").exit()).isZero();
    assertThat(run("verify " + HD + " --slot A").exit()).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "read --slot B, it has A",
    "read --slot A --bus mock, in place of --bus",
    "read --slot A --chip 24c02, in place of --bus",
    "read --bus mock, --config goes with --slot"
  })
  void whatCannotBeMeantIsRefused(String command, String message) {
    Result result = run(command);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  @Test
  void aRunningStationKeepsItsFixture() throws Exception {
    try (Station station = Station.open(Settings.read(settings, home), home)) {
      Result result = run("read --slot A");
      assertThat(result.exit()).isEqualTo(3);
      assertThat(result.err()).contains("Another edidprog");
      assertThat(station.run("A", null, "").ending().reason()).isEqualTo("written");
    }
  }
}
