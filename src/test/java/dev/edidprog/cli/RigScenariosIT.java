package dev.edidprog.cli;

import static dev.edidprog.Samples.HD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Child;
import dev.edidprog.Samples;
import dev.edidprog.cli.Cli.Result;
import dev.edidprog.edid.Edits;
import dev.edidprog.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("rig")
class RigScenariosIT extends Scenarios {
  private Rig rig;

  @BeforeEach
  void makeRig() {
    rig = new Rig(folder).set(1, "");
  }

  @AfterEach
  void nothingWentTo0x30(TestInfo test) {
    if (test.getTags().contains("segments")) {
      return;
    }
    assertThat(rig.stats(1).get("segment_accesses").asInt()).isZero();
  }

  @Override
  void seat(byte[] contents, String settings) {
    rig.seat(1, contents, settings);
  }

  @Override
  void heal() {
    rig.set(1, "present=1,cut_at=0,kill_at=0,sda_low=0");
  }

  @Override
  Result edidprog(Object... arguments) {
    List<Object> all = new ArrayList<>(List.of(arguments));
    all.add("--bus=1");
    return result(rig.edidprog(all.toArray()));
  }

  private static Result result(Child child) {
    return new Result(child.exit(), child.bytes(), child.err());
  }

  @Override
  byte[] chip() {
    return rig.dump(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bcm2835", "designware", "bitbang"})
  void eachAdaptersNacksAreUnderstood(String adapter) {
    seat(BLANK, "nack_ppm=40000,adapter=" + adapter);
    assertEnds(edidprog("write", HD), 0);
    assertThat(chip()).startsWith(Samples.hd());
    seat(BLANK, "wp=nack");
    assertEnds(edidprog("write", HD), 5, "write-protected");
    seat(BLANK, "present=0");
    assertEnds(edidprog("write", HD), 3, "No answer");
  }

  @Test
  void anSmbusOnlyAdapterIsNamed() {
    seat(BLANK, "adapter=smbus,name=some bridge");
    assertEnds(edidprog("write", HD), 3, "SMBus-only");
  }

  @Test
  void aBusThatIsNotThereComesWithHowToEnableIt() {
    assertEnds(result(rig.edidprog("write", HD, "--bus", "7")), 3, "dtparam=i2c_arm=on");
  }

  @Test
  void noPermissionNamesTheGroup() throws IOException {
    Files.setPosixFilePermissions(rig.node(1), PosixFilePermissions.fromString("---------"));
    List<Object> command = new ArrayList<>();
    if ((int) Files.getAttribute(Path.of("/proc/self"), "unix:uid") == 0) {
      command.addAll(List.of("setpriv", "--bounding-set=-dac_override,-dac_read_search"));
    }
    command.addAll(List.of(Child.LAUNCHER, "write", HD, "--bus", "1"));
    assertEnds(result(rig.run(command.toArray())), 3, "i2c group");
  }

  @Test
  void aSecondEdidprogIsKeptOffTheBusWhateverItsDataFolder() {
    seat(BLANK, "hz=1000");
    try (Child first = rig.edidprog("write", HD, "--bus", "1")) {
      Child.await(() -> rig.stats(1).get("transfers").asInt() > 0);
      first.signal("STOP");
      Child second = rig.run("env", "EDIDPROG_HOME=other", Child.LAUNCHER, "read", "--bus", "1");
      assertEnds(result(second), 3, "Another edidprog");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 16})
  void afterASigkillWritingAgainWorksAndRestoreGivesTheOriginal(int cycle) {
    seat(BLANK, "kill_at=" + cycle);
    assertThat(edidprog("write", HD).exit()).isEqualTo(137);
    heal();
    assertEnds(edidprog("write", HD), 0);
    assertEnds(edidprog("restore"), 0);
    assertThat(chip()).containsOnly(0xFF);
  }

  @ParameterizedTest
  @CsvSource({"1, 100, 1", "3, 300, 9", "3, 600, 9"})
  void aPanelThatIsSeatedAfterAnUnplugIsLeftAlone(int cut, int millis, int serial)
      throws IOException {
    byte[] next = Samples.padded(Edits.withSerialNumber(Samples.wsxga(), serial), 256);
    String swap =
        "cut_at=%d,swap_ms=%d,next=%s"
            .formatted(cut, millis, Files.write(folder.resolve("next"), next));
    seat(Edits.withSerialNumber(Samples.wsxga(), 1), swap);
    assertEnds(edidprog("write", HD), 5, "the panel changed");
    assertThat(chip()).isEqualTo(next);
  }

  @Tag("segments")
  @ParameterizedTest
  @ValueSource(strings = {"chip=34c02", "chip=eddc,adapter=designware"})
  void aPointerThatIsIgnoredOrOutOfReachIsNeverWrittenThrough(String settings) throws IOException {
    byte[] image = Samples.randomImage(new Random(1), 3);
    Path file = Files.write(folder.resolve("long.bin"), image);
    seat(Arrays.copyOf(image, 256), settings);
    assertEnds(edidprog("read"), 3, "not reached");
    assertEnds(edidprog("write", file), 4, "not reached");
    seat(BLANK, "");
    assertEnds(edidprog("write", file), 4);
    assertThat(chip()).containsOnly(0xFF);
    assertEnds(edidprog("write", HD), 0);
  }

  @Test
  void aPanelThatIsCarriedToAnotherBusGetsNoOtherPanelsBackup() {
    seat(Samples.wsxga(), "");
    rig.seat(3, BLANK, "").edidprog("write", HD, "--bus", "3").done();
    assertEnds(edidprog("write", HD), 0);
    seat(rig.dump(3), "");
    assertEnds(edidprog("restore"), 4, "by name");
  }

  @Test
  void busesAreListedWithoutATransfer() {
    rig.set(3, "adapter=smbus");
    assertThat(rig.edidprog("buses").done().out().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("/dev/i2c-1", "bcm2835").doesNotContain("system"),
            line -> assertThat(line).contains("/dev/i2c-3", "system bus"));
    assertThat(rig.edidprog("doctor").done().out()).contains("/dev/i2c-1", "driver loads");
    assertThat(rig.stats(1).get("transfers").asInt()).isZero();
  }

  @Test
  void pi4jOffAPiSaysWhichDriverToUse() {
    assertEnds(edidprog("read", "--driver", "pi4j"), 3, "--driver i2c-dev");
  }
}
