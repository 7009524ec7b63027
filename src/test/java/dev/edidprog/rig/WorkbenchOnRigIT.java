package dev.edidprog.rig;

import static dev.edidprog.Samples.hd;
import static dev.edidprog.Samples.padded;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.edidprog.Child;
import dev.edidprog.Http;
import dev.edidprog.Samples;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The workbench of {@code serve --bus 1}, through i2c-dev. */
@Tag("rig")
class WorkbenchOnRigIT {
  private static final String CHIP = "api/slots/A/chip";

  private Http http;

  private JsonNode write(JsonNode image, JsonNode shown) {
    String body = "{\"image\": %s, \"over\": %s}".formatted(image.get("hex"), shown.get("sha256"));
    return Http.json(http.send("PUT", CHIP, body).body());
  }

  private static String reason(JsonNode run) {
    return run.get("reason").asText();
  }

  @Test
  void aDamagedPanelIsReadRepairedWrittenAndRestored(@TempDir Path folder) {
    byte[] damaged = Samples.flip(hd(), 0x38, 2);
    Rig rig = new Rig(folder).seat(1, damaged, "wp=silent");
    try (Child station = rig.edidprog("serve", "--bus", "1", "--listen", "127.0.0.1:0")) {
      http = new Http(station.url());
      JsonNode shown = http.get(CHIP);
      JsonNode mended = http.post("api/repairs", "{'image': " + shown.get("hex") + "}");
      assertThat(reason(write(mended, shown))).isEqualTo("write-protected");
      rig.set(1, "wp=off");
      JsonNode run = write(mended, shown);
      assertThat(rig.dump(1)).isEqualTo(padded(hd(), 256));
      assertThat(reason(write(mended, shown))).as("no longer what was shown").isEqualTo("vetoed");
      http.post("api/slots/A/restore", "{'run': " + run.get("id") + "}");
      assertThat(rig.dump(1)).isEqualTo(padded(damaged, 256));

      // Zeros are shown with their doubt, since only a write tells them from a held line.
      rig.set(1, "sda_low=1");
      JsonNode zeros = http.get(CHIP);
      assertThat(zeros.at("/notes/0").asText()).contains("the read proves nothing");
      assertThat(reason(write(mended, zeros))).isEqualTo("sda-low");
      rig.seat(1, new byte[256], "sda_low=0");
      assertThat(reason(write(mended, zeros))).isEqualTo("written");

      rig.set(1, "present=0");
      assertThat(http.get(CHIP).get("error").asText()).startsWith("No answer");
    }
  }
}
