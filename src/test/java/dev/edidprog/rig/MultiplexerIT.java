package dev.edidprog.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.edidprog.Child;
import dev.edidprog.Http;
import dev.edidprog.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two slots on one wire, with Pi4J driving their lines. */
@Tag("rig")
class MultiplexerIT {
  private static final String SETTINGS =
      """
      [[slot]]
      name = "A"
      bus = "30"
      gpio = { power = 17, connect = 27 }
      [[slot]]
      name = "B"
      bus = "31"
      gpio = { power = 12, connect = 13 }
      [[job]]
      name = "hd"
      image = "B156XW04-V6"
      """;

  @Test
  void aShortedPanelFailsAloneAndAChipOfZerosIsNotTakenForOne(@TempDir Path folder)
      throws IOException {
    Rig rig = new Rig(folder);
    rig.set(30, "behind=1,power_gpio=17,connect_gpio=27,hz=20000");
    rig.set(31, "behind=1,power_gpio=12,connect_gpio=13,sda_low=1");
    Path settings = Files.writeString(folder.resolve("station.toml"), SETTINGS);
    try (Child station =
        rig.piJava("-jar", Child.JAR, "serve", "--config", settings, "--listen", "127.0.0.1:0")) {
      Http http = new Http(station.url());
      for (String adapter : new String[] {"bcm2835", "designware"}) {
        String channel = "adapter=" + adapter + ",behind=1";
        rig.set(30, channel + ",image=blank").set(31, channel);
        CompletableFuture<JsonNode> healthy =
            CompletableFuture.supplyAsync(() -> http.post("api/slots/A/runs", ""));
        do {
          assertThat(http.post("api/slots/B/runs", "").get("reason").asText())
              .isEqualTo(adapter.equals("bcm2835") ? "bus-fault" : "no-answer");
        } while (!healthy.isDone());
        assertThat(healthy.join().get("reason").asText()).isEqualTo("written");
        assertThat(rig.dump(30)).isEqualTo(Samples.padded(Samples.hd(), 256));
        assertThat(rig.stats(30).get("write_cycles").asInt())
            .as("a test byte, and no page twice")
            .isEqualTo(17);
        assertThat(rig.gpio()).isEmpty();
      }

      rig.seat(31, new byte[256], "sda_low=0");
      assertThat(http.post("api/slots/B/runs", "").get("reason").asText()).isEqualTo("written");
    }
  }
}
