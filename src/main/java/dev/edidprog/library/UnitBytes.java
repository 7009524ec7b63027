package dev.edidprog.library;

import static dev.edidprog.edid.Blocks.SIZE;

import dev.edidprog.edid.Blocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The bytes of an EDID that belong to one unit and not to its model: serials and dates. */
final class UnitBytes {
  enum Kind {
    SERIAL("serial number"),
    DATE("date"),
    SERIAL_TEXT("serial text"),
    CONTAINER("container ID"),
    DISPLAYID_SERIAL("DisplayID serial number"),
    DISPLAYID_DATE("DisplayID date"),
    DISPLAYID_TEXT("DisplayID serial text"),
    TILE_SERIAL("tile serial number");

    final String label;

    Kind(String label) {
      this.label = label;
    }

    boolean isDate() {
      return this == DATE || this == DISPLAYID_DATE;
    }
  }

  /** One such field, up to but without {@code to}. */
  record Span(Kind kind, int from, int to) {
    int length() {
      return to - from;
    }

    boolean contains(int offset) {
      return offset >= from && offset < to;
    }

    boolean isSameIn(byte[] a, byte[] b) {
      return Arrays.equals(a, from, to, b, from, to);
    }
  }

  static final Span SERIAL = new Span(Kind.SERIAL, 0x0C, 0x10);
  static final int DISPLAYID = 0x70;
  private static final int CTA = 0x02;
  private static final int DESCRIPTOR = 18;
  private static final byte[] MICROSOFT = {0x5C, 0x12, (byte) 0xCA};

  /** What many makers put for "no serial number", in place of zeros. */
  private static final byte[] NO_SERIAL = {1, 1, 1, 1};

  private UnitBytes() {}

  /** Those of every whole block that is there, declared or not, sound or not. */
  static List<Span> of(byte[] bytes) {
    List<Span> spans = new ArrayList<>();
    spans.add(SERIAL);
    spans.add(new Span(Kind.DATE, 0x10, 0x12));
    serialTexts(bytes, 0x36, SIZE, spans);
    for (int start = SIZE; start + SIZE <= bytes.length; start += SIZE) {
      if (bytes[start] == CTA) {
        cta(bytes, start, spans);
      } else if (bytes[start] == DISPLAYID) {
        displayId(bytes, start, spans);
      }
    }
    return spans;
  }

  private static void serialTexts(byte[] bytes, int first, int end, List<Span> spans) {
    for (int at = first; at + DESCRIPTOR < end; at += DESCRIPTOR) {
      if (bytes[at] == 0 && bytes[at + 1] == 0 && bytes[at + 3] == (byte) 0xFF) {
        spans.add(new Span(Kind.SERIAL_TEXT, at + 5, at + DESCRIPTOR));
      }
    }
  }

  private static void cta(byte[] bytes, int start, List<Span> spans) {
    int descriptors = start + Math.min(bytes[start + 2] & 0xFF, SIZE - 1);
    for (int at = start + 4; at + 22 <= descriptors; at += 1 + (bytes[at] & 0x1F)) {
      // A vendor block (tag 3) of 21 bytes.
      if (bytes[at] == 0x75 && Arrays.equals(bytes, at + 1, at + 4, MICROSOFT, 0, 3)) {
        spans.add(new Span(Kind.CONTAINER, at + 6, at + 22));
      }
    }
    if (descriptors >= start + 4) {
      serialTexts(bytes, descriptors, start + SIZE, spans);
    }
  }

  private static void displayId(byte[] bytes, int start, List<Span> spans) {
    int end = Math.min(sectionEnd(bytes, start), start + SIZE - 2);
    for (int at = start + 5; at + 3 <= end; at += 3 + (bytes[at + 2] & 0xFF)) {
      int tag = bytes[at] & 0xFF;
      int length = bytes[at + 2] & 0xFF;
      int payload = at + 3;
      if (payload + length > end) {
        return;
      }
      if ((tag == 0x00 || tag == 0x20) && length >= 11) {
        spans.add(new Span(Kind.DISPLAYID_SERIAL, payload + 5, payload + 9));
        spans.add(new Span(Kind.DISPLAYID_DATE, payload + 9, payload + 11));
      } else if (tag == 0x0A && length > 0) {
        spans.add(new Span(Kind.DISPLAYID_TEXT, payload, payload + length));
      } else if ((tag == 0x12 || tag == 0x28) && length >= 22) {
        spans.add(new Span(Kind.TILE_SERIAL, payload + 18, payload + 22));
      } else if (tag == 0x29 && length >= 16) {
        spans.add(new Span(Kind.CONTAINER, payload, payload + 16));
      }
    }
  }

  /** Where a DisplayID block's inner checksum lies. */
  private static int sectionEnd(byte[] bytes, int start) {
    return start + 5 + (bytes[start + 2] & 0xFF);
  }

  /** A sound image without its serials. Its date stays, since an EDID cannot be without one. */
  static byte[] withoutSerials(byte[] image) {
    return cleared(image, false);
  }

  /** What all units of one image have in common. */
  static byte[] common(byte[] image) {
    return cleared(image, true);
  }

  private static byte[] cleared(byte[] image, boolean wholly) {
    byte[] copy = image.clone();
    for (Span span : of(image)) {
      boolean noSerial =
          span.kind == Kind.SERIAL && Arrays.equals(image, span.from, span.to, NO_SERIAL, 0, 4);
      if (wholly || !(span.kind.isDate() || noSerial)) {
        boolean text = span.kind == Kind.SERIAL_TEXT || span.kind == Kind.DISPLAYID_TEXT;
        byte[] blank = new byte[span.length()];
        Arrays.fill(blank, (byte) (text ? ' ' : 0));
        if (span.kind == Kind.SERIAL_TEXT) {
          blank[0] = '\n';
        }
        put(copy, span, blank, 0);
      }
    }
    return copy;
  }

  /** The image with whatever {@code contents} has in the places of the image's own such fields. */
  static byte[] inPlace(byte[] image, byte[] contents) {
    byte[] copy = image.clone();
    for (Span span : of(image)) {
      if (span.to <= contents.length) {
        put(copy, span, contents, span.from);
      }
    }
    return copy;
  }

  /** Fills a span, and moves the checksums over it by as much as its bytes moved. */
  static void put(byte[] image, Span span, byte[] source, int from) {
    int gain = 0;
    for (int i = 0; i < span.length(); i++) {
      gain += source[from + i] - image[span.from + i];
      image[span.from + i] = source[from + i];
    }
    int start = span.from - span.from % SIZE;
    int checksum = start + SIZE - 1;
    if (start > 0 && image[start] == DISPLAYID) {
      // The inner checksum takes up the change, which leaves the outer one true.
      checksum = Math.min(checksum, sectionEnd(image, start));
    }
    image[checksum] = (byte) (image[checksum] - gain);
  }

  /** Whether a part of the span lies in an erased page of a damaged block. */
  static boolean isErased(byte[] contents, Span span) {
    if (Blocks.checksumHolds(contents, span.from / SIZE)) {
      return false;
    }
    for (int at = span.from; at < span.to; at++) {
      if (inErasedPage(contents, at)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the 8-byte page around the offset is all 0xFF or all 0x00. */
  static boolean inErasedPage(byte[] bytes, int offset) {
    int page = offset - offset % 8;
    return (bytes[page] == 0 || bytes[page] == -1)
        && Arrays.equals(bytes, page, page + 7, bytes, page + 1, page + 8);
  }
}
