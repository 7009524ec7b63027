package dev.edidprog.library;

import static dev.edidprog.library.Libraries.model;
import static dev.edidprog.library.Libraries.unit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.edidprog.Archives;
import dev.edidprog.Samples;
import dev.edidprog.format.FormatException;
import dev.edidprog.format.OutputFormat;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourcesTest {
  private static final byte[] MODEL = model(1, "LP1");
  private static final Map<String, byte[]> FILES =
      new TreeMap<>(
          Map.of(
              "a/one.bin", Samples.padded(unit(MODEL, 1), 256),
              "a/two.txt", OutputFormat.HEX.render(unit(MODEL, 2)),
              "log.txt",
                  Samples.join(
                      OutputFormat.HEX.render(Samples.hd()),
                      Samples.join(
                          "\nThe other:\n".getBytes(UTF_8),
                          OutputFormat.HEX.render(Samples.twoBlocks()))),
              "damaged.bin", Samples.flip(MODEL, 60, 0),
              "empty", new byte[0],
              "README", "Dumps of the shop.".getBytes(UTF_8)));

  @TempDir private Path home;

  private List<Path> tree() throws IOException {
    try (Stream<Path> all = Files.walk(home)) {
      return all.filter(Files::isRegularFile).map(home::relativize).toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"shop", "shop.zip", "shop.tar.gz"})
  void takesInEachKindAndCountsWhatItSkips(String name) throws Exception {
    Path source = home.resolve(name);
    if (name.contains(".")) {
      Files.write(source, name.endsWith("zip") ? Archives.zip(FILES) : Archives.tarGz(FILES));
    } else {
      Files.createDirectories(source.resolve("a"));
      for (var file : FILES.entrySet()) {
        Files.write(source.resolve(file.getKey()), file.getValue());
      }
    }
    Libraries.add(home, source);
    assertThat(Libraries.add(home, source).sources())
        .as("a second add replaces the first")
        .containsExactly(new Source("shop", source.toRealPath().toString(), "", "", 6, 3, 4, 3, 3));
  }

  @Test
  void anotherSourceOfTheSameNameReplacesNothing() throws Exception {
    Libraries.of(home, MODEL);
    Library library = Libraries.add(home, Files.write(home.resolve("dumps"), Samples.hd()));
    assertThat(library.sources()).extracting(Source::name).containsExactly("dumps", "dumps-2");
  }

  @Test
  void anArchivesPathsNeverReachTheDisk() throws Exception {
    Map<String, byte[]> files = Map.of("../out.bin", MODEL, home + "/absolute.bin", MODEL);
    Libraries.add(home, Files.write(home.resolve("x.tgz"), Archives.tarGz(files)));
    assertThat(tree()).containsExactlyInAnyOrder(Path.of("x.tgz"), Path.of("library/x.edidlib"));
  }

  @Test
  void anArchiveThatIsCutOrDamagedAnywhereChangesNothing() throws Exception {
    for (byte[] whole : List.of(Archives.tarGz(FILES), Archives.zip(FILES))) {
      Path archive = Files.write(home.resolve("shop"), whole);
      Libraries.add(home, archive);
      byte[] before = Files.readAllBytes(home.resolve("library/shop.edidlib"));
      for (byte[] bad :
          List.of(
              Arrays.copyOf(whole, 40),
              Arrays.copyOf(whole, whole.length / 2),
              Arrays.copyOf(whole, whole.length - 3),
              Samples.flip(whole, 50, 1))) {
        Files.write(archive, bad);
        assertThatThrownBy(() -> Libraries.add(home, archive))
            .isInstanceOf(FormatException.class)
            .hasMessageContaining("The library is unchanged.");
        assertThat(home.resolve("library/shop.edidlib")).hasBinaryContent(before);
      }
    }
  }

  @Test
  void anArchivePastTheLimitIsRefused() throws Exception {
    var entry = new TarArchiveEntry("large");
    entry.setSize(3L << 30);
    byte[] header = new byte[512];
    entry.writeEntryHeader(header);
    Path archive = Files.write(home.resolve("large.tar"), header);
    assertThatThrownBy(() -> Libraries.add(home, archive)).hasMessageContaining("limit of 2 GiB");
  }

  @Test
  void aFileIsSharedAsWidelyAsItsFolder() throws Exception {
    Path folder = Files.createDirectory(home.resolve("library"));
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxr-x"));
    Libraries.of(home, MODEL);
    assertThat(Files.getPosixFilePermissions(folder.resolve("dumps.edidlib")))
        .isEqualTo(PosixFilePermissions.fromString("rw-rw-r--"));
  }

  @Test
  void aDownloadFollowsARedirectAndOneThatFailsChangesNothing() throws Exception {
    byte[] archive = Archives.tarGz(FILES);
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          byte[] body =
              switch (path) {
                case "/whole" -> archive;
                case "/cut" -> Arrays.copyOf(archive, archive.length / 2);
                default -> "<html>Log in</html>".getBytes(UTF_8);
              };
          exchange.getResponseHeaders().add("Location", "/whole");
          exchange.sendResponseHeaders(
              Map.of("/moved", 302, "/gone", 404).getOrDefault(path, 200), 0);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort();
      Librarian sources = new Librarian(home.resolve("library"));
      Map.of("/cut", "cut short", "/gone", "404", "/portal", "no tar archive")
          .forEach(
              (path, message) ->
                  assertThatThrownBy(() -> sources.download(url + path, files -> {}))
                      .hasMessageContainingAll(message, "unchanged"));
      assertThat(sources.store()).isEmpty();
      assertThat(tree()).isEmpty();

      sources.download(url + "/moved", files -> {});
      Source source = sources.store().get(0);
      assertThat(source.name()).isEqualTo("linuxhw");
      assertThat(source.licence()).startsWith("CC BY 4.0");
      assertThat(source.images()).isEqualTo(3);
    } finally {
      server.stop(0);
    }
  }
}
