package dev.edidprog.bench;

import static dev.edidprog.bench.Timings.print;

import dev.edidprog.Child;
import dev.edidprog.Samples;
import dev.edidprog.Scratch;
import dev.edidprog.bus.BusException;
import dev.edidprog.bus.I2cBus;
import dev.edidprog.eeprom.Chip;
import dev.edidprog.flash.Outcome;
import dev.edidprog.flash.Port;
import dev.edidprog.flash.Ports;
import dev.edidprog.flash.Programmer;
import dev.edidprog.station.Benches;
import dev.edidprog.station.Station;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A 128-byte image onto a blank 24C02: the usual script, the command, and a warm station. */
public final class WriteBench {
  /** The usual method: single bytes 10 ms apart, with no backup and no read-back. */
  private static final String BASELINE =
      """
      import fcntl, os, sys, time
      device, image, byte_seconds = sys.argv[1], open(sys.argv[2], "rb").read(), float(sys.argv[3])
      bus = os.open(device, os.O_RDWR)
      real = device.startswith("/dev/")
      if real:
          fcntl.ioctl(bus, 0x0703, 0x50)
      for offset, value in enumerate(image):
          if real:
              os.write(bus, bytes([offset, value]))
          else:
              os.pwrite(bus, bytes([value]), offset)
          time.sleep(0.01 if real else 0.01 + 3 * byte_seconds)
      """;

  private static final byte[] BLANK = Samples.padded(new byte[0], 256);

  private final Path folder;
  private final String bus;
  private final Port port;
  private final double byteMillis;
  private final double floorMillis;

  private WriteBench(Path folder, String named, int hz, int cycleMicros) {
    this.folder = folder;
    this.bus =
        named.equals("mock")
            ? "mock:realtime=1,hz=%d,twr_us=%d,file=%s/chip.bin".formatted(hz, cycleMicros, folder)
            : named;
    this.port = Port.parse(bus, null, Chip.C24C02, folder);
    this.byteMillis = 9000.0 / hz;
    // Three reads of 3 + 256 bytes, one of 3 + 128, and 16 pages of 2 + 8 bytes with their write
    // cycles.
    this.floorMillis = (3 * 259 + 131 + 16 * 10) * byteMillis + 16 * cycleMicros / 1000.0;
  }

  /** Takes the bus, its clock in Hz, and the chip's write cycle in microseconds. */
  public static void main(String[] args) throws IOException {
    try (Scratch scratch = Scratch.onDisk()) {
      print("== A write on bus %s at %s Hz and %s us a page", args[0], args[1], args[2]);
      new WriteBench(scratch.path(), args[0], Integer.parseInt(args[1]), Integer.parseInt(args[2]))
          .run();
    }
  }

  private void run() throws IOException {
    Programmer programmer = new Programmer(port, Path.of("target", "bench-backups"));
    byte[] original = passed(programmer.read()).before().orElseThrow();
    passed(programmer.restore(BLANK))
        .backup()
        .ifPresent(file -> print("The chip's own bytes: %s", file));
    try {
      Path image = Files.write(folder.resolve("image.bin"), Samples.hd());
      Timings baseline =
          process(5, python(), "-c", BASELINE, port.device(), image, byteMillis / 1000);
      print("baseline, as a process: %s", baseline);
      Object[] write = {Child.LAUNCHER, "write", Samples.HD, "--bus", bus};
      Timings command = process(15, write);
      print(
          "edidprog write, as a process: %s = %.2f x the baseline; peak %.0f MiB",
          command, command.median() / baseline.median(), peak(write));
      Timings station = Ports.with(port, this::station);
      print(
          "warm station run, first transfer to last: %s = %.3f x the floor of %.1f ms",
          station, station.median() / floorMillis, floorMillis);
    } finally {
      passed(programmer.restore(original));
    }
  }

  /**
   * The interpreter itself: a version manager's wrapper would slow the baseline, and flatter us.
   */
  private String python() {
    return new Child(folder, "python3", "-c", "import sys; print(sys.executable)")
        .done()
        .out()
        .strip();
  }

  private Programmer eraser(I2cBus on) {
    return new Programmer(on, folder.resolve("erased"));
  }

  private void erase() throws IOException {
    passed(Ports.with(port, open -> eraser(open).restore(BLANK)));
  }

  private Timings process(int runs, Object... command) {
    return Timings.of(
        1,
        runs,
        () -> {
          erase();
          return Timings.millis(() -> new Child(folder, command).done());
        });
  }

  /** In a run of its own, since watching costs time. */
  private double peak(Object... command) throws IOException {
    erase();
    Child child = new Child(folder, command);
    double peak = 0;
    while (child.isAlive()) {
      try {
        peak = Math.max(peak, Timings.mebibytes(child.pid(), "VmHWM"));
      } catch (IOException ended) {
        break;
      }
    }
    child.done();
    return peak;
  }

  private Timings station(I2cBus open) {
    Stopwatch wire = new Stopwatch(open);
    try (Station station = Benches.open(folder.resolve("station"), Benches.HD_JOB, wire)) {
      return Timings.of(
          10,
          31,
          () -> {
            passed(eraser(open).restore(BLANK));
            wire.first = 0;
            if (!station.run("A", null, "").ending().reason().equals("written")) {
              throw new IllegalStateException("the station did not write");
            }
            return (wire.last - wire.first) / 1e6;
          });
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private static Outcome passed(Outcome outcome) {
    if (!outcome.passed()) {
      System.err.println(outcome.message());
      throw new IllegalStateException("the benchmark cannot go on");
    }
    return outcome;
  }

  /** Notes when the first transfer began and the last one ended. */
  private static final class Stopwatch implements I2cBus {
    private final I2cBus bus;
    volatile long first;
    volatile long last;

    Stopwatch(I2cBus bus) {
      this.bus = bus;
    }

    @Override
    public void write(int address, byte[] out) throws BusException {
      bus.write(address, out);
    }

    /** A run begins and ends with a read. */
    @Override
    public byte[] writeThenRead(int address, byte[] out, int count) throws BusException {
      first = first == 0 ? System.nanoTime() : first;
      byte[] in = bus.writeThenRead(address, out, count);
      last = System.nanoTime();
      return in;
    }

    @Override
    public void close() {}
  }
}
