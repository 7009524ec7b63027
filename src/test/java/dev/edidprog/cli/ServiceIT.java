package dev.edidprog.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Child;
import dev.edidprog.Http;
import dev.edidprog.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the station owes its systemd unit. */
class ServiceIT {
  /** Binds a socket as systemd does, and prints the first message that comes. */
  private static final String MANAGER =
      "import socket; s = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM); s.bind('notify');"
          + " print(s.recv(999).decode())";

  @TempDir Path folder;

  private List<Object> serve(String listen) throws IOException {
    String settings =
        """
        station = { token = "0123456789abcdef" }
        slot = [{ name = "A", bus = "mock" }]
        job = [{ name = "hd", image = "B156XW04-V6" }]
        """;
    Path file = Files.writeString(folder.resolve("station.toml"), settings);
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    return List.of(java, "-jar", Child.JAR, "serve", "--config", file, "--listen", listen);
  }

  @Test
  void itSaysThatItIsReadyOnceItAnswers() throws IOException {
    Needs.program("systemd-notify");
    Path socket = folder.resolve("notify");
    try (Child manager = new Child(folder, Needs.program("python3"), "-c", MANAGER)) {
      Child.await(() -> Files.exists(socket));
      try (Child station =
          new Child(folder, "env", "NOTIFY_SOCKET=" + socket, serve("127.0.0.1:0"))) {
        assertThat(manager.done().out()).contains("READY=1");
        assertThat(station.out()).contains("http://");
        assertThat(new Http(station.url()).send("GET", "api/slots", "").statusCode())
            .as("it answers, and wants its token")
            .isEqualTo(401);
      }
    }
  }

  @Test
  void anAddressThatIsNotUpYetIsWorthAnotherStart() throws IOException {
    // From the range that is kept for documentation, so that no machine has it.
    try (Child station = new Child(folder, serve("203.0.113.77:8050"))) {
      assertThat(station.exit()).as(station.err()).isEqualTo(3);
      assertThat(station.err()).contains("does not have that address now");
    }
  }
}
