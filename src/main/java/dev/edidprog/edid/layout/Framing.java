package dev.edidprog.edid.layout;

import static dev.edidprog.edid.Blocks.SIZE;

import dev.edidprog.edid.Blocks;
import dev.edidprog.edid.Finding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The header, the checksums and the block count: the workings of {@link Blocks}. */
public final class Framing {
  public static final int EXTENSION_COUNT = 0x7E;

  /** The first byte of a DisplayID block, which has an inner checksum. */
  public static final int DISPLAY_ID = 0x70;

  private static final byte[] HEADER = {0, -1, -1, -1, -1, -1, -1, 0};

  private Framing() {}

  public static int headerErrors(byte[] bytes, int offset) {
    int errors = 0;
    for (int i = 0; i < HEADER.length; i++) {
      if (offset + i >= bytes.length || bytes[offset + i] != HEADER[i]) {
        errors++;
      }
    }
    return errors;
  }

  /** The last byte that would make the given block sum to zero. */
  public static byte checksum(byte[] bytes, int block) {
    int sum = 0;
    for (int i = block * SIZE; i < block * SIZE + SIZE - 1; i++) {
      sum += bytes[i];
    }
    return (byte) -sum;
  }

  public static void renewHeader(byte[] bytes) {
    System.arraycopy(HEADER, 0, bytes, 0, HEADER.length);
  }

  public static void renewChecksum(byte[] bytes, int block) {
    bytes[block * SIZE + SIZE - 1] = checksum(bytes, block);
  }

  public static boolean erased(byte[] bytes, int from, int to) {
    return (bytes[from] == 0 || bytes[from] == -1)
        && Arrays.equals(bytes, from, to - 1, bytes, from + 1, to);
  }

  /** How many of the declared blocks are there whole. */
  public static int present(byte[] bytes) {
    return bytes.length < SIZE ? 0 : Math.min(Blocks.declaredLength(bytes), bytes.length) / SIZE;
  }

  public static List<Finding> faults(byte[] bytes) {
    if (bytes.length < SIZE) {
      String message = "it has " + bytes.length + " bytes, and a block has " + SIZE;
      return List.of(Finding.error("truncated", bytes.length, message));
    }
    List<Finding> faults = new ArrayList<>();
    if (headerErrors(bytes, 0) > 0) {
      faults.add(Finding.error("header", 0, "the header is not 00 FF FF FF FF FF FF 00"));
    }
    int declared = Blocks.declaredLength(bytes) / SIZE;
    int present = present(bytes);
    for (int block = 0; block < present; block++) {
      int last = block * SIZE + SIZE - 1;
      if (!Blocks.checksumHolds(bytes, block)) {
        String message =
            "the checksum of block %d is 0x%02X, and its bytes need 0x%02X"
                .formatted(block, bytes[last], checksum(bytes, block));
        faults.add(Finding.error("checksum", last, message));
      } else if (block > 0 && headerErrors(bytes, block * SIZE) == 0) {
        String message =
            "the block count promises block " + block + ", which only mirrors the base block";
        faults.add(Finding.error("mirrored_block", EXTENSION_COUNT, message));
      }
    }
    if (present < declared) {
      String message =
          "the block count at 0x7E promises " + declared + " blocks, and it has " + present;
      faults.add(Finding.error("missing_block", EXTENSION_COUNT, message));
    }
    return faults;
  }
}
