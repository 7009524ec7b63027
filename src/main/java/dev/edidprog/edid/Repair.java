package dev.edidprog.edid;

import static dev.edidprog.edid.Blocks.SIZE;

import dev.edidprog.edid.change.KnownImage;
import dev.edidprog.edid.layout.Base;
import dev.edidprog.edid.layout.Framing;
import dev.edidprog.edid.layout.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The smallest change to a damaged image that can be justified, or the reason why none can. */
public final class Repair {
  /** One changed byte. */
  public record Change(int offset, int oldValue, int newValue, String label) {
    /** "0x00 header: 0xFF -> 0x00". */
    @Override
    public String toString() {
      return Text.hex(offset)
          + " "
          + label
          + ": "
          + Text.hex(oldValue)
          + " -> "
          + Text.hex(newValue);
    }
  }

  private final byte[] original;
  private final byte[] work;
  private final List<String> reasons = new ArrayList<>();
  private final List<String> obstacles = new ArrayList<>();

  private Repair(byte[] contents) {
    original = contents.clone();
    work = contents.clone();
  }

  /**
   * Mends a file's or a chip's whole contents.
   *
   * @param known images by name; the damaged ones among them are passed over
   * @param fixChecksum whether to recompute a checksum that is wrong for no known cause
   */
  public static Repair of(byte[] contents, Map<String, byte[]> known, boolean fixChecksum) {
    Repair repair = new Repair(contents);
    repair.mend(known, fixChecksum);
    return repair;
  }

  /** Whether {@link #image} is free of errors, be it mended or sound from the start. */
  public boolean succeeded() {
    return framed() && obstacles.isEmpty();
  }

  /** The declared blocks of the mended image. */
  public byte[] image() {
    return Blocks.declared(work);
  }

  /** What justifies the changes. */
  public List<String> reasons() {
    return List.copyOf(reasons);
  }

  /** Why it did not succeed, and what the user can do. */
  public List<String> obstacles() {
    return List.copyOf(obstacles);
  }

  public List<Change> changes() {
    List<Change> changes = new ArrayList<>();
    for (int i = 0; i < work.length; i++) {
      if (original[i] != work[i]) {
        changes.add(new Change(i, original[i] & 0xFF, work[i] & 0xFF, Fields.nameAt(work, i)));
      }
    }
    return changes;
  }

  private void mend(Map<String, byte[]> known, boolean fixChecksum) {
    if (work.length < SIZE || Blocks.blank(work, 0)) {
      obstacles.add("It is blank or cut short, so there is nothing to mend. Write a whole image.");
      return;
    }
    boolean recognisable = Edid.decode(work).recognisable();
    if (recognisable && !framed()) {
      header();
      miscount();
    }
    if (!framed()) {
      match(known);
      if (fixChecksum && framed()) {
        reasons.add(
            "--fix-checksum was not needed. To keep a deliberate change: edit --fix-checksum.");
      }
    }
    if (!framed() && !recognisable) {
      obstacles.add("It is not an EDID, or too little of one is left. Write a whole image.");
      return;
    }
    if (!framed() && (fixChecksum || Blocks.checksumHolds(work, 0))) {
      absentBlocks();
    }
    checksums(fixChecksum);
    if (framed()) {
      obstacles.clear();
      Edid.decode(work).findings().stream()
          .filter(Finding::isError)
          .forEach(
              error ->
                  obstacles.add("Beyond repair: " + error.message() + ". Write a whole image."));
    }
  }

  private boolean framed() {
    return Blocks.faults(work).isEmpty();
  }

  private void header() {
    if (Blocks.headerErrors(work, 0) > 0) {
      Framing.renewHeader(work);
      reasons.add(
          Blocks.checksumHolds(work, 0)
              ? "The header was damaged: with the right one, the checksum holds."
              : "The header was damaged: every EDID has the same one.");
    }
  }

  /** The count itself was hit: with that of the sound blocks that follow, the checksum holds. */
  private void miscount() {
    int sound = 0;
    while (!absent(sound + 1)
        && !Blocks.blank(work, sound + 1)
        && Blocks.checksumHolds(work, sound + 1)) {
      sound++;
    }
    byte[] recounted = work.clone();
    Base.EXTENSION_COUNT.write(recounted, 0, sound);
    if (!Blocks.checksumHolds(work, 0) && Blocks.checksumHolds(recounted, 0)) {
      Base.EXTENSION_COUNT.write(work, 0, sound);
      reasons.add("The extension count was damaged: with " + sound + ", the checksum holds.");
    }
  }

  /** Not there, never written, or the base block again, as a small chip gives it. */
  private boolean absent(int block) {
    int start = block * SIZE;
    return start + SIZE > work.length
        || (Blocks.blank(work, block) && work[start] != 0)
        || Blocks.headerErrors(work, start) == 0
        || Arrays.equals(original, 0, SIZE, original, start, start + SIZE);
  }

  private void absentBlocks() {
    int declared = Base.EXTENSION_COUNT.read(work);
    int there = 0;
    while (there < declared && !absent(there + 1)) {
      there++;
    }
    if (there < declared) {
      if (!Blocks.checksumHolds(work, 0)) {
        reasons.add(recomputed(0));
      }
      Base.EXTENSION_COUNT.write(work, 0, there);
      Framing.renewChecksum(work, 0);
      reasons.add(
          "The extension count promised block %d, which is absent, blank or only the mirror."
              .formatted(there + 1));
    }
  }

  private void match(Map<String, byte[]> known) {
    List<String> names = new ArrayList<>();
    List<byte[]> results = new ArrayList<>();
    String sameModel = null;
    for (Map.Entry<String, byte[]> entry : known.entrySet()) {
      if (Blocks.faults(entry.getValue()).isEmpty()) {
        byte[] image = Blocks.declared(entry.getValue());
        byte[] mended = KnownImage.mend(work, image).orElse(null);
        if (mended != null && results.stream().noneMatch(other -> Arrays.equals(other, mended))) {
          names.add(entry.getKey());
          results.add(mended);
        } else if (sameModel == null && KnownImage.sameModel(work, image)) {
          sameModel = entry.getKey();
        }
      }
    }
    if (results.size() == 1) {
      System.arraycopy(results.get(0), 0, work, 0, results.get(0).length);
      reasons.add("It is a damaged copy of " + names.get(0) + ".");
    } else if (results.size() > 1) {
      obstacles.add("It could be " + String.join(" or ", names) + ". Write the one that it is.");
    } else if (sameModel != null && !Blocks.checksumHolds(work, 0)) {
      obstacles.add(
          "It is "
              + sameModel
              + " but for its serial or date, which may be the unit's own and are never replaced."
              + " If those are the damage, write that image.");
    }
  }

  private void checksums(boolean fix) {
    for (int block = 0; block < Framing.present(work) && (block == 0 || !absent(block)); block++) {
      if (Blocks.checksumHolds(work, block)) {
        continue;
      }
      if (fix) {
        Framing.renewChecksum(work, block);
        reasons.add(recomputed(block));
      } else {
        obstacles.add(
            "The checksum of block "
                + block
                + " is wrong for no known cause. That may be a flipped bit in a timing, which a new"
                + " checksum would hide. Look it over with edidprog show; if it is right, repair"
                + " with --fix-checksum.");
      }
    }
  }

  private static String recomputed(int block) {
    return "The checksum of block " + block + " was recomputed, as asked; its bytes are unproven.";
  }
}
