package dev.edidprog.cli;

import dev.edidprog.eeprom.Chip;
import dev.edidprog.flash.Outcome;
import dev.edidprog.flash.Port;
import dev.edidprog.flash.Programmer;
import dev.edidprog.flash.Reason;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which chip, on which bus. */
final class BusOptions {
  @Option(
      names = "--bus",
      paramLabel = "B",
      description = "1, /dev/i2c-1, mock, or mock:KEY=VALUE,... There is no default and no scan.")
  private @Nullable String bus;

  @Option(
      names = "--driver",
      paramLabel = "D",
      description = "pi4j (the default on ARM) or i2c-dev (the default elsewhere).")
  private @Nullable String driver;

  @Option(
      names = "--chip",
      paramLabel = "PART",
      description =
          "24C02 (the default), 24C01, M24C02, 24C04, 24C08, 24C16, or with two address bytes"
              + " 24C32, 24C64. No part tells what it is, so it is never guessed.")
  private String chip = "24C02";

  @Option(
      names = "--address",
      paramLabel = "HEX",
      description = "The chip's address, 0x50 (the default) to 0x57.")
  private String address = "0x50";

  boolean given() {
    return bus != null;
  }

  Programmer programmer(Shell shell) throws Failure {
    if (bus == null) {
      throw new Failure(
          Exit.UNUSABLE,
          "Name the bus: --bus 1 for a Pi's header, or --bus mock. 'edidprog buses' lists them.");
    }
    try {
      Chip part = Chip.named(chip);
      Port port = Port.parse(bus, driver, part, shell.home().resolve("mock"));
      return new Programmer(port, shell.backupFolder()).chip(part, address());
    } catch (IllegalArgumentException e) {
      throw new Failure(Exit.UNUSABLE, e.getMessage() + " Nothing was sent to any chip.");
    }
  }

  private int address() {
    String digits = address.toLowerCase(Locale.ROOT).replace("0x", "");
    try {
      return Integer.parseInt(digits, 16);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "The address is a hex number such as 0x50, not '" + address + "'.", e);
    }
  }

  /** The whole chip, damaged or not, or with a note as much of it as can be reached. */
  byte[] read(Shell shell) throws Failure {
    return reading(shell).before().orElseThrow();
  }

  Outcome reading(Shell shell) throws Failure {
    Outcome outcome = programmer(shell).read();
    if (outcome.reason() == Reason.NOT_REACHED) {
      shell.note(outcome.message());
    } else if (!outcome.passed()) {
      throw new Failure(Report.exit(outcome), outcome.message());
    }
    return outcome;
  }
}
