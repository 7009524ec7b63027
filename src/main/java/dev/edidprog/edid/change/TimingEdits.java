package dev.edidprog.edid.change;

import dev.edidprog.edid.Timing;
import dev.edidprog.edid.layout.BitField;
import dev.edidprog.edid.layout.Descriptor;
import dev.edidprog.edid.layout.Descriptor.Kind;
import dev.edidprog.edid.layout.Dtd;
import dev.edidprog.edid.layout.Framing;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Changes the preferred timing, the first descriptor of a base block, in place. */
final class TimingEdits {
  private static final int AT = Descriptor.FIRST;
  private static final String FORM =
      "A modeline is the clock in MHz, four horizontal and four vertical positions, and flags,"
          + " such as: 119 1680 1728 1760 1840 1050 1053 1059 1080 +hsync -vsync";

  private TimingEdits() {}

  private static Timing preferred(byte[] image) {
    if (Descriptor.at(image, AT).kind() != Kind.TIMING) {
      throw new IllegalArgumentException(
          "The first descriptor is not a timing but: " + Descriptor.at(image, AT).summary(image));
    }
    return Dtd.decode(image, AT);
  }

  static void setClock(byte[] image, long khz) {
    preferred(image);
    if (khz % 10 != 0) {
      throw new IllegalArgumentException("The pixel clock is stored in steps of 10 kHz.");
    }
    Dtd.CLOCK.write(image, AT, khz / 10);
  }

  /** Keeps the totals and takes the nearest clock. */
  static void setRefresh(byte[] image, String hertz) {
    long halves = preferred(image).halfClocksPerField();
    if (halves == 0) {
      throw new IllegalArgumentException("The preferred timing has no size. Set a modeline.");
    }
    BigDecimal stepsPerHertz = BigDecimal.valueOf(halves * 5, 5);
    long steps = steps(hertz.toLowerCase(Locale.ROOT).replace("hz", "").strip(), stepsPerHertz);
    if (steps < stepsPerHertz.doubleValue() || steps > Dtd.CLOCK.max()) {
      throw new IllegalArgumentException(
          "With this timing's totals the refresh rate must be a number from 1 to %s Hz."
              .formatted(
                  BigDecimal.valueOf(Dtd.CLOCK.max()).divide(stepsPerHertz, 2, RoundingMode.DOWN)));
    }
    Dtd.CLOCK.write(image, AT, steps);
  }

  /** A decimal number in the clock's steps of 10 kHz, or -1 for anything else. */
  private static long steps(String number, BigDecimal stepsPerUnit) {
    return number.matches("[0-9]{1,9}(\\.[0-9]{1,20})?")
        ? new BigDecimal(number)
            .multiply(stepsPerUnit)
            .setScale(0, RoundingMode.HALF_UP)
            .longValue()
        : -1;
  }

  /** Keeps the image size, the borders and stereo, and a polarity that the modeline leaves out. */
  static void setModeline(byte[] image, String modeline) {
    List<String> words = words(modeline);
    long clock = steps(words.get(0), BigDecimal.valueOf(100));
    if (clock < 1 || clock > Dtd.CLOCK.max()) {
      throw new IllegalArgumentException("The clock must be 0.01 to 655.35 MHz. " + FORM);
    }
    Descriptor first = Descriptor.at(image, AT);
    if (first.kind() == Kind.DUMMY || Framing.erased(image, AT, first.end())) {
      Arrays.fill(image, AT, first.end(), (byte) 0);
      Dtd.CLOCK.write(image, AT, clock);
      Dtd.FLAGS.write(image, AT, Dtd.DIGITAL_SEPARATE);
    }
    Timing old = preferred(image);
    int flags = flags(Dtd.FLAGS.read(image, AT), old, words.subList(9, words.size()));
    Dtd.CLOCK.write(image, AT, clock);
    Dtd.FLAGS.write(image, AT, flags);
    axis(
        image,
        List.of(Dtd.H_ACTIVE, Dtd.H_BLANK, Dtd.H_FRONT, Dtd.H_SYNC),
        words.subList(1, 5),
        old.horizontal().border(),
        1);
    axis(
        image,
        List.of(Dtd.V_ACTIVE, Dtd.V_BLANK, Dtd.V_FRONT, Dtd.V_SYNC),
        words.subList(5, 9),
        old.vertical().border(),
        (flags & Dtd.INTERLACED) != 0 ? 2 : 1);
    if (!preferred(image).usable()) {
      throw new IllegalArgumentException("No display can run " + preferred(image) + ". " + FORM);
    }
  }

  /** Without what cvt and Xorg print around the figures: comments, "Modeline" and a name. */
  private static List<String> words(String modeline) {
    String bare =
        modeline
            .toLowerCase(Locale.ROOT)
            .replaceAll("#.*|\\(.*\\)|modeline|\"[^\"]*\"\\S*|\\b[0-9]+x[0-9]\\S*", " ")
            .strip();
    List<String> words = List.of(bare.split("\\s+", -1));
    if (words.size() < 9 || !words.subList(1, 9).stream().allMatch(w -> w.matches("[0-9]{1,6}"))) {
      throw new IllegalArgumentException(FORM);
    }
    return words;
  }

  private static int flags(int stored, Timing old, List<String> words) {
    boolean horizontal = old.horizontal().positive();
    boolean vertical = old.vertical().positive();
    int flags = stored & ~Dtd.INTERLACED;
    for (String word : words) {
      switch (word) {
        case "+hsync", "-hsync" -> horizontal = word.startsWith("+");
        case "+vsync", "-vsync" -> vertical = word.startsWith("+");
        case "interlace" -> flags |= Dtd.INTERLACED;
        default ->
            throw new IllegalArgumentException(
                "After its nine numbers a modeline may have +hsync, -hsync, +vsync, -vsync and"
                    + " interlace.");
      }
    }
    if (horizontal == old.horizontal().positive() && vertical == old.vertical().positive()) {
      return flags;
    }
    return (flags & ~(Dtd.H_POSITIVE | Dtd.V_POSITIVE))
        | Dtd.DIGITAL_SEPARATE
        | (horizontal ? Dtd.H_POSITIVE : 0)
        | (vertical ? Dtd.V_POSITIVE : 0);
  }

  /** From the end of the picture, the start and end of the sync pulse, and the total. */
  private static void axis(
      byte[] image, List<BitField> fields, List<String> positions, int border, int scans) {
    int[] at = positions.stream().mapToInt(word -> Integer.parseInt(word) / scans).toArray();
    if (at[0] > at[1] || at[1] >= at[2] || at[2] > at[3]) {
      throw new IllegalArgumentException(
          "The positions " + String.join(" ", positions) + " must rise. " + FORM);
    }
    int[] values = {at[0], at[3] - at[0], at[1] - at[0] - border, at[2] - at[1]};
    for (int i = 0; i < values.length; i++) {
      BitField field = fields.get(i);
      if (values[i] < 0 || values[i] > field.max()) {
        throw new IllegalArgumentException(
            "The %s would be %d, and must be 0 to %d."
                .formatted(field.label(), values[i], field.max()));
      }
      field.write(image, AT, values[i]);
    }
  }
}
