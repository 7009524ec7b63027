package dev.edidprog.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Samples;
import dev.edidprog.cli.Cli.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MockScenariosTest extends Scenarios {
  private static final Map<String, Integer> SIZES =
      Map.of("24c01", 128, "24lcs21", 128, "24c04", 512, "eddc", 512, "24c16", 2048, "24c32", 4096);

  private String part = "24c02";
  private String faults = "";

  @Override
  void seat(byte[] contents, String settings) throws IOException {
    part = settings.startsWith("chip=") ? settings.split("[=,]")[1] : "24c02";
    faults = settings;
    Files.write(
        folder.resolve("chip.bin"), Samples.padded(contents, SIZES.getOrDefault(part, 256)));
  }

  @Override
  void heal() {
    faults = "";
  }

  @Override
  Result edidprog(Object... arguments) {
    List<Object> all = new ArrayList<>(List.of(arguments));
    all.add("--bus=mock:file=" + folder.resolve("chip.bin") + ",chip=" + part + "," + faults);
    return new Cli(folder.resolve("home")).run(all.toArray());
  }

  @Override
  byte[] chip() throws IOException {
    return Files.readAllBytes(folder.resolve("chip.bin"));
  }

  @Test
  void anSmbusOnlyAdapterIsNamed() throws IOException {
    seat(BLANK, "smbus_only=1");
    assertEnds(edidprog("write", Samples.HD), 3, "SMBus-only");
    assertThat(chip()).containsOnly(0xFF);
  }

  @Test
  void aBusThatIsNotThereComesWithHowToEnableIt() {
    Result result = new Cli(folder).run("write", Samples.HD, "--bus", "999999");
    assertEnds(result, 3, "/dev/i2c-999999", "dtparam=i2c_arm=on");
  }
}
