package dev.edidprog.library;

import static dev.edidprog.edid.Blocks.SIZE;

import dev.edidprog.edid.Blocks;
import dev.edidprog.edid.UnitField;
import dev.edidprog.edid.UnitField.Kind;
import java.util.Arrays;

/** Clears and carries over the bytes that are one unit's own: serials and dates. */
final class UnitBytes {
  /** What many makers put for "no serial number", in place of zeros. */
  private static final byte[] NO_SERIAL = {1, 1, 1, 1};

  private UnitBytes() {}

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
    for (UnitField span : UnitField.of(image)) {
      boolean noSerial =
          span.kind() == Kind.SERIAL
              && Arrays.equals(image, span.from(), span.to(), NO_SERIAL, 0, 4);
      if (wholly || !(span.kind().isDate() || noSerial)) {
        boolean text = span.kind() == Kind.SERIAL_TEXT || span.kind() == Kind.DISPLAYID_TEXT;
        byte[] blank = new byte[span.length()];
        Arrays.fill(blank, (byte) (text ? ' ' : 0));
        if (span.kind() == Kind.SERIAL_TEXT) {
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
    for (UnitField span : UnitField.of(image)) {
      if (span.to() <= contents.length) {
        put(copy, span, contents, span.from());
      }
    }
    return copy;
  }

  /** Fills a span, and moves the checksums over it by as much as its bytes moved. */
  static void put(byte[] image, UnitField span, byte[] source, int from) {
    int gain = 0;
    for (int i = 0; i < span.length(); i++) {
      gain += source[from + i] - image[span.from() + i];
      image[span.from() + i] = source[from + i];
    }
    int start = span.from() - span.from() % SIZE;
    int checksum = start + SIZE - 1;
    if (start > 0 && image[start] == UnitField.DISPLAYID) {
      // The inner checksum takes up the change, which leaves the outer one true.
      checksum = Math.min(checksum, UnitField.sectionEnd(image, start));
    }
    image[checksum] = (byte) (image[checksum] - gain);
  }

  /** Whether a part of the span lies in an erased page of a damaged block. */
  static boolean isErased(byte[] contents, UnitField span) {
    if (Blocks.checksumHolds(contents, span.from() / SIZE)) {
      return false;
    }
    for (int at = span.from(); at < span.to(); at++) {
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
