package dev.edidprog.flash;

import dev.edidprog.edid.Blocks;
import dev.edidprog.eeprom.Eeprom;
import dev.edidprog.eeprom.UnsteadyException;
import dev.edidprog.flash.Progress.Step;
import dev.edidprog.flash.Verdict.Stop;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One run of the write procedure, in the order of docs/writing.md. */
final class Procedure {
  /** How a programmer is set up. */
  record Settings(
      Target target,
      Backups backups,
      Set<Allow> allowed,
      Progress progress,
      WriteHook hook,
      boolean dryRun,
      String label,
      String reference,
      Optional<Runnable> powerCycle) {}

  private final Settings settings;
  private final Target target;
  private final Request request;

  /** What is known so far, for an ending that comes before the first write. */
  private Outcome.Untouched known = new Outcome.Untouched(null, null);

  Procedure(Settings settings, Request request) {
    this.settings = settings;
    this.target = settings.target();
    this.request = request;
  }

  Outcome run() {
    try {
      Optional<Wanted> given = Wanted.given(request, target);
      if (given.isPresent()) {
        known = new Outcome.Untouched(given.get().bytes(), null);
        checkImage(given.get().bytes(), given.get());
      }
      checkBus();
      try (Port.Link link = target.port().open();
          Logbook logbook = new Logbook(settings)) {
        return on(new Eeprom(link.bus(), target.chip(), target.address()), logbook, given);
      }
    } catch (Stop stop) {
      return known.ending(stop.verdict);
    } catch (WriteHook.Veto veto) {
      return known.ending(veto.verdict());
    } catch (IOException e) {
      return known.ending(Unreachable.because(e, target));
    }
  }

  private Outcome on(Eeprom eeprom, Logbook logbook, Optional<Wanted> given)
      throws IOException, Stop, WriteHook.Veto {
    byte[] before = read(eeprom, given.map(Wanted::reach).orElse(0));
    Wanted wanted = given.isPresent() ? given.get() : logbook.choose(request, before);
    if (given.isEmpty() && wanted.reach() > before.length) {
      byte[] first = before;
      before = read(eeprom, wanted.reach());
      if (!History.agree(first, before)) {
        throw Refusal.otherPanel();
      }
    }
    boolean torn = logbook.isTorn(before);
    if (torn) {
      settings.hook().foundTorn();
    } else if (!wanted.explains(before)) {
      checkContents(Contents.of(before));
    }
    if (request instanceof Request.Named && wanted.wipes(before) && !allows(Allow.BAD_IMAGE)) {
      throw Refusal.unproven();
    }
    checkImage(wanted.bytes(), wanted);
    checkFits(wanted.bytes(), before);
    byte[] image = settings.hook().imageFor(before.clone(), wanted.bytes().clone()).clone();
    known = new Outcome.Untouched(image, before);
    checkImage(image, wanted);
    checkFits(image, before);

    int pages = WritePlan.pages(before, image, target.chip().pageBytes()).size();
    if (pages == 0 && !Contents.isZero(before)) {
      logbook.foundThere(request, before);
      return known.ending(alreadyThere());
    }
    if (settings.dryRun()) {
      return known.planned(pages);
    }
    settings.progress().at(Step.BACKING_UP, 0, 0);
    OpenEntry entry = logbook.begin(wanted, before, image);
    Burner burner = new Burner(eeprom, entry, before, image);
    Attempt.Ending ending = new Attempt(burner, settings, image).run();
    return known.written(ending, burner.writeCycles(), entry.end(ending));
  }

  private Verdict alreadyThere() {
    String further =
        request instanceof Request.UndoLast
            ? " Its last write failed or is undone already; to go further back, name one of 'edidprog backups'."
            : "";
    return new Verdict(
        Reason.ALREADY_THERE, "The chip already holds these bytes; nothing was written." + further);
  }

  private byte[] read(Eeprom eeprom, int length) throws IOException, Stop {
    settings.progress().at(Step.READING, 0, 0);
    try {
      byte[] contents = Segments.read(eeprom, target, length);
      known = new Outcome.Untouched(known.image(), contents);
      if (Contents.isEcho(contents) && !allows(Allow.FOREIGN_CONTENTS)) {
        throw new Stop(Unreachable.echo(Wiring.of(target)));
      }
      return contents;
    } catch (UnsteadyException e) {
      // A HAT's 24C32 never reads steadily as a 24C02, but it does show its signature.
      if (Contents.of(e.firstRead()) == Contents.HAT) {
        checkContents(Contents.HAT);
      }
      throw e;
    }
  }

  private void checkImage(byte[] image, Wanted wanted) throws Stop {
    List<String> faults = Blocks.objections(image);
    boolean lifted = wanted.wholeChip() || allows(Allow.BAD_IMAGE);
    if (image.length < Blocks.SIZE || (!faults.isEmpty() && !lifted)) {
      throw Refusal.badImage(faults);
    }
    // How far a chip's segments go shows only once it has been read.
    boolean mayReach = wanted.wholeChip() || image.length <= wanted.reach();
    if (image.length > target.chip().sizeBytes() && !(target.mayHaveSegments() && mayReach)) {
      throw Refusal.tooLarge(image.length, target.chip());
    }
  }

  private static void checkFits(byte[] image, byte[] contents) throws Stop {
    if (image.length > contents.length) {
      throw Refusal.notReached(image.length, contents.length);
    }
  }

  private void checkBus() throws Stop {
    Optional<String> use = target.port().adapter.systemUse();
    if (use.isPresent() && !allows(Allow.SYSTEM_BUS)) {
      throw Refusal.systemBus(target.port(), use.get());
    }
  }

  private void checkContents(Contents contents) throws Stop {
    if (!contents.isPanel() && !allows(Allow.FOREIGN_CONTENTS)) {
      throw Refusal.foreign(contents);
    }
  }

  private boolean allows(Allow refusal) {
    return settings.allowed().contains(refusal);
  }
}
