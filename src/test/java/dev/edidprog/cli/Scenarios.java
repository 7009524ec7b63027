package dev.edidprog.cli;

import static dev.edidprog.Samples.HD;
import static dev.edidprog.Samples.hd;
import static dev.edidprog.Samples.over;
import static dev.edidprog.Samples.padded;
import static dev.edidprog.Samples.twoBlocks;
import static dev.edidprog.Samples.with;
import static dev.edidprog.Samples.wsxga;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Samples;
import dev.edidprog.cli.Cli.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * How a write must end, case by case. The mock and the rig both run these, by the same settings.
 */
abstract class Scenarios {
  static final byte[] BLANK = new byte[0];

  @TempDir Path folder;

  /** Puts a chip on the bus. */
  abstract void seat(byte[] contents, String settings) throws IOException;

  /** Takes the faults away, and leaves the chip. */
  abstract void heal();

  /** Runs a command, with --bus added. */
  abstract Result edidprog(Object... arguments);

  abstract byte[] chip() throws IOException;

  private Result write(byte[] image, Object... more) throws IOException {
    Object[] arguments = new Object[2 + more.length];
    arguments[0] = "write";
    arguments[1] = Files.write(folder.resolve("image.bin"), image);
    System.arraycopy(more, 0, arguments, 2, more.length);
    return edidprog(arguments);
  }

  static void assertEnds(Result result, int exit, String... words) {
    assertThat(result.exit()).as(result.out() + result.err()).isEqualTo(exit);
    assertThat(result.err()).doesNotContain("Exception", "\tat ", "SLF4J");
    for (String word : words) {
      assertThat(result.err()).contains(word);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"B089AW01-V2", "B154PW04-V0", "B154SW01-V1", "B154SW01-VB", HD})
  void eachCataloguePanelGoesOntoABlankChip(String name) throws IOException {
    seat(BLANK, "");
    assertEnds(edidprog("write", name), 0);
    assertThat(chip()).isEqualTo(padded(Samples.panel(name), 256));
    assertEnds(edidprog("verify", name), 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "twr_us=14000",
        "twr_us=90000",
        "nack_ppm=40000",
        "flip_ppm=3000",
        "chip=24lcs21",
        "chip=24c01",
        "chip=m24c02",
        "chip=24lc02b"
      })
  void aDamagedHeaderIsWrittenOverAndBackedUpRightly(String settings) throws IOException {
    seat(with(wsxga(), 0, 0x50), settings);
    byte[] before = chip();
    Result result = edidprog("write", HD, "--json");
    assertEnds(result, 0);
    assertThat(chip()).isEqualTo(over(before, hd()));
    byte[] backup = Files.readAllBytes(Path.of(result.json().get("backup").asText()));
    assertThat(backup).hasSize(256).startsWith(before).endsWith(before);
  }

  @Test
  void aTwoBlockImageCostsItsPagesAndOneTestByte() throws IOException {
    seat(BLANK, "");
    Result result = write(twoBlocks(), "--json");
    assertEnds(result, 0);
    assertThat(chip()).isEqualTo(twoBlocks());
    assertThat(result.json().get("write_cycles").asInt()).isEqualTo(33);
  }

  @ParameterizedTest
  @CsvSource({"24c01, 1", "m24c02, 2", "24c04, 3", "24c16, 5", "24c32, 3"})
  void aNamedChipIsWrittenAndRestored(String part, int blocks) throws IOException {
    seat(wsxga(), "chip=" + part);
    byte[] before = chip();
    byte[] image = Samples.randomImage(new Random(1), blocks);
    assertEnds(write(image, "--chip", part), 0);
    assertThat(chip()).isEqualTo(over(before, image));
    assertEnds(edidprog("restore", "--chip", part), 0);
    assertThat(chip()).isEqualTo(before);
  }

  @Test
  void vendorDataSurvivesAndAnImageThatIsThereCostsNoCycle() throws IOException {
    byte[] before = over(Samples.noise(new Random(1), 256), wsxga());
    seat(before, "");
    assertEnds(edidprog("write", HD), 0);
    assertThat(chip()).isEqualTo(over(before, hd()));
    // A write cycle would unplug this one.
    seat(chip(), "cut_at=1");
    assertEnds(edidprog("write", HD), 0);
    assertThat(chip()).isEqualTo(over(before, hd()));
  }

  @Test
  void aBadImageIsRefused() throws IOException {
    seat(wsxga(), "");
    assertEnds(write(with(hd(), 0x7F, 0)), 4, "checksum", "--allow bad-image");
    assertEnds(write(Samples.sealed(with(hd(), 0, 1))), 4, "header");
    assertEnds(write(Samples.sealed(with(hd(), 0x7E, 1))), 4, "block count");
    assertThat(chip()).isEqualTo(padded(wsxga(), 256));
    assertEnds(write(with(hd(), 0x7F, 0), "--allow", "bad-image"), 0);
  }

  @Test
  void aMemoryModuleIsRefusedUntilThatRefusalIsLifted() throws IOException {
    seat(Samples.spd(), "");
    assertEnds(edidprog("write", HD), 4, "this is a memory module", "--allow foreign-contents");
    assertEnds(edidprog("write", HD, "--allow", "bad-image,system-bus"), 4);
    assertThat(chip()).isEqualTo(Samples.spd());
    assertEnds(edidprog("write", HD, "--allow", "foreign-contents"), 0);
    assertEnds(edidprog("restore"), 0);
    assertThat(chip()).isEqualTo(Samples.spd());
  }

  @ParameterizedTest
  @ValueSource(strings = {"24c02", "24c32"})
  void aHatIsRefusedWhicheverWidthItIsReadWith(String said) throws IOException {
    seat(Samples.hat(), "chip=24c32");
    assertEnds(edidprog("write", HD, "--chip", said), 4, "HAT");
    assertThat(chip()).isEqualTo(padded(Samples.hat(), 4096));
  }

  @ParameterizedTest
  @ValueSource(strings = {"SMBus I801 adapter at efa0", "fef04500.i2c"})
  void aSystemBusIsRefused(String name) throws IOException {
    seat(wsxga(), "name=" + name);
    assertEnds(edidprog("write", HD), 4, "--allow system-bus");
    assertThat(chip()).startsWith(wsxga());
    assertEnds(edidprog("write", HD, "--allow", "system-bus"), 0);
  }

  @ParameterizedTest
  @CsvSource({"24c01, true", "24c01, false", "24lcs21, true", "24lcs21, false"})
  void aTwoBlockImageLeavesASmallChipAsItWas(String part, boolean blank) throws IOException {
    seat(blank ? BLANK : wsxga(), "chip=" + part);
    byte[] before = chip();
    assertEnds(write(twoBlocks()), 4, "holds only 128");
    assertThat(chip()).isEqualTo(before);
    assertEnds(edidprog("write", HD), 0);
  }

  @ParameterizedTest
  @CsvSource({
    "present=0, VEDID (pin 4)",
    "claimed=1, kernel driver",
    "flip_ppm=200000, did not agree",
    "chip=24c32, --chip"
  })
  void aChipThatCannotBeReachedIsNotWritten(String settings, String remedy) throws IOException {
    seat(wsxga(), settings);
    byte[] before = chip();
    assertEnds(edidprog("write", HD), 3, remedy, "Nothing was written");
    assertEnds(edidprog("read"), 3, remedy);
    Result doctor = edidprog("doctor");
    assertThat(doctor.exit()).isEqualTo(3);
    assertThat(doctor.out()).contains("fault", remedy);
    assertThat(chip()).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({"silent, stores none", "busy, stores none", "nack, refuses the data"})
  void writeProtectionIsNamed(String kind, String how) throws IOException {
    seat(wsxga(), "wp=" + kind);
    assertEnds(edidprog("write", HD), 5, "write-protected", how, "is unchanged");
    assertThat(chip()).isEqualTo(padded(wsxga(), 256));
  }

  @Test
  void aStuckBitIsNamedWithItsOffsetAndTheOldBytesGoBack() throws IOException {
    seat(wsxga(), "stuck_at=0x36,stuck_mask=0x04");
    assertEnds(edidprog("write", HD), 5, "stuck bit", "0x36", "put back");
    assertThat(chip()).isEqualTo(padded(wsxga(), 256));
  }

  @ParameterizedTest
  @CsvSource({"24c32, 24c02", "24c02, 24c32"})
  void aBlankChipOfAnotherAddressWidthGetsTheRightRemedy(String part, String said)
      throws IOException {
    seat(BLANK, "chip=" + part);
    assertEnds(edidprog("write", HD, "--chip", said), 5, "address width", "--chip");
    assertEnds(edidprog("write", HD, "--chip", part, "--allow", "foreign-contents"), 0);
    assertThat(chip()).isEqualTo(padded(hd(), chip().length));
  }

  @Test
  void aBlankChipWithTwoAddressBytesIsTrulyUnchanged() throws IOException {
    seat(BLANK, "chip=24c32");
    assertEnds(edidprog("write", HD), 5, "is unchanged", "--chip");
    assertThat(chip()).containsOnly(0xFF);
  }

  @Test
  void aStuckBitThatNoiseHidesOnceDoesNotPass() throws IOException {
    seat(BLANK, "stuck_at=0x26,stuck_mask=0x80,stuck_hides=1");
    assertEnds(edidprog("write", HD), 5, "stuck bit", "0x26");
  }

  @Tag("segments")
  @ParameterizedTest
  @CsvSource({"3, true", "4, true", "3, false"})
  void aLongEdidIsWrittenReadAndRestoredThroughTheSegmentPointer(int blocks, boolean blank)
      throws IOException {
    seat(blank ? BLANK : Samples.randomImage(new Random(2), 4), "chip=eddc");
    byte[] before = chip();
    byte[] image = Samples.randomImage(new Random(1), blocks);
    Result written = write(image, "--json");
    assertEnds(written, 0);
    assertThat(chip()).isEqualTo(over(before, image));
    assertThat(Path.of(written.json().get("backup").asText()))
        .hasBinaryContent(Arrays.copyOf(before, blank ? image.length : 512));
    assertThat(edidprog("read").bytes()).isEqualTo(image);
    assertEnds(edidprog("verify", folder.resolve("image.bin")), 0);
    assertEnds(edidprog("restore"), 0);
    assertThat(chip()).isEqualTo(before);
  }

  @Tag("segments")
  @Test
  void blocksThatCannotBeReachedAreCalledSoAndNotDamaged() throws IOException {
    byte[] image = Samples.randomImage(new Random(1), 3);
    seat(Arrays.copyOf(image, 256), "");
    Result read = edidprog("read");
    assertEnds(read, 3, "block 2 was not reached");
    assertThat(read.err()).doesNotContain("damaged");
    assertThat(read.bytes()).isEqualTo(chip());
    assertEnds(write(image), 4, "not reached");
    assertEnds(edidprog("verify", folder.resolve("image.bin")), 3, "not reached");
    assertThat(edidprog("doctor").out())
        .contains("not reached")
        .doesNotContain("repair", "damaged");
    edidprog("repair");
    assertThat(chip()).isEqualTo(Arrays.copyOf(image, 256));
  }

  @Test
  void aChipThatIsSmallerThanItsNameIsNotTakenForABadCable() throws IOException {
    seat(wsxga(), "chip=24c02");
    assertEnds(edidprog("write", HD, "--chip", "24c04"), 3, "0x50 to 0x51", "--chip");
  }

  @Test
  void sdaHeldLowIsNamed() throws IOException {
    seat(wsxga(), "sda_low=1");
    assertEnds(edidprog("write", HD), 5, "SDA");
    assertEnds(edidprog("read"), 3, "SDA");
    heal();
    assertEnds(edidprog("restore"), 4);
    assertThat(chip()).isEqualTo(padded(wsxga(), 256));
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "true, 9", "true, 16", "false, 1", "false, 4"})
  void afterAnUnplugWritingAgainWorksAndRestoreGivesTheOriginal(boolean blank, int cycle)
      throws IOException {
    seat(blank ? BLANK : wsxga(), "cut_at=" + cycle);
    byte[] before = chip();
    assertEnds(edidprog("write", HD), 5, "unplugged", "unknown", "edidprog restore 2");
    heal();
    assertEnds(edidprog("write", HD), 0);
    assertEnds(edidprog("restore"), 0);
    assertThat(chip()).isEqualTo(before);
  }

  @Test
  void aBackupThatCannotBeSavedStopsTheWrite() throws IOException {
    seat(wsxga(), "");
    Files.writeString(Files.createDirectories(folder.resolve("home")).resolve("backups"), "a file");
    assertEnds(edidprog("write", HD), 4, "backup cannot be saved");
    assertThat(chip()).isEqualTo(padded(wsxga(), 256));
  }

  @Test
  void theDoctorSeesAMirrorAndNoiseAndWritesNothing() throws IOException {
    seat(hd(), "chip=24c01,flip_ppm=3000,cut_at=1");
    Result result = edidprog("doctor");
    assertEnds(result, 0);
    assertThat(result.out())
        .contains("exactly " + HD)
        .containsPattern("warning +mirroring")
        .containsPattern("warning +steadiness");
    assertThat(chip()).isEqualTo(hd());
  }
}
