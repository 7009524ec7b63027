package dev.edidprog.cli;

import dev.edidprog.flash.ChipState;
import dev.edidprog.flash.Outcome;
import dev.edidprog.format.FormatException;
import dev.edidprog.station.LoneSlot;
import dev.edidprog.station.StationException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** What --slot does: a fixture's slot, with its failures as a command's. */
final class SlotOption {
  final LoneSlot slot;

  SlotOption(Path settings, String name, Shell shell) throws Failure {
    try {
      slot = LoneSlot.open(settings, name, shell.home());
    } catch (FormatException e) {
      throw new Failure(Exit.UNUSABLE, String.valueOf(e.getMessage()));
    } catch (StationException e) {
      throw failure(e);
    }
    Interruption.beforeExit(slot::retire);
  }

  <T> T powered(boolean writing, Supplier<T> operation) throws Failure {
    Optional<T> result;
    try {
      result = slot.powered(writing, operation);
    } catch (StationException e) {
      throw failure(e);
    }
    if (slot.tripped()) {
      throw overCurrent(result.filter(Outcome.class::isInstance).map(Outcome.class::cast));
    }
    return result.orElseThrow(
        () ->
            new Failure(Exit.UNREACHABLE, "Stopped. Nothing was written; the chip is unchanged."));
  }

  private static Failure overCurrent(Optional<Outcome> outcome) {
    ChipState state = outcome.map(Outcome::chipState).orElse(ChipState.UNCHANGED);
    boolean wrote = outcome.filter(ended -> ended.writeCycles() > 0).isPresent();
    return new Failure(
        wrote || state == ChipState.UNKNOWN ? Exit.NOT_VERIFIED : Exit.UNREACHABLE,
        "Over-current on VEDID: the power was cut.\n"
            + state.sentence()
            + "\nTake the panel out, and look for a short or a cable that sits askew."
            + outcome.flatMap(Outcome::backup).map(file -> "\nBackup: " + file).orElse(""));
  }

  private static Failure failure(StationException e) {
    Exit exit = e.kind() == StationException.Kind.UNKNOWN ? Exit.UNUSABLE : Exit.UNREACHABLE;
    return new Failure(exit, String.valueOf(e.getMessage()));
  }
}
