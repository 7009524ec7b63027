package dev.edidprog.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in the package's layout, with a Java that only notes how it was called. */
class LauncherIT {
  @TempDir Path root;

  @Test
  void theArchiveIsMadeOnceForEachJarAndJavaWhateverTheClockSays() throws IOException {
    Path launcher = program("usr/bin/edidprog", Files.readString(Child.LAUNCHER));
    Path java = program("jdk/bin/java", "#!/bin/sh\necho \"$*\" >>calls\n");
    Path jar = program("usr/share/edidprog/edidprog.jar", "");
    Files.createDirectories(root.resolve("var/cache/edidprog"));
    Instant future = Instant.now().plus(Duration.ofDays(400));
    Files.setLastModifiedTime(jar, FileTime.from(future));
    Files.setLastModifiedTime(java, FileTime.from(future));
    assertThat(archivesAfterTwoStarts(launcher)).isEqualTo(1);

    Files.setLastModifiedTime(jar, FileTime.from(future.minusSeconds(60)));
    assertThat(archivesAfterTwoStarts(launcher)).isEqualTo(2);
    Files.setLastModifiedTime(java, FileTime.from(future.plusSeconds(60)));
    assertThat(archivesAfterTwoStarts(launcher)).isEqualTo(3);
  }

  private long archivesAfterTwoStarts(Path launcher) throws IOException {
    for (int i = 0; i < 2; i++) {
      new Child(root, "env", "JAVA_HOME=" + root.resolve("jdk"), launcher).done();
    }
    return Files.readAllLines(root.resolve("calls")).stream()
        .filter(call -> call.contains("-Xshare:dump"))
        .count();
  }

  private Path program(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Path file = Files.writeString(root.resolve(name), text);
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }
}
