package dev.edidprog.format;

import static dev.edidprog.Samples.with;
import static dev.edidprog.format.Inputs.OTHER;
import static dev.edidprog.format.Inputs.PANEL;
import static dev.edidprog.format.Inputs.TWO_BLOCKS;
import static dev.edidprog.format.Inputs.dump;
import static dev.edidprog.format.Inputs.hex;
import static dev.edidprog.format.Inputs.read;
import static dev.edidprog.format.Inputs.refusal;
import static dev.edidprog.format.Inputs.rows;
import static dev.edidprog.format.Inputs.table;
import static dev.edidprog.format.Inputs.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edidprog.Needs;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that are not one row to a byte, or that reach us out of shape. */
class MakersTablesTest {
  private static final int[] FIELD_STARTS = {
    0, 8, 0x0A, 0x0C, 0x10, 0x11, 0x12, 0x14, 0x15, 0x16, 0x17, 0x18, 0x19, 0x23, 0x26, 0x36, 0x48,
    0x5A, 0x6C, 0x7E, 0x7F, 0x80
  };

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xxd-on-one-line",
        "grid-ten-wide-on-one-line",
        "plain-text-value-column-after-rows",
        "plain-text-whole-columns-per-page",
        "overview-rows-before-table",
        "field-rows-several-bytes"
      })
  void eachSampleFromTheFieldIsRead(String name) throws Exception {
    Image image = read(Files.readAllBytes(Needs.shared("field/" + name + ".txt")));
    assertThat(image.bytes()).isEqualTo(PANEL);
    assertThat(image.notes(false)).isEmpty();
  }

  /** Each page's columns one after another, as plain pdftotext has them, with its number. */
  static String columns(List<List<String>> rows, int pageRows, String gap) {
    StringBuilder text = new StringBuilder("10. EDID\n");
    for (int first = 0; first < rows.size(); first += pageRows) {
      for (int column = 0; column < rows.get(0).size(); column++) {
        text.append(gap);
        for (List<String> row : rows.subList(first, Math.min(rows.size(), first + pageRows))) {
          text.append(row.get(column)).append('\n');
        }
      }
      text.append("Page\n").append(27 + first / pageRows).append('\n');
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"afhbd", "nafhb", "nufhb", "afhd", "anbhf", "ah", "nah"})
  void columnsAreMatchedInTheirOrder(String layout) throws FormatException {
    for (byte[] edid : List.of(PANEL, OTHER, TWO_BLOCKS)) {
      List<List<String>> rows = table(edid, layout);
      if (layout.contains("f")) {
        // A description that is nothing but a byte cannot be told from a value.
        rows.forEach(
            row -> row.set(layout.indexOf('f'), row.get(layout.indexOf('f')).replace("AD", "A/D")));
      }
      for (int pageRows : new int[] {32, 45, 54, 256}) {
        for (String gap : List.of("\n", "Value\n", "")) {
          String text = columns(rows, pageRows, gap);
          assertThat(refusal(text))
              .as(pageRows + gap + edid[8] + " " + edid.length)
              .isEqualTo("(not refused)");
          assertThat(read(text).bytes()).isEqualTo(edid);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"afhbd", "afh"})
  void columnsThatDoNotMatchAreRefusedAsSuch(String layout) {
    String text = columns(table(PANEL, layout), 45, "\n");
    String lost = text.replace("\nEC\n", "\n").replace("\n11101100\n", "\n");
    assertThat(refusal(lost)).contains("column by column", "the PDF itself");
    // A page number takes the place of a value that it equals, so the checksum holds.
    String shifted = columns(table(PANEL, "ah"), 0x5A, "\n").replace("\nEC\n", "\n\n20\n\nEC\n");
    assertThat(refusal(shifted)).contains("column by column");
  }

  /** As pdftotext leaves a table with empty cells. The checksum holds in either order. */
  @Test
  void cellsThatChangedPlacesAreNotRead() {
    String text = text(table(PANEL, "ah"), "\n");
    for (String tangle :
        List.of(
            "\n15\n16\n22\n17\n78\n18\n19\n13\n0A\n0B\n",
            "\n15\n22\n16\n17\n78\n18\n13\n0A\n19\n0B\n")) {
      String tangled = text.replace("\n15\n22\n16\n13\n17\n78\n18\n0A\n19\n0B\n", tangle);
      assertThat(refusal(tangled)).as(tangle).startsWith("file: line ");
    }
  }

  @Test
  void aColumnsMisprintIsSettledAndReported() throws FormatException {
    List<List<String>> rows = table(PANEL, "ahbd");
    rows.get(0x3A).set(2, "11010000");
    Image image = read(columns(rows, 45, "\n"));
    assertThat(image.bytes()).isEqualTo(PANEL);
    assertThat(image.notes(false)).singleElement().asString().contains("0x3A", "binary says 0xD0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ahfbd", "afh", "ahf", "afhbd", "afhd"})
  void strayRowsBeforeATableDoNotChangeItsColumns(String layout) throws FormatException {
    for (String stray :
        List.of(
            "00h 8 Header 00 FF FF FF FF FF FF 00\n10h FF or FF\n11h FF or FF\n",
            "10 FF 255\n20 FF 255\n30 FF 255\n40 FF 255\n",
            "1 255 FF\n2 255 FF\n3 255 FF\n4 255 FF\n5 255 FF\n6 255 FF\n7 255 FF\n8 255 FF\n",
            "01 FF FF reg\n02 FF FF reg\n03 FF FF reg\n04 FF FF reg\n05 FF FF reg\n",
            "Gray FF 11111111 255\n".repeat(6))) {
      Image image = read(stray + "Prose.\n".repeat(40) + text(table(PANEL, layout), " "));
      assertThat(image.bytes()).isEqualTo(PANEL);
      assertThat(image.notes(false)).as(stray).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ahfbd", "ahfb", "ahfd", "afhb", "afhd", "ahbfd", "abdfh", "afhbd"})
  void everyCellThatDisagreesIsReported(String layout) throws FormatException {
    for (String delimiter : List.of(" ", "\t")) {
      List<List<String>> rows = table(TWO_BLOCKS, layout);
      int column = Math.max(layout.indexOf('b'), layout.indexOf('d'));
      for (int at = 0x81; at < 0x8B; at++) {
        rows.get(at).set(column, table(new byte[] {0x77}, layout).get(0).get(column));
      }
      Image image = read(text(rows, delimiter));
      assertThat(image.bytes()).isEqualTo(TWO_BLOCKS);
      assertThat(image.notes(false)).hasSize(10).allMatch(note -> note.contains("says 0x77"));
    }
  }

  /** One row for each field, made of its first and last address, its bytes and its size. */
  static String fields(byte[] edid, String format, String delimiter) {
    StringBuilder text = new StringBuilder("No. Item Data\n");
    for (int i = 0; i + 1 < FIELD_STARTS.length; i++) {
      int first = FIELD_STARTS[i];
      int last = FIELD_STARTS[i + 1] - 1;
      String bytes = hex(Arrays.copyOfRange(edid, first, last + 1), delimiter).toUpperCase();
      String row = format.formatted(first, last, bytes, last - first + 1);
      text.append(first == last ? row.replaceFirst("[~:-]\\w+?(?=h?\\b)", "") : row).append('\n');
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%1$02X item %3$s",
        "%02X~%02Xh Timing 1 at 60 Hz, %s",
        "0x%02X-0x%02X\titem\t%s\tnote",
        "%1$02X %3$s item",
        "%1$d item %3$s (22 cm)",
        "%1$d %1$02X item %3$s",
        "| %02X-%02X | item | %s |",
        "%1$02Xh item,\nwrapped\n%3$s",
        "\"%02X-%02X\",\"item\",\"%s\""
      })
  void aRowMayHaveAFieldsBytes(String format) throws FormatException {
    for (String delimiter : List.of(" ", ",", "\u00A0")) {
      for (byte[] edid : List.of(PANEL, OTHER)) {
        assertThat(read(fields(edid, format, delimiter)).bytes()).isEqualTo(edid);
      }
      String good = fields(PANEL, format, delimiter);
      assertThat(
              refusal(
                  good.replace(
                      "C1" + delimiter + "10" + delimiter + "00", "C1" + delimiter + "10")))
          .containsPattern("line \\d+: .*(0x36|checksum)");
      assertThat(refusal(fields(with(PANEL, 0x3A, 0x54), format, delimiter))).contains("checksum");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Some item   %02X-%02X   %s", "item\t%1$02Xh\t%3$s", "| item | %1$d | %3$s |"})
  void aFieldsNameMayComeBeforeItsAddress(String format) throws FormatException {
    assertThat(read(fields(OTHER, format, " ")).bytes()).isEqualTo(OTHER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%02X:%02X item %s",
        "%1$02X %4$d %3$s item",
        "%1$02X,item,%4$d,%3$s",
        "%1$02Xh item %3$s %4$d",
        "%1$02X-%2$02X\t%4$02X\t%3$s\titem",
        "Descriptor 1 at 60 Hz %1$02Xh %3$s",
        "[%02X:%02X] item %s",
        "%02X-%02X,%s,\"an item\nin two lines\"",
        "\"an item\nin two lines\"\t%1$02Xh\t%3$s",
        "Descriptor %4$d %1$d-%2$d %3$s"
      })
  void aRowMayHaveASizeAndItsBytesDashes(String format) throws FormatException {
    for (String delimiter : List.of(" ", "-")) {
      assertThat(read(fields(PANEL, format, delimiter)).bytes()).isEqualTo(PANEL);
      assertThat(read(fields(OTHER, format, delimiter)).bytes()).isEqualTo(OTHER);
      assertThat(refusal(fields(with(PANEL, 0x3A, 0x54), format, delimiter))).contains("checksum");
    }
  }

  @Test
  void aRowMayListItsAddresses() throws FormatException {
    String text = fields(PANEL, "%02X-%02X\t%s\titem", " ");
    text = text.replace("08-09", "08, 09").replace("0C-0F", "0C,0D,0E,0F");
    assertThat(read(text.replace("0A-0B", "0Ah & 0Bh")).bytes()).isEqualTo(PANEL);
  }

  /** To the reader of dumps, the address 80 looks like the byte of its row. */
  @Test
  void anAddressIsNotTakenForAnExtensionsByte() throws FormatException {
    String text =
        fields(TWO_BLOCKS, "| %1$02X-%2$02X | %4$d | %3$s | item |", "-")
            + "| 80 | 1 | 02 | CEA tag |\n"
            + rows(
                Arrays.copyOfRange(TWO_BLOCKS, 0x81, 0x100),
                18,
                (at, row) ->
                    "| %02X | %d | %s | more |".formatted(0x81 + at, row.length, hex(row, "-")));
    assertThat(read(text).bytes()).isEqualTo(TWO_BLOCKS);
    assertThat(refusal(text.replace("| 02 | CEA", "| 12 | CEA"))).contains("checksum");
  }

  @Test
  void aColumnOfOnePageIsNoSecondEdid() throws FormatException {
    assertThat(read(columns(table(TWO_BLOCKS, "ahb"), 128, "\n")).bytes()).isEqualTo(TWO_BLOCKS);
  }

  @Test
  void cellsThatCameOneToALineAreRefusedAsSuch() {
    assertThat(refusal(text(table(with(PANEL, 0x3A, 0x54), "afh"), "\n")))
        .contains("column by column", "the PDF itself");
    List<List<String>> fields =
        fields(PANEL, "%1$02X;item;%3$s", " ")
            .lines()
            .skip(1)
            .map(row -> List.of(row.split(";")))
            .toList();
    assertThat(refusal(columns(fields, 18, "\n"))).contains("column by column", "the PDF itself");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$1   $2   item at 60 Hz\n        $3",
        "        $2\n$1           item at 60 Hz\n        $3"
      })
  void aCellMayWrapBelowOrAroundItsAddress(String wrapped) throws FormatException {
    String text =
        fields(PANEL, "%02X-%02X   %s   item", " ")
            .replaceAll("(\\S+)   ((?:\\w\\w ){8}\\w\\w) (\\w.*)   item", wrapped);
    assertThat(read(text).bytes()).isEqualTo(PANEL);
    assertThat(refusal(text.replace("C1 10 00", "C1 10"))).containsPattern("0x36|checksum");
  }

  @Test
  void theHeaderMayWrapAroundItsAddress() throws FormatException {
    String text =
        fields(PANEL, "%02X-%02X   item   %s", ", ")
            .replaceFirst("(00-07   item)   (.{15}) (.*)", "          $2\n$1\n          $3");
    assertThat(read(text).bytes()).isEqualTo(PANEL);
  }

  @Test
  void aFieldsBytesMayWrap() throws FormatException {
    assertThat(
            read(fields(PANEL, "%1$02X item %3$s", " ").replaceAll("(item( \\w\\w){9}) ", "$1\n"))
                .bytes())
        .isEqualTo(PANEL);
  }

  @Test
  void aDescriptionsNumberDoesNotFillALostRow() {
    List<List<String>> rows = table(PANEL, "afh");
    rows.get(0x3A).set(1, "Flag 00");
    rows.remove(0x3B);
    assertThat(refusal(text(rows, " "))).contains("0x3B is missing");
  }

  @Test
  void offsetsShowTheRowsOfADumpOnOneLine() throws FormatException {
    BiFunction<Integer, byte[], String> xxd =
        (at, row) ->
            "%08x: %s  %s"
                .formatted(
                    at,
                    hex(row, "").replaceAll("....", "$0 ").strip(),
                    new String(row, ISO_8859_1).replaceAll("[^ -~]", "."));
    for (byte[] edid : List.of(PANEL, TWO_BLOCKS, with(PANEL, 0x3A, 0x54))) {
      List<String> dumps = new ArrayList<>();
      Collections.addAll(
          dumps,
          rows(edid, 16, xxd),
          dump(edid, "%02x: %s    ....?...?..F?..."),
          dump(edid, "0x%02X %S"),
          dump(edid, "[%02X] %S"),
          dump(edid, "[ 2.113] edid: %08x: %s"),
          dump(edid, "%08x  %s  |................|").replaceAll("(?m)(^000000[b-e]0.*\n)+", "*\n")
              + "%08x".formatted(edid.length),
          rows(edid, 8, (at, row) -> "%04X: %s".formatted(at, hex(row, " "))),
          rows(edid, 32, (at, row) -> "%04X: %s".formatted(at, hex(row, " "))),
          rows(edid, 10, (at, row) -> at + " | " + hex(row, " ")),
          rows(edid, 8, (at, row) -> "%04X %s".formatted(at, hex(row, " "))),
          rows(edid, 16, (at, row) -> "%X %s".formatted(at / 16, hex(row, " "))));
      for (String dump : dumps) {
        String line = "Mine is: " + dump.replace('\n', ' ') + " Thanks!";
        assertThat(read(line).bytes()).as(line).isEqualTo(edid);
      }
      assertThat(read("Code:" + dumps.get(0).replace("\n", "")).bytes()).isEqualTo(edid);
      assertThat(refusal(dumps.get(0).replaceFirst("00000050.*", "").replace('\n', ' ')))
          .contains("line 1");
    }
  }
}
