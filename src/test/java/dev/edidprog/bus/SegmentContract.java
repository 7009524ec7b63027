package dev.edidprog.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.edidprog.bus.BusException.Kind;
import dev.edidprog.bus.i2cdev.I2cDevBus;
import dev.edidprog.bus.pi4j.Pi4jBus;
import java.util.Arrays;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What a Linux driver must do with the segment pointer: a program for DriversIT's five buses. */
public final class SegmentContract {
  private SegmentContract() {}

  /** What every chip holds at first. */
  public static byte[] image() {
    byte[] image = new byte[512];
    new Random(1).nextBytes(image);
    return image;
  }

  /** Takes pi4j or i2c-dev. */
  public static void main(String[] args) throws BusException {
    for (int number = 1; number <= 5; number++) {
      try (I2cBus bus = args[0].equals("pi4j") ? Pi4jBus.open(number) : I2cDevBus.open(number)) {
        switch (number) {
          case 1, 2 -> segmentsAreReadAndWritten(bus);
          case 3 -> bothFailAndPlainReadsGoOn(bus, Kind.UNSUPPORTED);
          case 4 -> bothFailAndPlainReadsGoOn(bus, Kind.NO_ACK);
          default -> a34c02IsNotLocked(bus);
        }
      }
    }
  }

  private static void segmentsAreReadAndWritten(I2cBus bus) throws BusException {
    assertThat(bus.segmentRead(1, 128, 128)).isEqualTo(Arrays.copyOfRange(image(), 384, 512));
    assertThat(bus.writeThenRead(0x50, new byte[] {3}, 125))
        .as("the STOP resets the pointer")
        .isEqualTo(Arrays.copyOfRange(image(), 3, 128));
    bus.segmentWrite(1, new byte[] {0x10, 'x'});
  }

  private static void bothFailAndPlainReadsGoOn(I2cBus bus, Kind kind) throws BusException {
    assertThat(kindOf(() -> bus.segmentRead(1, 0, 128))).isEqualTo(kind);
    assertThat(kindOf(() -> bus.segmentWrite(1, new byte[] {0, 'x'}))).isEqualTo(kind);
    assertThat(bus.writeThenRead(0x50, new byte[] {0}, 128)).isEqualTo(Arrays.copyOf(image(), 128));
  }

  private static void a34c02IsNotLocked(I2cBus bus) throws BusException {
    bus.segmentRead(1, 0, 128);
    bus.write(0x50, new byte[] {0, 'x'});
    for (long start = bus.nanoTime(); bus.nanoTime() - start < 10_000_000; ) {
      bus.pause(1_000_000);
    }
    assertThat(bus.writeThenRead(0x50, new byte[] {0}, 1)).containsExactly('x');
  }

  private static Kind kindOf(ThrowingCallable transfer) {
    return catchThrowableOfType(BusException.class, transfer).kind();
  }
}
