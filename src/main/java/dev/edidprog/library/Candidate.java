package dev.edidprog.library;

import static dev.edidprog.edid.Blocks.SIZE;

import java.util.ArrayList;
import java.util.List;

/** An entry that damaged contents might be a copy of, and what choosing it would do to them. */
public final class Candidate {
  private static final int PAST_HEADER = 8;

  private final Match match;
  private final List<Integer> offsets = new ArrayList<>();
  private final boolean borneOut;
  private final int added;
  final byte[] image;

  Candidate(Match match, byte[] contents, byte[] image) {
    this.match = match;
    this.image = image;
    this.added = Math.max(0, image.length - contents.length);
    for (int i = PAST_HEADER; i < Math.min(contents.length, image.length); i++) {
      if (contents[i] != image[i]) {
        offsets.add(i);
      }
    }
    borneOut = offsets.stream().noneMatch(Candidate::isChecksum);
  }

  static boolean isChecksum(int offset) {
    return offset % SIZE == SIZE - 1;
  }

  public Match match() {
    return match;
  }

  /** The entry's image, with the unit's own serial and date. */
  public byte[] image() {
    return image.clone();
  }

  /** The bytes past the header that it would change. */
  public List<Integer> offsets() {
    return List.copyOf(offsets);
  }

  /** Whether the contents' own checksums all hold once this image's bytes are in. */
  public boolean checksumBearsOut() {
    return borneOut;
  }

  /** The entry, how many bytes it would change, and what the checksum says. */
  @Override
  public String toString() {
    return "%s: %d %s to change%s; the checksum %s it out"
        .formatted(
            match.entry(),
            offsets.size(),
            offsets.size() == 1 ? "byte" : "bytes",
            added > 0 ? " and " + added + " to add" : "",
            borneOut ? "bears" : "does not bear");
  }
}
