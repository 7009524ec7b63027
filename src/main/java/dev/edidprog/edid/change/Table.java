package dev.edidprog.edid.change;

import dev.edidprog.edid.Edid;
import dev.edidprog.edid.Setting;
import dev.edidprog.edid.layout.Base;
import dev.edidprog.edid.layout.BitField;
import dev.edidprog.edid.layout.Descriptor;
import dev.edidprog.edid.layout.Descriptor.Kind;
import dev.edidprog.edid.layout.DisplayDescriptors;
import dev.edidprog.edid.layout.Form;
import dev.edidprog.edid.layout.Parameters;
import dev.edidprog.edid.layout.Scale;
import dev.edidprog.edid.layout.Sheet;
import dev.edidprog.edid.layout.Text;
import java.util.List;
import java.util.Locale;

/** Gathers every field of a base block that can be set, in the order of {@code show --json}. */
final class Table {
  static final String TIMINGS = "detailed_timings";

  private static final String WEEKS =
      "from 1 to 54, or 0 for none, or 255 to make the year a model year";
  private static final String LETTERS = "three letters, A to Z, such as AUO";

  private final byte[] image;
  private final Edid edid;
  private final Sheet sheet;

  private Table(byte[] image) {
    this.image = image;
    this.edid = Edid.decode(image);
    this.sheet = new Sheet(image);
  }

  static List<Sheet.Row> of(byte[] image) {
    Table table = new Table(image);
    table.identity();
    table.texts();
    table.size(Base.WIDTH_CM, table.edid.widthCm());
    table.size(Base.HEIGHT_CM, table.edid.heightCm());
    List<Descriptor> timings = Descriptor.ofBase(image, Kind.TIMING);
    table
        .sheet
        .groups(TIMINGS, timings.stream().map(t -> TimingEdits.sheet(image, t.offset())).toList())
        .adopt("", Parameters.of(image))
        .groups("descriptors", DisplayDescriptors.of(image, Descriptor.ofBase(image)))
        .number(Base.EXTENSION_COUNT)
        .hex(Base.INPUT)
        .hex(Base.FEATURES);
    table.places();
    return table.sheet.rows();
  }

  private void identity() {
    sheet
        .words(Base.MANUFACTURER, edid.manufacturer(), LETTERS, Table::setManufacturer)
        .number(Base.PRODUCT_CODE)
        .number(Base.SERIAL_NUMBER)
        .row(Base.WEEK, Setting.Type.NUMBER, Base.WEEK.text(image), WEEKS, Table::setWeek)
        .number(Base.YEAR, Form.FIRST_YEAR, 1, 0)
        .version(
            BitField.of(Base.VERSION.id(), Base.REVISION.first(), 0, 8)
                .andHigh(Base.VERSION.first(), 0, 8));
  }

  private static void setManufacturer(byte[] bytes, String text) {
    if (!text.strip().matches("[A-Za-z]{3}")) {
      throw Sheet.refusal(Base.MANUFACTURER.id(), LETTERS);
    }
    String letters = text.strip().toUpperCase(Locale.ROOT);
    Base.MANUFACTURER.write(bytes, 0, letters.chars().reduce(0, (code, c) -> code * 32 + c - '@'));
  }

  private static void setWeek(byte[] bytes, String text) {
    double week = Scale.number(text).map(Number::doubleValue).orElse(-1.0);
    if (week < 0 || week % 1 != 0 || (week > Base.LAST_WEEK && week != Base.MODEL_YEAR_WEEK)) {
      throw Sheet.refusal(Base.WEEK.id(), WEEKS);
    }
    Base.WEEK.write(bytes, 0, (long) week);
  }

  private void texts() {
    String part = edid.partNumber().orElse("");
    List<String> texts = edid.texts().stream().map(String::strip).toList();
    if (texts.contains(part) && edid.name().orElse("").isBlank() && !part.isEmpty()) {
      text("part_number", Kind.TEXT, texts.lastIndexOf(part) + 1, part);
    } else {
      text("part_number", Kind.NAME, 1, part);
    }
    text(Kind.NAME.id(), Kind.NAME, 1);
    text(Kind.SERIAL_TEXT.id(), Kind.SERIAL_TEXT, 1);
    for (int ordinal = 1; ordinal <= Math.max(3, texts.size()); ordinal++) {
      text(ordinal == 1 ? "text" : "text_" + ordinal, Kind.TEXT, ordinal);
    }
  }

  /** An empty value removes a descriptor, so one that is there and says nothing shows a space. */
  private void text(String key, Kind kind, int ordinal) {
    List<Descriptor> all = Descriptor.ofBase(image, kind);
    String value = ordinal > all.size() ? "" : all.get(ordinal - 1).text(image).stripTrailing();
    text(key, kind, ordinal, value.isEmpty() && ordinal <= all.size() ? " " : value);
  }

  /** A text that is not there may go to any of the later descriptors. */
  private void text(String key, Kind kind, int ordinal, String value) {
    List<Descriptor> all = Descriptor.ofBase(image, kind);
    boolean there = ordinal <= all.size();
    int first = there ? all.get(ordinal - 1).offset() : Descriptor.FIRST + Descriptor.SIZE;
    sheet.words(
        BitField.of(key, first, 0, 8 * Descriptor.SIZE * (there ? 1 : 3)),
        value,
        Descriptor.TEXT_RULE + "; an empty value removes it",
        (bytes, text) -> TextEdits.set(bytes, kind, ordinal, text));
  }

  /** One byte alone would be an aspect ratio, so no size is zero in both. */
  private void size(BitField at, int centimetres) {
    sheet.figure(
        at,
        centimetres,
        Scale.whole(0, at.max()),
        (bytes, value) -> {
          for (BitField side : value == 0 ? List.of(Base.WIDTH_CM, Base.HEIGHT_CM) : List.of(at)) {
            side.write(bytes, 0, value);
          }
        });
  }

  /** Each descriptor by its place, whatever it holds. */
  private void places() {
    String accepts = "18 bytes in hex, or a kind such as range_limits, timing or dummy";
    int number = 1;
    for (Descriptor place : Descriptor.ofBase(image)) {
      String key = "descriptor_" + number++;
      sheet.words(
          BitField.of(key, place.offset(), 0, 8 * Descriptor.SIZE),
          Text.hex(image, place.offset(), place.end()),
          accepts,
          (bytes, text) -> {
            for (Kind kind : Kind.values()) {
              if (kind.id().equals(BitField.idOf(text))) {
                DisplayDescriptors.renew(bytes, place.offset(), kind);
                return;
              }
            }
            byte[] value =
                Text.parseHex(text)
                    .filter(given -> given.length == Descriptor.SIZE)
                    .orElseThrow(() -> Sheet.refusal(key, accepts));
            System.arraycopy(value, 0, bytes, place.offset(), Descriptor.SIZE);
          });
    }
  }
}
