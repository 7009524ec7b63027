package dev.edidprog.edid.change;

import dev.edidprog.edid.Edits;
import dev.edidprog.edid.layout.Base;
import dev.edidprog.edid.layout.BitField;
import dev.edidprog.edid.layout.Descriptor.Kind;
import dev.edidprog.edid.layout.Dtd;
import dev.edidprog.edid.layout.Form;
import java.util.Locale;
import java.util.function.Consumer;

/** Changes an image in place, and leaves its checksum to the caller. */
public final class Editor {
  private Editor() {}

  public static void set(byte[] image, String field, String value) {
    String id = BitField.idOf(field);
    switch (id) {
      case "manufacturer" -> Base.MANUFACTURER.write(image, 0, vendor(value));
      case "product_code" -> set(image, Base.PRODUCT_CODE, value, 0);
      case "serial_number" -> set(image, Base.SERIAL_NUMBER, value, 0);
      case "week" -> Base.WEEK.write(image, 0, week(value));
      case "year" -> set(image, Base.YEAR, value, Form.FIRST_YEAR);
      case "name" -> TextEdits.set(image, Kind.NAME, 1, value);
      case "serial_text", "serial" -> TextEdits.set(image, Kind.SERIAL_TEXT, 1, value);
      case "text", "text_1" -> TextEdits.set(image, Kind.TEXT, 1, value);
      case "text_2" -> TextEdits.set(image, Kind.TEXT, 2, value);
      case "text_3" -> TextEdits.set(image, Kind.TEXT, 3, value);
      case "modeline" -> TimingEdits.setModeline(image, value);
      case "refresh_hz", "refresh", "refresh_rate" -> TimingEdits.setRefresh(image, value);
      case "pixel_clock_khz" ->
          TimingEdits.setClock(image, number(id, value, 10, Dtd.CLOCK.max() * 10));
      default ->
          throw new IllegalArgumentException(
              "There is no field '" + field + "' to set. The fields: " + Edits.FIELDS);
    }
  }

  public static void takeIdentity(byte[] image, byte[] original, Consumer<String> leftOut) {
    for (BitField field : Base.IDENTITY) {
      field.write(image, 0, field.readLong(original, 0));
    }
    TextEdits.copy(original, image).forEach(leftOut);
  }

  private static void set(byte[] image, BitField field, String value, int origin) {
    field.write(image, 0, number(field.id(), value, origin, origin + field.max()) - origin);
  }

  private static long number(String id, String value, long min, long max) {
    long number = parse(value);
    if (number < min || number > max) {
      throw new IllegalArgumentException(
          "%s must be a whole number from %d to %d.".formatted(id, min, max));
    }
    return number;
  }

  /** Decimal, even with leading zeros, or hex after 0x; -1 for anything else. */
  private static long parse(String value) {
    String digits = value.strip();
    if (digits.matches("0[xX]\\p{XDigit}{1,15}")) {
      return Long.parseLong(digits.substring(2), 16);
    }
    return digits.matches("[0-9]{1,18}") ? Long.parseLong(digits) : -1;
  }

  private static long week(String value) {
    long week = parse(value);
    if (week < 0 || (week > Base.LAST_WEEK && week != Base.MODEL_YEAR_WEEK)) {
      throw new IllegalArgumentException(
          "week must be from 1 to 54, or 0 for none, or 255 to make the year a model year.");
    }
    return week;
  }

  private static int vendor(String value) {
    if (!value.strip().matches("[A-Za-z]{3}")) {
      throw new IllegalArgumentException(
          "manufacturer must be three letters, A to Z, such as AUO.");
    }
    String letters = value.strip().toUpperCase(Locale.ROOT);
    return letters.chars().reduce(0, (code, letter) -> (code << 5) | (letter - '@'));
  }
}
