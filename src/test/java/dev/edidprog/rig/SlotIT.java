package dev.edidprog.rig;

import static dev.edidprog.Samples.HD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Child;
import dev.edidprog.Samples;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** --slot with the shipped station.toml, on a chip that needs all three of its lines. */
@Tag("rig")
class SlotIT {
  private static final Path SETTINGS = Path.of("config", "station.toml").toAbsolutePath();

  private Rig rig;

  @BeforeEach
  void makeRig(@TempDir Path folder) {
    rig = new Rig(folder).set(1, "wp=silent,power_gpio=17,connect_gpio=27,wp_gpio=22");
    rig.gpio("5=1", "6=1");
  }

  private Child onSlot(String command) {
    return rig.piJava("-jar", Child.JAR, command, HD, "--slot", "A", "--config", SETTINGS);
  }

  @Test
  void aSignalLetsAWriteFinishAndThenTheLinesGoOff() {
    rig.set(1, "hz=5000");
    try (Child write = onSlot("write")) {
      Child.await(() -> rig.stats(1).get("write_cycles").asInt() > 0 || !write.isAlive());
      write.signal("TERM");
      write.exit();
      assertThat(write.out()).as(write.err()).contains("Written and verified");
    }
    assertThat(rig.dump(1)).startsWith(Samples.hd());
    assertThat(rig.gpio()).containsExactly(5, 6);
  }

  @Test
  void aReadLeavesTheChipProtectedAndASignalTurnsItsPowerOff() {
    rig.set(1, "hz=500");
    try (Child verify = onSlot("verify")) {
      Child.await(() -> rig.gpio().contains(27) || !verify.isAlive());
      assertThat(rig.gpio()).containsExactly(5, 6, 17, 27);
      verify.signal("TERM");
      assertThat(verify.exit()).isEqualTo(143);
    }
    assertThat(rig.gpio()).containsExactly(5, 6);
  }

  @Test
  void aChipThatForgetsFailsTheColdCheck() {
    rig.set(1, "forgets=1");
    Child write = onSlot("write");
    assertThat(write.exit()).isEqualTo(5);
    assertThat(write.err()).contains("gone once VEDID had been off");
    assertThat(rig.gpio()).containsExactly(5, 6);
  }

  @Test
  void overCurrentIsNamedAndNothingIsSent() {
    rig.gpio("6=0");
    Child write = onSlot("write");
    assertThat(write.exit()).isEqualTo(3);
    assertThat(write.err()).contains("Over-current", "unchanged");
    assertThat(rig.stats(1).get("transfers").asInt()).isZero();
    assertThat(rig.gpio()).containsExactly(5);
  }
}
