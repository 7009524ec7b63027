package dev.edidprog.cli;

import dev.edidprog.eeprom.Chip;
import dev.edidprog.flash.Outcome;
import dev.edidprog.flash.Port;
import dev.edidprog.flash.Programmer;
import dev.edidprog.flash.Reason;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which chip, on which bus. */
final class BusOptions {
  private static final String USUAL_SETTINGS = "/etc/edidprog/station.toml";

  @Option(
      names = "--bus",
      paramLabel = "B",
      description = "1, /dev/i2c-1, mock, or mock:KEY=VALUE,... There is no default and no scan.")
  private @Nullable String bus;

  @Option(
      names = "--slot",
      paramLabel = "NAME",
      description = "In place of --bus: a fixture's slot, whose lines are switched on and off.")
  private @Nullable String slotName;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The settings that name the slot; by default " + USUAL_SETTINGS + ".")
  private @Nullable Path config;

  @Option(
      names = "--driver",
      paramLabel = "D",
      description = "pi4j (the default on ARMv7 and later) or i2c-dev (the default elsewhere).")
  private @Nullable String driver;

  @Option(
      names = "--chip",
      paramLabel = "PART",
      description =
          "24C02 (the default), 24C01, M24C02, 24C04, 24C08, 24C16, or with two address bytes"
              + " 24C32, 24C64. No part tells what it is, so it is never guessed.")
  private @Nullable String chip;

  @Option(
      names = "--address",
      paramLabel = "HEX",
      description = "The chip's address, 0x50 (the default) to 0x57.")
  private @Nullable String address;

  private @Nullable SlotOption slot;
  private @Nullable Port port;

  boolean given() {
    return bus != null || slotName != null;
  }

  /** Each of its operations must run through {@link #powered}. */
  Programmer programmer(Shell shell) throws Failure {
    if (slotName != null) {
      return onSlot(slotName, shell);
    }
    if (config != null) {
      throw new Failure(Exit.UNUSABLE, "--config goes with --slot. No chip was touched.");
    }
    if (bus == null) {
      throw new Failure(
          Exit.UNUSABLE,
          "Name the bus: --bus 1 for a Pi's header, or --bus mock. 'edidprog buses' lists them.");
    }
    try {
      Chip part = Chip.named(chip == null ? "24C02" : chip);
      port = Port.parse(bus, driver, part, shell.home().resolve("mock"));
      return new Programmer(port, shell.backupFolder())
          .chip(part, address == null ? 0x50 : hex(address));
    } catch (IllegalArgumentException e) {
      throw new Failure(Exit.UNUSABLE, e.getMessage() + " Nothing was sent to any chip.");
    }
  }

  private Programmer onSlot(String name, Shell shell) throws Failure {
    if (bus != null || driver != null || chip != null || address != null) {
      throw new Failure(
          Exit.UNUSABLE,
          "--slot stands in place of --bus, --driver, --chip and --address, which its settings"
              + " give. No chip was touched.");
    }
    if (slot == null) {
      slot = new SlotOption(config == null ? Path.of(USUAL_SETTINGS) : config, name, shell);
    }
    port = slot.slot.port();
    return slot.slot.programmer(shell.backupFolder());
  }

  /** Runs an operation, on a slot with its lines on for just that long. */
  <T> T powered(boolean writing, Supplier<T> operation) throws Failure {
    return slot == null ? operation.get() : slot.powered(writing, operation);
  }

  /** Runs an operation that does not write. */
  <T> T look(Shell shell, Function<Programmer, T> operation) throws Failure {
    Programmer programmer = programmer(shell);
    return powered(false, () -> operation.apply(programmer));
  }

  /**
   * A line for the question before a write, if the bus leads to one of this computer's displays.
   */
  String displayWarning() {
    if (port == null || !port.adapter().isGraphics()) {
      return "";
    }
    return "This is a display on this computer's graphics adapter (%s%s), not a panel on wires.\n"
        .formatted(
            port.adapter().connector().map(name -> name + ", ").orElse(""), port.adapter().name());
  }

  private static int hex(String address) {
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
    Outcome outcome = look(shell, Programmer::read);
    if (outcome.reason() == Reason.NOT_REACHED) {
      shell.note(outcome.message());
    } else if (!outcome.passed()) {
      throw new Failure(Report.exit(outcome), outcome.message());
    }
    return outcome;
  }
}
