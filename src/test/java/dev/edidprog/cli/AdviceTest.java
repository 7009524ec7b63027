package dev.edidprog.cli;

import static dev.edidprog.Samples.HD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.cli.Cli.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A remedy must be one that the owner of that bus can follow. */
class AdviceTest {
  private static final String MONITOR = "mock:name=i915 gmbus dpb";

  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "present=0, pin 4, switched on",
    "wp=silent, WP pin, service menu",
    "sda_low=1, pin 7, from the mains",
    "flip_ppm=900000, pin 10, brightness controls",
    "cut_at=3, Power off, keep the display awake"
  })
  void aPanelAndAMonitorEachGetTheirOwn(String fault, String forPanel, String forMonitor) {
    String onWires = "mock:file=" + home.resolve("panel.bin") + "," + fault;
    assertThat(new Cli(home).run("write", HD, "--bus", onWires).err()).contains(forPanel);
    assertThat(new Cli(home).run("write", HD, "--bus", MONITOR + "," + fault).err())
        .contains(forMonitor)
        .doesNotContain("pin ", "VEDID", "dtparam");
  }

  @Test
  void theQuestionNamesADisplay() {
    Cli cli = new Cli(home).onTerminal();
    assertThat(cli.run("write", HD, "--bus", MONITOR).err())
        .contains("This is a display on this computer's graphics adapter (i915 gmbus dpb)");
    assertThat(cli.run("write", HD, "--bus", "mock").err()).doesNotContain("graphics");
  }

  @Test
  void fourBytesOverAndOverAreABusFault() throws IOException {
    byte[] echo = HexFormat.of().parseHex("00ffffff".repeat(64));
    Path chip = Files.write(home.resolve("chip.bin"), echo);
    String bus = "--bus=mock:file=" + chip;
    for (String command : new String[] {"read", "doctor", "verify " + HD, "write " + HD}) {
      Result result = new Cli(home).run((Object[]) (command + " " + bus).split(" "));
      assertThat(result.exit()).as(command).isEqualTo(3);
      assertThat(result.out() + result.err()).contains("bus fault").doesNotContain("unknown data");
    }
    assertThat(chip).hasBinaryContent(echo);
    assertThat(new Cli(home).run("write", HD, bus, "--allow=foreign-contents").exit()).isZero();
  }
}
