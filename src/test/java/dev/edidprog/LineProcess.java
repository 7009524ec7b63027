package dev.edidprog;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A station as a process, with two real-time mock slots, A and B. It runs this JVM's classes. */
public final class LineProcess implements AutoCloseable {
  private static final String SETTINGS =
      """
      [station]
      name = '%s'
      listen = '127.0.0.1:0'
      [[slot]]
      name = 'A'
      bus = 'mock:realtime=1,file=A.bin'
      [[slot]]
      name = 'B'
      bus = 'mock:realtime=1,file=B.bin'
      [[job]]
      name = 'hd'
      image = 'B156XW04-V6'
      serial = { first = 1000, last = 9999999 }
      """;

  private final Path folder;
  private volatile Child child;

  /** The folder's name is the station's. {@code line} is its [line] table, or empty. */
  public LineProcess(Path folder, String line, String... javaOptions) throws IOException {
    this.folder = Files.createDirectories(folder);
    Files.writeString(folder.resolve("station.toml"), SETTINGS.formatted(name()) + line);
    start(javaOptions);
  }

  public String name() {
    return folder.getFileName().toString();
  }

  public void start(String... javaOptions) {
    String classes =
        Arrays.stream(System.getProperty("java.class.path").split(":"))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(":"));
    child =
        new Child(
            folder,
            Path.of(System.getProperty("java.home"), "bin", "java"),
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m", "-cp", classes),
            List.of(javaOptions),
            List.of("dev.edidprog.cli.Main", "serve", "--config", "station.toml"));
  }

  public Child child() {
    return child;
  }

  public Http http() {
    return new Http(child.url());
  }

  public Path chip(String slot) {
    return folder.resolve(slot + ".bin");
  }

  /** Seats a blank panel, and runs it. */
  public JsonNode flash(Http http, String slot, String label) {
    try {
      Files.deleteIfExists(chip(slot));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return http.post("api/slots/" + slot + "/runs", "{'label': '" + label + "'}");
  }

  /** Waits until the server has all of its records. */
  public void awaitCopied() {
    Http http = http();
    Child.await(
        () -> {
          JsonNode line = http.get("api/station").path("line");
          return line.path("link").asText().equals("up") && line.path("backlog").asInt() == 0;
        });
  }

  /** SIGKILL. */
  @Override
  public void close() {
    child.close();
  }
}
