package dev.edidprog.web;

import static dev.edidprog.Samples.hd;
import static dev.edidprog.Samples.wsxga;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.edidprog.Http;
import dev.edidprog.edid.Edits;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.junit.jupiter.api.Test;

class UploadsTest extends OnAWorkbench {
  private static final int MIB = 1 << 20;

  private CompletableFuture<JsonNode> upload(String query, byte[] file) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(http.url() + "images" + query))
            .version(HttpClient.Version.HTTP_1_1)
            .POST(BodyPublishers.ofByteArray(file))
            .build();
    return HttpClient.newHttpClient()
        .sendAsync(request, BodyHandlers.ofString())
        .thenApply(HttpResponse::body)
        .thenApply(Http::json);
  }

  private Socket begin(String header) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
    socket.setSoTimeout(60_000);
    String head = "POST /api/images HTTP/1.1\r\nHost: localhost\r\n" + header + "\r\n\r\n";
    socket.getOutputStream().write(head.getBytes(UTF_8));
    return socket;
  }

  private static void chunk(Socket socket, int bytes) throws IOException {
    String chunk = "%x\r\n%s\r\n".formatted(bytes, "\n".repeat(bytes));
    socket.getOutputStream().write(chunk.getBytes(UTF_8));
  }

  private static String status(Socket socket) throws IOException {
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
  }

  @Test
  void aFileGivesEachOfItsEdids() {
    String two = "LVDS-1 connected\nEDID:\n%s\nDP-1 connected\nEDID:\n%s\n";
    assertThat(post("images", two, hd(), wsxga()).findValuesAsText("hex"))
        .containsExactly(hex(hd()), hex(wsxga()));
    assertThat(post("images?pick=2", two, hd(), wsxga()).at("/0/panel").asText())
        .isEqualTo("B154SW01-VB");
    assertThat(send("POST", "images?pick=3", two, hd(), wsxga()).statusCode()).isEqualTo(400);
    assertThat(post("images?name=a.txt", "words").get("error").asText())
        .startsWith("a.txt: no EDID");
    String many =
        IntStream.range(0, 201)
            .mapToObj(serial -> "EDID:\n" + hex(Edits.withSerialNumber(hd(), serial)))
            .collect(Collectors.joining("\n"));
    assertThat(post("images", many).get("error").asText()).contains("201 EDIDs");
  }

  @Test
  void aDatasheetsOpenFieldsAreNamedAndThenFilled() throws IOException {
    byte[] pdf = Datasheets.withOpenWeek(hd());
    JsonNode open = upload("", pdf).join().get(0);
    assertThat(open.get("hex").isNull()).isTrue();
    assertThat(open.get("open_fields").toString())
        .as(open.toString())
        .isEqualTo("[\"week\",\"checksum\"]");
    JsonNode filled = upload("?pick=1&fill=week%3D7", pdf).join().get(0);
    assertThat(filled.get("hex").asText()).isEqualTo(hex(Edits.with(hd(), "week", "7")));
    assertThat(filled.get("notes").toString()).contains("checks nothing");
  }

  @Test
  void aFilePastTheLimitIsRefusedUnreadOrAsItsChunksPassIt() throws IOException {
    try (Socket declared = begin("Content-Length: " + (32 * MIB + 1))) {
      chunk(declared, 1);
      assertThat(status(declared)).contains("413");
    }
    try (Socket chunked = begin("Transfer-Encoding: chunked")) {
      for (int i = 0; i < 32; i++) {
        chunk(chunked, MIB);
      }
      assertThat(post("slots/A/runs", "{}").get("outcome").asText()).isEqualTo("pass");
      chunk(chunked, 1);
      assertThat(status(chunked)).contains("413");
    }
  }

  @Test
  void aPdfThatUnpacksPastAnyHeapSpoilsNeitherARunNorTheNextFile() throws IOException {
    ByteArrayOutputStream swollen = new ByteArrayOutputStream();
    try (PDDocument pdf = new PDDocument()) {
      PDStream contents = new PDStream(pdf);
      try (OutputStream out = contents.createOutputStream(COSName.FLATE_DECODE)) {
        out.write('(');
        out.write(new byte[150 * MIB]);
      }
      pdf.addPage(new PDPage());
      pdf.getPage(0).setContents(contents);
      pdf.save(swollen);
    }
    var first = upload("", swollen.toByteArray());
    var second = upload("", ("a line of a log\n".repeat(10_000) + hex(hd())).getBytes(UTF_8));
    assertThat(post("slots/A/runs", "{}").get("outcome").asText()).isEqualTo("pass");
    assertThat(first.join().get("error").asText()).contains("unpacks to too much");
    assertThat(second.join().at("/0/hex").asText()).isEqualTo(hex(hd()));
  }
}
