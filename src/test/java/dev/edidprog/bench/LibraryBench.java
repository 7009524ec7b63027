package dev.edidprog.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edidprog.Archives;
import dev.edidprog.Child;
import dev.edidprog.Samples;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * Times {@code library add} on an archive the size of the whole linuxhw collection, and then the
 * look-ups against {@code show}. All are whole processes, through the launcher.
 */
public final class LibraryBench {
  private static final String HEADER = "00 ff ff ff ff ff ff 00 ";

  private LibraryBench() {}

  public static void main(String[] args) throws IOException {
    Path half = Path.of("../shared", Archives.COLLECTION);
    if (!Files.exists(half)) {
      System.out.println("library: skipped, " + half + " is absent");
      return;
    }
    Path folder = Files.createTempDirectory("edidprog-library");
    try {
      Path archive = folder.resolve("whole.tar.gz");
      try (var tar = Archives.tar(new GZIPOutputStream(Files.newOutputStream(archive), 1 << 16))) {
        Archives.eachFile(
            half,
            (name, content) -> {
              Archives.put(tar, name, content);
              Archives.put(tar, name + "b", asAnotherModel(content));
            });
      }
      Files.write(folder.resolve("sound.bin"), Samples.hd());
      Path damaged = Path.of("../shared/field/one-byte-zeroed.hex").toAbsolutePath();
      Timings bare = time(folder, List.of("show", "sound.bin"));
      long start = System.nanoTime();
      String added = new Child(folder, Child.LAUNCHER, "library", "add", archive).done().out();
      Timings.print(
          "library add, %d MB packed: %.1f s%n  %s",
          Files.size(archive) / 1_000_000,
          (System.nanoTime() - start) / 1e9,
          added.lines().findFirst().orElseThrow());
      Timings.print("show, without a library: %s", bare);
      for (List<String> command :
          List.of(
              List.of("show", "sound.bin"),
              List.of("find", "lp156wh4"),
              List.of("find", "1920x1080"),
              List.of("find", "--like", "sound.bin"),
              List.of("repair", damaged.toString()))) {
        Timings timings = time(folder, command);
        Timings.print(
            "%s: %s, %.2f x", String.join(" ", command), timings, timings.median() / bare.median());
      }
    } finally {
      try (Stream<Path> all = Files.walk(folder)) {
        all.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  /** Moves one from a byte of the product code to the other, which keeps the checksum. */
  private static byte[] asAnotherModel(byte[] report) {
    String text = new String(report, ISO_8859_1);
    int code = text.indexOf(HEADER) + HEADER.length() + 6;
    if (!text.contains(HEADER)) {
      return report;
    }
    HexFormat hex = HexFormat.ofDelimiter(" ");
    byte[] bytes = hex.parseHex(text, code, code + 5);
    bytes[0]++;
    bytes[1]--;
    return (text.substring(0, code) + hex.formatHex(bytes) + text.substring(code + 5))
        .getBytes(ISO_8859_1);
  }

  private static Timings time(Path folder, List<String> command) {
    return Timings.of(
        2, 11, () -> Timings.millis(() -> new Child(folder, Child.LAUNCHER, command).done()));
  }
}
