package dev.edidprog.edid.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The timings that an EDID names by a bit or a short code, each as "1024x768@60". */
public final class Modes {
  /** Established timings I and II, from bit 7 of the first byte (E-EDID 1.4, table 3.18). */
  private static final String ESTABLISHED =
      """
      720x400@70 720x400@88 640x480@60 640x480@67 640x480@72 640x480@75 800x600@56 800x600@60 \
      800x600@72 800x600@75 832x624@75 1024x768i@87 1024x768@60 1024x768@70 1024x768@75 \
      1280x1024@75 1152x870@75""";

  /** Established timings III (table 3.36); "rb" is reduced blanking. */
  private static final String ESTABLISHED_III =
      """
      640x350@85 640x400@85 720x400@85 640x480@85 848x480@60 800x600@85 1024x768@85 1152x864@75 \
      1280x768@60rb 1280x768@60 1280x768@75 1280x768@85 1280x960@60 1280x960@85 1280x1024@60 \
      1280x1024@85 1360x768@60 1440x900@60rb 1440x900@60 1440x900@75 1440x900@85 1400x1050@60rb \
      1400x1050@60 1400x1050@75 1400x1050@85 1600x1200@60 1600x1200@65 1600x1200@70 1600x1200@75 \
      1600x1200@85 1680x1050@60rb 1680x1050@60 1680x1050@75 1680x1050@85 1792x1344@60 \
      1792x1344@75 1856x1392@60 1856x1392@75 1920x1200@60rb 1920x1200@60 1920x1200@75 \
      1920x1200@85 1920x1440@60 1920x1440@75""";

  private Modes() {}

  public static List<String> established(byte[] bytes) {
    return marked(ESTABLISHED, bytes, Base.ESTABLISHED_TIMINGS.first());
  }

  public static List<String> establishedIii(byte[] bytes, int at) {
    return marked(ESTABLISHED_III, bytes, at);
  }

  private static List<String> marked(String table, byte[] bytes, int at) {
    String[] names = table.split(" ", -1);
    List<String> modes = new ArrayList<>();
    for (int i = 0; i < names.length; i++) {
      if ((bytes[at + i / 8] & (0x80 >> (i % 8))) != 0) {
        modes.add(names[i]);
      }
    }
    return modes;
  }

  public static List<String> standard(byte[] bytes) {
    return standard(bytes, Base.STANDARD_TIMINGS.get(0).first(), Base.STANDARD_TIMINGS.size());
  }

  public static List<String> standard(byte[] bytes, int at, int count) {
    List<String> modes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      standard(bytes, at + 2 * i).ifPresent(modes::add);
    }
    return modes;
  }

  /** A two-byte code (3.9). "Unused" should be 01 01, but 00 00 and two spaces occur too. */
  public static Optional<String> standard(byte[] bytes, int at) {
    int first = bytes[at] & 0xFF;
    int second = bytes[at + 1] & 0xFF;
    if (first <= 1 || (first == ' ' && second == ' ')) {
      return Optional.empty();
    }
    int width = (first + 31) * 8;
    int height =
        switch (second >> 6) {
          case 0 -> Base.REVISION.read(bytes) < 3 ? width : width * 10 / 16;
          case 1 -> width * 3 / 4;
          case 2 -> width * 4 / 5;
          default -> width * 9 / 16;
        };
    return Optional.of(width + "x" + height + "@" + (60 + (second & 0x3F)));
  }

  public static List<String> cvt(byte[] bytes, int at, int count) {
    List<String> modes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      modes.addAll(cvt(bytes, at + 3 * i));
    }
    return modes;
  }

  /** A three-byte CVT code (table 3.35), once for each rate that it marks. */
  private static List<String> cvt(byte[] bytes, int at) {
    int height = (((bytes[at] & 0xFF) | ((bytes[at + 1] & 0xF0) << 4)) + 1) * 2;
    int width =
        switch ((bytes[at + 1] >> 2) & 3) {
          case 0 -> height * 4 / 3;
          case 1 -> height * 16 / 9;
          case 2 -> height * 16 / 10;
          default -> height * 15 / 9;
        };
    List<String> rates = List.of("50", "60", "75", "85", "60rb");
    List<String> modes = new ArrayList<>();
    for (int i = 0; i < rates.size(); i++) {
      if ((bytes[at + 2] & (0x10 >> i)) != 0) {
        modes.add(width / 8 * 8 + "x" + height + "@" + rates.get(i));
      }
    }
    return modes;
  }
}
