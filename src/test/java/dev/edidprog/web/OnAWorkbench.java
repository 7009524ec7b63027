package dev.edidprog.web;

import com.fasterxml.jackson.databind.JsonNode;
import dev.edidprog.Http;
import dev.edidprog.bus.mock.MockBus;
import dev.edidprog.station.Benches;
import dev.edidprog.station.Listen;
import dev.edidprog.station.Station;
import java.net.InetAddress;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A station with the workbench, the job hd, and a mock in slot A. */
abstract class OnAWorkbench {
  static final String ON = "[station]\nworkbench = true\n";

  @TempDir Path home;
  final MockBus bus = new MockBus();
  Station station;
  Server server;
  Http http;

  @BeforeEach
  void open() throws Exception {
    open(ON + Benches.HD_JOB, "");
  }

  private void open(String settings, String token) throws Exception {
    station = Benches.open(home, settings, bus);
    server = new Server(station, new Listen(InetAddress.getLoopbackAddress(), 0, token, List.of()));
    http = new Http("http://127.0.0.1:" + server.port() + "/api/");
  }

  void restart(String settings, String token) throws Exception {
    close();
    open(settings, token);
  }

  @AfterEach
  void close() {
    station.close();
    server.close();
  }

  static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }

  /** The body is a format, with ' for ". Bytes among the values go in as hex. */
  HttpResponse<String> send(String method, String path, String body, Object... values) {
    Object[] texts = values.clone();
    for (int i = 0; i < texts.length; i++) {
      texts[i] = texts[i] instanceof byte[] bytes ? hex(bytes) : texts[i];
    }
    return http.send(method, path, body.replace('\'', '"').formatted(texts));
  }

  JsonNode post(String path, String body, Object... values) {
    return Http.json(send("POST", path, body, values).body());
  }
}
