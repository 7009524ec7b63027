package dev.edidprog.cli;

import static dev.edidprog.Child.LAUNCHER;
import static dev.edidprog.Samples.HD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edidprog.Child;
import dev.edidprog.Http;
import dev.edidprog.Needs;
import dev.edidprog.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What takes a real process: the launcher, pipes, signals and locks. */
class ProcessIT {
  private static final String CHIP = "mock:file=chip.bin";
  private static final String SLOW = CHIP + ",realtime=1,twr_us=150000";

  @TempDir Path folder;

  private Child edidprog(Object... arguments) {
    return new Child(folder, LAUNCHER, List.of(arguments));
  }

  private byte[] chip() throws IOException {
    return Files.readAllBytes(folder.resolve("chip.bin"));
  }

  private Child writeUnderWay() {
    Child child = edidprog("write", HD, "--bus", SLOW);
    Child.await(() -> folder.resolve("chip.bin").toFile().length() > 0 || !child.isAlive());
    return child;
  }

  @Test
  void theJarRunsAloneAndTheLauncherThroughALink() throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Child alone = new Child(folder, java, "-jar", Child.JAR, "write", HD, "--bus", CHIP).done();
    assertThat(alone.err()).isEmpty();
    Path link = Files.createSymbolicLink(folder.resolve("link"), LAUNCHER);
    assertThat(new Child(folder, link, "--version").done().out()).matches("edidprog [0-9.]+\n");
  }

  @Test
  void pipesWorkBothWays() throws IOException {
    Files.write(folder.resolve("x.bin"), Samples.hd());
    String script = "\"$0\" write - --bus mock < x.bin >&2 && \"$0\" read --bus mock | \"$1\"";
    Child child = new Child(folder, "sh", "-c", script, LAUNCHER, Needs.program("edid-decode"));
    assertThat(child.done().out()).contains("B156XW04 V6");
  }

  @Test
  void theChipsStateIsToldEvenWhenStandardOutputIsLostAndInAnyLocale() {
    String script =
        "LC_ALL=C EDIDPROG_HOME=$(printf 'jos\\303\\251') \"$0\" write \"$1\" --bus mock >/dev/full";
    Child child = new Child(folder, "sh", "-c", script + "; rm -r jos*", LAUNCHER, HD).done();
    assertThat(child.err()).contains("Written and verified", "jos\u00e9/backups");
  }

  @Test
  void aLocaleThatIsNotInstalledSpoilsNoFileName() {
    assumeTrue(Files.isDirectory(Path.of("/usr/lib/locale/C.utf8")), "needs glibc's C.UTF-8");
    String script = "LC_ALL=xx_XX.UTF-8 \"$0\" convert \"$1\" -o $(printf 'jos\\303\\251')";
    Child child = new Child(folder, "sh", "-c", script + " && rm jos*", LAUNCHER, HD);
    assertThat(child.exit()).isZero();
  }

  // SIGTERM takes the same path as Ctrl-C, and unlike SIGINT no parent shell can have masked it.
  @Test
  void aSignalDuringAWriteLetsItFinishAndSaysSo() throws IOException {
    try (Child child = writeUnderWay()) {
      child.signal("TERM");
      child.exit();
      assertThat(child.err()).contains("Interrupted. Finishing the write");
      assertThat(child.out()).contains("Written and verified");
      assertThat(chip()).startsWith(Samples.hd());
    }
  }

  @Test
  void aSignalBeforeAWriteSaysThatNothingWasWritten() throws IOException {
    try (Child child = edidprog("write", HD, "--bus", CHIP + ",realtime=1,hz=100")) {
      Child.await(() -> Files.exists(folder.resolve("chip.bin")));
      child.signal("TERM");
      assertThat(child.exit()).isEqualTo(143);
      assertThat(child.err()).contains("Nothing was written; the chip is unchanged");
      assertThat(chip()).isEmpty();
    }
  }

  @Test
  void aSignalDuringAnAddSpeaksOfTheLibrary() {
    new Child(folder, "mkfifo", "endless").done();
    try (Child child = edidprog("library", "add", "endless")) {
      Child.await(() -> child.err().contains("Reading"));
      child.signal("TERM");
      child.exit();
      assertThat(child.err()).contains("the library is unchanged").doesNotContain("chip");
    }
  }

  @Test
  void aSecondProcessIsKeptOutAndAfterASigkillTheOriginalComesBack() throws IOException {
    try (Child child = writeUnderWay()) {
      child.signal("STOP");
      Child second = edidprog("write", HD, "--bus", CHIP);
      assertThat(second.exit()).isEqualTo(3);
      assertThat(second.err()).contains("Another edidprog");
    }
    edidprog("write", HD, "--bus", CHIP).done();
    edidprog("restore", "--bus", CHIP).done();
    assertThat(chip()).hasSize(256).containsOnly(0xFF);
  }

  @Test
  void theDemonstrationServesAloneAndStopsCleanly() {
    try (Child station = edidprog("serve", "--listen", "127.0.0.1:0")) {
      assertThat(new Http(station.url()).get("api/slots")).hasSize(4);
      Child second = edidprog("serve", "--listen", "127.0.0.1:0");
      assertThat(second.exit()).isEqualTo(2);
      assertThat(second.err()).contains("Another station");
      station.signal("TERM");
      assertThat(station.exit()).isEqualTo(143);
      assertThat(station.err()).isEqualTo("The station has stopped, and its lines are off.\n");
    }
  }
}
