package dev.edidprog.rig;

import static dev.edidprog.Samples.HD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Child;
import dev.edidprog.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Adapters other than a Pi 4's header, and the advice that each one's owner gets. */
@Tag("rig")
class AdaptersIT {
  private Rig rig;

  @BeforeEach
  void makeRig(@TempDir Path folder) {
    rig = new Rig(folder);
  }

  private String write(int exit, String settings, String... more) {
    Child child = rig.set(1, settings).edidprog("write", HD, "--bus", "1", List.of(more));
    assertThat(child.exit()).as(child.err()).isEqualTo(exit);
    return child.err();
  }

  @Test
  void aBridgeWithShortReadsWritesAndStillShowsAWrongOffsetWidth() {
    write(0, "max_read=54");
    assertThat(write(3, "max_read=8", "--chip", "24c32")).contains("this is no 24C32");
    assertThat(rig.dump(1)).isEqualTo(Samples.padded(Samples.hd(), 256));
  }

  @Test
  void noAnswerIsExplainedForItsAdapter() {
    assertThat(write(3, "adapter=cp2112,present=0"))
        .contains("No answer", "a CP2112, a line that stays low looks the same", "short to ground")
        .doesNotContain("held");
    assertThat(write(3, "adapter=bitbang")).contains("display").doesNotContain("pin 4");
    assertThat(write(3, "adapter=designware,present=1,sda_low=1")).contains("SDA held low");
  }

  @Test
  void aMultiplexersChannelHasTheWaysOfTheBridgeThatItIsOn() {
    rig.set(7, "adapter=cp2112,present=0");
    assertThat(write(3, "adapter=cp2112,behind=7,present=0"))
        .contains("No answer")
        .doesNotContain("held");
  }

  @Test
  void noSlotMayBeOnAChannelThatFeedsAnothersMultiplexer(@TempDir Path folder) throws IOException {
    rig.set(30, "behind=1").set(40, "behind=30");
    String slots = "[[slot]]\nname = 'A'\nbus = 30\n[[slot]]\nname = 'B'\nbus = 40\n";
    Path file = Files.writeString(folder.resolve("s.toml"), slots + "[station]\nworkbench = true");
    try (Child station = rig.edidprog("serve", "--config", file, "--listen", "127.0.0.1:0")) {
      assertThat(station.exit()).isEqualTo(2);
      assertThat(station.err()).contains("one write would reach both panels");
    }
  }

  @Test
  void aGraphicsBusIsMarkedAndWrittenAsAnyOther() {
    write(0, "adapter=bitbang");
    assertThat(rig.edidprog("buses").done().out()).contains("[graphics");
  }

  @Test
  void aBareDoctorDoesNotTakeTheCamerasBusForThePanels() {
    Child doctor = rig.set(10, "name=i2c-22-mux (chan_id 1)").edidprog("doctor");
    assertThat(doctor.exit()).isEqualTo(3);
    assertThat(doctor.out()).contains("dtparam=i2c_arm=on").doesNotContain("i2c-10");
  }
}
