package dev.edidprog.edid.decode;

import dev.edidprog.edid.layout.Base;
import dev.edidprog.edid.layout.BitField;
import dev.edidprog.edid.layout.Descriptor;
import dev.edidprog.edid.layout.Descriptor.Kind;
import dev.edidprog.edid.layout.Form;
import dev.edidprog.edid.layout.Modes;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** Decodes the base block's parameters and display descriptors (E-EDID 1.4, 3.6 to 3.10). */
final class BaseDetails {
  private static final int DIGITAL = 0x80;

  private final byte[] bytes;

  /** Revision 4 gave new meanings to several bits. */
  private final boolean revision4;

  BaseDetails(byte[] bytes) {
    this.bytes = bytes;
    this.revision4 = Base.REVISION.read(bytes) >= 4;
  }

  DetailList parameters() {
    DetailList details = new DetailList().add("input", input());
    int width = Base.WIDTH_CM.read(bytes);
    int height = Base.HEIGHT_CM.read(bytes);
    if (revision4 && (width == 0) != (height == 0)) {
      BigDecimal ratio = BigDecimal.valueOf(width + height + 99L, 2);
      details.add(
          "aspect_ratio",
          width == 0 ? BigDecimal.ONE.divide(ratio, 2, RoundingMode.HALF_UP) : ratio);
    }
    gamma(details, Base.GAMMA.read(bytes));
    DetailList chromaticity = new DetailList();
    for (BitField field : Base.CHROMATICITY) {
      chromaticity.add(field.id(), Form.coordinate(field.read(bytes)));
    }
    return details
        .add("features", features())
        .add("chromaticity", chromaticity)
        .add(Base.ESTABLISHED_TIMINGS.id(), Modes.established(bytes))
        .add("vendor_timing_bits", bytes[Base.ESTABLISHED_TIMINGS.last()] & 0x7F)
        .add("standard_timings", Modes.standard(bytes));
  }

  /** 0xFF leaves the gamma to an extension block. */
  private static void gamma(DetailList details, int stored) {
    if (stored != 0xFF) {
      details.add(Base.GAMMA.id(), Form.gamma(stored));
    }
  }

  private DetailList input() {
    int input = Base.INPUT.read(bytes);
    DetailList details = new DetailList();
    if ((input & DIGITAL) == 0) {
      return details
          .add("type", "analog")
          .choice(
              "levels",
              (input >> 5) & 3,
              "+0.7/-0.3 V",
              "+0.714/-0.286 V",
              "+1.0/-0.4 V",
              "+0.7/0 V")
          .add("blank_to_black_setup", (input & 0x10) != 0)
          .marked("sync", input, "serrated", "on green", "composite", "separate");
    }
    details.add("type", "digital");
    if (!revision4) {
      return details.add("dfp_compatible", (input & 1) != 0);
    }
    int depth = (input >> 4) & 7;
    if (depth != 0 && depth != 7) {
      details.add("bits_per_color", 4 + 2L * depth);
    }
    return details.choice(
        "interface", input & 0xF, "undefined", "DVI", "HDMI-a", "HDMI-b", "MDDI", "DisplayPort");
  }

  private DetailList features() {
    int features = Base.FEATURES.read(bytes);
    DetailList details = new DetailList();
    details.marked("power_states", features >> 5, "off", "suspend", "standby");
    if (revision4 && (Base.INPUT.read(bytes) & DIGITAL) != 0) {
      int encodings = ((features >> 2) & 6) | 1;
      details.marked("color_encodings", encodings, "RGB 4:4:4", "YCbCr 4:4:4", "YCbCr 4:2:2");
    } else {
      details.choice(
          "color_type", (features >> 3) & 3, "monochrome", "RGB", "non-RGB", "undefined");
    }
    return details
        .add("srgb_default", (features & 4) != 0)
        .add(revision4 ? "preferred_is_native" : "first_timing_is_preferred", (features & 2) != 0)
        .add(revision4 ? "continuous_frequency" : "gtf_default", (features & 1) != 0);
  }

  /** All but the detailed timings, which are listed on their own. */
  List<DetailList> descriptors(List<Descriptor> descriptors) {
    return descriptors.stream().filter(d -> d.kind() != Kind.TIMING).map(this::of).toList();
  }

  private DetailList of(Descriptor descriptor) {
    Slice d = new Slice(bytes, descriptor.offset(), descriptor.end());
    DetailList details =
        new DetailList().add("kind", descriptor.kind().id()).add("offset", d.start);
    int payload = d.start + Descriptor.PAYLOAD;
    return switch (descriptor.kind()) {
      case NAME, SERIAL_TEXT, TEXT -> details.add("text", descriptor.text(bytes));
      case RANGE_LIMITS -> rangeLimits(details, d);
      case WHITE_POINTS -> details.groups("points", whitePoints(d));
      case STANDARD_TIMINGS -> details.add("modes", Modes.standard(bytes, payload, 6));
      case ESTABLISHED_TIMINGS -> details.add("modes", Modes.establishedIii(bytes, payload + 1));
      case CVT_TIMINGS -> details.add("modes", Modes.cvt(bytes, payload + 1, 4));
      case COLOR_MANAGEMENT -> colorManagement(details, d);
      case DUMMY, TIMING -> details;
      case VENDOR_DATA, RESERVED ->
          details.add("tag", d.at(Descriptor.TAG)).add("bytes", d.from(Descriptor.PAYLOAD).hex());
    };
  }

  /** Tables 3.26 to 3.28. Since revision 4, byte 4 can add 255 to each rate. */
  private DetailList rangeLimits(DetailList details, Slice d) {
    int offsets = revision4 ? d.at(4) : 0;
    boolean cvt = d.at(10) == 4;
    details
        .add("min_vertical_hz", d.at(5) + ((offsets & 0x3) == 0x3 ? 255L : 0))
        .add("max_vertical_hz", d.at(6) + ((offsets & 0x2) != 0 ? 255L : 0))
        .add("min_horizontal_khz", d.at(7) + ((offsets & 0xC) == 0xC ? 255L : 0))
        .add("max_horizontal_khz", d.at(8) + ((offsets & 0x8) != 0 ? 255L : 0))
        .add("max_pixel_clock_khz", d.at(9) * 10_000L - (cvt ? (d.at(12) >> 2) * 250L : 0))
        .choice("formula", d.at(10), "default GTF", "none", "secondary GTF", "", "CVT");
    if (d.at(10) == 2) {
      details
          .add("gtf_start_khz", d.at(12) * 2L)
          .add("gtf_c", BigDecimal.valueOf(d.at(13) * 5L, 1))
          .add("gtf_m", d.number(14, 2))
          .add("gtf_k", d.at(16))
          .add("gtf_j", BigDecimal.valueOf(d.at(17) * 5L, 1));
    } else if (cvt) {
      details
          .add("cvt_version", (d.at(11) >> 4) + "." + (d.at(11) & 0xF))
          .add("max_width", 8L * (((d.at(12) & 3) << 8) | d.at(13)))
          .marked("aspect_ratios", d.at(14) >> 3, "15:9", "5:4", "16:10", "16:9", "4:3")
          .choice("preferred_aspect_ratio", d.at(15) >> 5, "4:3", "16:9", "16:10", "5:4", "15:9")
          .marked("blanking", d.at(15) >> 3, "standard", "reduced")
          .marked("scaling", d.at(16) >> 4, "v stretch", "v shrink", "h stretch", "h shrink")
          .add("preferred_refresh_hz", d.at(17));
    }
    return details;
  }

  /** Table 3.30. An index of zero marks an unused entry. */
  private static List<DetailList> whitePoints(Slice descriptor) {
    List<DetailList> points = new ArrayList<>();
    for (Slice p : List.of(descriptor.from(5), descriptor.from(10))) {
      if (p.at(0) != 0) {
        DetailList point =
            new DetailList()
                .add("index", p.at(0))
                .add("white_x", Form.coordinate((p.at(2) << 2) | ((p.at(1) >> 2) & 3)))
                .add("white_y", Form.coordinate((p.at(3) << 2) | (p.at(1) & 3)));
        gamma(point, p.at(4));
        points.add(point);
      }
    }
    return points;
  }

  /** Table 3.33: signed hundredths. */
  private static DetailList colorManagement(DetailList details, Slice d) {
    details.add("version", d.at(5));
    int at = 6;
    for (String colour : List.of("red", "green", "blue")) {
      for (String coefficient : List.of("_a3", "_a2")) {
        details.add(colour + coefficient, BigDecimal.valueOf((short) d.number(at, 2), 2));
        at += 2;
      }
    }
    return details;
  }
}
