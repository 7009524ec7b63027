package dev.edidprog.station;

import dev.edidprog.bus.I2cBus;
import dev.edidprog.flash.Ports;
import dev.edidprog.format.FormatException;
import dev.edidprog.station.fixture.Gpio;
import dev.edidprog.station.fixture.MockGpio;
import dev.edidprog.station.settings.SlotSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Stations on buses that a test holds in its hand. */
public final class Benches {
  public static final String HD_JOB =
      """
      [[job]]
      name = "hd"
      image = "B156XW04-V6"
      serial = { first = 1000, last = 999999 }
      """;

  private Benches() {}

  /** One slot for each bus, named A, B and so on. */
  public static Station open(Path home, String jobs, I2cBus... buses)
      throws IOException, FormatException, StationException {
    return open(home, jobs, "", new MockGpio(), buses);
  }

  /** The same, with more settings for slot A. */
  static Station open(Path home, String jobs, String firstSlot, Gpio gpio, I2cBus... buses)
      throws IOException, FormatException, StationException {
    StringBuilder toml = new StringBuilder(jobs);
    for (int i = 0; i < buses.length; i++) {
      toml.append("\n[[slot]]\nname = \"%c\"\nbus = \"mock:file=%d\"\n".formatted('A' + i, i));
      toml.append(i == 0 ? firstSlot : "");
    }
    Path file = Files.writeString(Files.createDirectories(home).resolve("station.toml"), toml);
    Settings read = Settings.read(file, home);
    List<SlotSettings> slots = new ArrayList<>();
    for (SlotSettings slot : read.slots) {
      slots.add(
          new SlotSettings(
              slot.name(),
              Ports.of(buses[slots.size()]),
              slot.chip(),
              slot.address(),
              slot.pins(),
              slot.settleMillis(),
              slot.startOnArrival(),
              slot.coldCheck(),
              slot.job()));
    }
    return Station.open(
        new Settings("test", read.listen(), slots, read.jobs, read.line, false, read.workbench),
        home,
        line -> {},
        s -> gpio);
  }

  public static List<RunRecord> records(Station station) throws StationException {
    List<RunRecord> records = new ArrayList<>();
    var all = new Records.Query(null, null, null, null, null, false, Long.MAX_VALUE);
    station.records().each(all, records::add);
    return records;
  }
}
