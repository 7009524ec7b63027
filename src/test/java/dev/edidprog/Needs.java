package dev.edidprog;

import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** What a test needs from outside the project. Without it the test is skipped, but never in CI. */
public final class Needs {
  private Needs() {}

  /** A file or folder of the reference material beside the checkout. */
  public static Path shared(String name) {
    Path path = Path.of("..", "shared", name).toAbsolutePath().normalize();
    return Files.exists(path) ? path : missing("../shared/" + name);
  }

  /** The program as it was last released, which scripts/build-release makes from git's history. */
  public static Path releaseJar() {
    Path jar = Path.of("target", "release", "edidprog.jar").toAbsolutePath();
    return Files.exists(jar) ? jar : missing("the release's jar (run scripts/build-release)");
  }

  /** A program on the PATH. */
  public static Path program(String name) {
    return Arrays.stream(System.getenv("PATH").split(":"))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseGet(() -> missing(name));
  }

  private static Path missing(String what) {
    if ("1".equals(System.getenv("EDIDPROG_SKIP_NOTHING"))) {
      throw new AssertionError(what + " is absent, and CI skips nothing");
    }
    System.err.println("Skipped: " + what + " is absent");
    return abort(what + " is absent");
  }
}
