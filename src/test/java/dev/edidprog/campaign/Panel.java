package dev.edidprog.campaign;

import dev.edidprog.Samples;
import dev.edidprog.bus.mock.MockBus;
import dev.edidprog.bus.mock.MockPart;
import dev.edidprog.edid.Blocks;
import dev.edidprog.edid.Edits;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** One of a bench's panels, and all that it has truly held. */
final class Panel {
  private enum Flaw {
    NONE,
    /** It keeps nothing over a power cycle. */
    FORGETS,
    /** A stuck bit that noise hides from one read of each run. */
    HIDES,
    /** A blank 24C32, which nobody names. */
    WIDE
  }

  final int number;
  final String label;
  final MockBus bus;

  /** Its contents as the run began. */
  byte[] before;

  private final Flaw flaw;
  private final Set<String> held = new HashSet<>();
  private final Set<String> heldWhole = new HashSet<>();
  private int cycles;
  private boolean torn;

  Panel(int number, Random random) {
    this.number = number;
    this.label = "P" + number;
    flaw = random.nextInt(5) > 0 ? Flaw.NONE : Flaw.values()[1 + random.nextInt(3)];
    bus =
        new MockBus(flaw == Flaw.WIDE ? MockPart.P24C32 : MockPart.P24C02).seed(random.nextLong());
    // Twins, sisters that differ in their serial numbers, and strangers.
    List<byte[]> arrivals =
        List.of(
            new byte[0],
            Samples.wsxga(),
            Samples.wsxga(),
            Edits.withSerialNumber(Samples.wsxga(), 100 + number),
            Edits.withSerialNumber(Samples.wsxga(), 100 + number),
            Samples.randomImage(random, 1));
    bus.holding(arrivals.get(flaw == Flaw.WIDE ? 0 : random.nextInt(arrivals.size())));
    if (flaw == Flaw.HIDES) {
      bus.holding(new byte[0]).stickBits(0x28, 0x80);
    } else {
      bus.loseAcks(random.nextBoolean() ? 0.03 : 0);
    }
  }

  void remember() {
    bus.unplugAtWriteCycle(0);
    before = bus.contents();
    cycles = bus.writeCycles();
    held.add(HexFormat.of().formatHex(before));
    // A tear with a good checksum may be taken for a sister panel, and so for an original.
    if (!torn || Blocks.checksumHolds(before, 0)) {
      heldWhole.add(HexFormat.of().formatHex(before));
    }
    if (flaw == Flaw.HIDES) {
      bus.holding(before).hideStuckBits(1);
    }
  }

  void powerCycle() {
    if (flaw == Flaw.FORGETS) {
      bus.holding(before);
    }
  }

  boolean hidesAStuckBit() {
    return flaw == Flaw.HIDES;
  }

  boolean isSound() {
    return flaw == Flaw.NONE;
  }

  boolean holds(byte[] image) {
    return Arrays.equals(Arrays.copyOf(bus.contents(), image.length), image);
  }

  /** Whether it began the run with these bytes, as far as a 24C02 goes. */
  boolean looksLike(byte[] contents) {
    return Arrays.equals(before, 0, 256, contents, 0, 256);
  }

  boolean wasWritten() {
    return bus.writeCycles() != cycles;
  }

  /** Notes whether a run that aimed at these bytes left it a mix. */
  void aimedAt(List<byte[]> images) {
    if (!Arrays.equals(bus.contents(), before)) {
      torn = !holdsOwnWhole() && images.stream().noneMatch(this::holds);
    }
  }

  boolean holdsOwnWhole() {
    return heldWhole.contains(HexFormat.of().formatHex(bus.contents()));
  }

  /**
   * False if it now holds what another panel has held, and it never did. Two writes that are cut
   * off at one page leave the same mix, so for a {@code cutOff} one only whole contents count.
   */
  boolean holdsOwnOrTorn(List<Panel> all, boolean cutOff) {
    String now = HexFormat.of().formatHex(bus.contents());
    return held.contains(now)
        || all.stream().noneMatch(other -> (cutOff ? other.heldWhole : other.held).contains(now));
  }
}
