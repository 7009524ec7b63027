package dev.edidprog.flash;

import dev.edidprog.edid.Blocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Which pages to write, and in what order. No bus and no clock here. */
final class WritePlan {
  private WritePlan() {}

  /**
   * The offsets of the pages in which {@code current} differs from the image.
   *
   * <p>Pages with a checksum come last, and 0x7F's last of all: a write to it, or to its mirror,
   * arms the protection of a 24LCS21. An interrupted write then also fails its checksum.
   */
  static List<Integer> pages(byte[] current, byte[] image, int pageBytes) {
    List<Integer> pages = new ArrayList<>();
    List<Integer> checksums = new ArrayList<>();
    for (int at = 0; at < image.length; at += pageBytes) {
      int end = Math.min(at + pageBytes, image.length);
      if (Arrays.equals(current, at, end, image, at, end)) {
        continue;
      }
      if ((at + pageBytes) % Blocks.SIZE == 0) {
        checksums.add(0, at);
      } else {
        pages.add(at);
      }
    }
    pages.addAll(checksums);
    return pages;
  }
}
