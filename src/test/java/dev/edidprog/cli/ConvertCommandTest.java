package dev.edidprog.cli;

import static dev.edidprog.format.Inputs.OTHER;
import static dev.edidprog.format.Inputs.PANEL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.format.Inputs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConvertCommandTest {
  @TempDir Path folder;

  private Cli cli() {
    return new Cli(folder);
  }

  @Test
  void givesRawBytesOnAPipeAndHexOnATerminal() {
    assertThat(cli().run("convert", "b156xw04 v6").bytes()).isEqualTo(PANEL);
    assertThat(cli().onTerminal().run("convert", "B156XW04-V6").out()).startsWith("00 ff ff ff");
    assertThat(cli().onTerminal().run("convert", "B156XW04-V6", "--format", "bin").exit())
        .isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.txt|00 ff ff",
        "a.ihex|:10000000",
        "a.S19|S1130000",
        "a.h|edid[128]",
        "a.dat|EDID BYTES:",
        "a.inf|MONITOR\\AUO46EC",
        "a.csv|7F,checksum,45,01000101,69"
      })
  void theExtensionChoosesTheForm(String name, String part) {
    Path file = folder.resolve(name);
    assertThat(cli().run("convert", "B156XW04-V6", "-o", file).exit()).isZero();
    assertThat(file).content().contains(part);
    assertThat(cli().run("convert", file).bytes()).isEqualTo(PANEL);
  }

  @Test
  void fillsOnlyWhatATableLeavesOpen() {
    String table =
        Inputs.dump(PANEL, "%02X %S").replace("10 01 14", "10 XX XX").replace("00 45", "00 XX");
    Cli cli = cli().withInput(table.getBytes(UTF_8));
    assertThat(cli.run("convert", "-").err()).contains("--fill week=VALUE,year=VALUE");
    for (String command : new String[] {"repair", "show", "find"}) {
      var unused = cli.run(command, "--bus", "mock", "--fill", "week=1");
      assertThat(unused.exit()).isEqualTo(2);
      assertThat(unused.err()).contains("--fill goes with an IMAGE");
    }
    var filled = cli.run("convert", "-", "--fill", "week=1,year=2010");
    assertThat(filled.bytes()).isEqualTo(PANEL);
    assertThat(filled.err()).contains("warning", "checks nothing");
    assertThat(cli.run("diff", "B156XW04-V6", "-", "--fill", "week=1,year=2010").exit()).isZero();
    assertThat(cli.run("convert", "B156XW04-V6", "--fill", "week=2").exit()).isEqualTo(2);
    var edited =
        cli.run("edit", "B156XW04-V6", "--identity-from", "-", "--fill", "week=1,year=2010");
    assertThat(edited.bytes()).isEqualTo(PANEL);
  }

  @Test
  void keepsTheRemainderOnlyWhenAsked() {
    byte[] padded = Arrays.copyOf(PANEL, 256);
    var result = cli().withInput(padded).run("convert", "-");
    assertThat(result.bytes()).isEqualTo(PANEL);
    assertThat(result.err()).contains("standard input", "padding", "dropped");
    assertThat(cli().withInput(padded).run("convert", "-", "--all").bytes()).isEqualTo(padded);
  }

  @Test
  void aRefusalLeavesTheOutputFileAlone() throws Exception {
    String two = Inputs.dump(PANEL, "%04x: %s") + Inputs.dump(OTHER, "%04x: %s");
    Cli cli = cli().withInput(two.getBytes(UTF_8));
    Path file = Files.writeString(folder.resolve("out.bin"), "old");
    assertThat(cli.run("convert", "-", "-o", file).exit()).isEqualTo(2);
    assertThat(file).hasContent("old");
    var json = cli.run("convert", "-", "-o", file, "--pick", "2", "--json").json();
    assertThat(file).hasBinaryContent(OTHER);
    assertThat(json.get("hex").asText()).isEqualTo(HexFormat.of().formatHex(OTHER));
    assertThat(json.get("bytes").asInt()).isEqualTo(128);
    assertThat(json.get("file").asText()).isEqualTo(file.toString());
  }

  @Test
  void anUnknownNameListsTheCatalogue() {
    var result = cli().run("convert", "B156");
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("'B156'", "B156XW04-V6");
  }
}
