package dev.edidprog.flash;

import dev.edidprog.flash.Attempt.Trust;
import dev.edidprog.flash.Verdict.Stop;
import dev.edidprog.flash.journal.Entry;
import dev.edidprog.flash.journal.Entry.Action;
import dev.edidprog.flash.journal.Entry.Start;
import dev.edidprog.flash.journal.Entry.State;
import dev.edidprog.flash.journal.Journal;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One write's dealings with the journal: what it looks up there, and what it enters. */
final class Logbook implements AutoCloseable {
  /**
   * What a write left in the backup folder.
   *
   * @param wayBack the command that gets the old bytes back; empty where the chip needs none
   */
  record Saved(Path file, String wayBack) {}

  private interface Look<T> {
    T at(Journal journal) throws IOException, Stop;
  }

  private final Procedure.Settings settings;
  private final Target target;

  /** Null if it cannot be opened. That stops a write, but not a look at the chip. */
  private @Nullable Journal journal;

  private IOException failure = new IOException();
  private @Nullable History history;
  private @Nullable Entry entry;

  /** Whether the bytes to be written are themselves what an unfinished write left. */
  private boolean tearsAgain;

  /** Opens the journal now, so that the bus is not left alone for that later. */
  Logbook(Procedure.Settings settings) {
    this.settings = settings;
    this.target = settings.target();
    try {
      journal = Journal.toRead(settings.backups().folder);
    } catch (IOException e) {
      failure = e;
    }
  }

  /** The backup that a restore without a name puts on a chip with these contents. */
  Wanted choose(Request request, byte[] contents) throws Stop {
    return with(
        open -> {
          history = new History(open, target.place(), contents, settings.label(), true);
          Undo undo = new Undo(open, history, target);
          Entry original =
              request instanceof Request.UndoRun past
                  ? undo.of(past.run(), contents, settings.label())
                  : undo.last(contents);
          return Wanted.of(new Backup(original, open), target);
        });
  }

  boolean isTorn(byte[] contents) throws Stop {
    return journal != null && with(open -> history(open, contents).isTorn());
  }

  private History history(Journal open, byte[] contents) throws IOException {
    if (history == null) {
      history = new History(open, target.place(), contents, settings.label(), false);
    }
    return history;
  }

  /**
   * Enters a panel that held the image already: one that came so would pass for one that was given
   * it, and one whose write was cut off after its last page has that write's way back.
   */
  void foundThere(Request request, byte[] contents) {
    if (journal == null || settings.dryRun() || !(request instanceof Request.Image)) {
      return;
    }
    try {
      History past = history(journal, contents);
      Entry last = past.previous(List.of()).orElse(null);
      if (last != null && last.state() == State.OPEN) {
        writable(journal)
            .begin(start(Action.SEEN, contents, null, true, last.start().origin(), last.id()));
      } else if (!past.isKnown()) {
        writable(journal)
            .begin(start(Action.SEEN, contents, null, false, Entry.ITSELF, Entry.NONE));
      }
    } catch (IOException ignored) {
      // The chip holds the image all the same.
    }
  }

  /** Saves the chip, and opens the entry in which each write is then noted. */
  Burner.Notebook begin(Wanted wanted, byte[] before, byte[] image) throws Stop {
    return with(
        opened -> {
          Journal open = writable(opened);
          History past = history(open, before);
          boolean torn = past.isTorn();
          long origin = torn ? past.original().map(Entry::id).orElse(Entry.NONE) : Entry.ITSELF;
          List<Entry> rivals = List.of();
          Optional<Entry> restored =
              wanted.backup().map(backup -> backup.entry).filter(e -> e.id() != Entry.NONE);
          if (restored.isPresent()) {
            tearsAgain = restored.get().start().torn();
            origin = tearsAgain ? restored.get().start().origin() : restored.get().id();
            rivals = past.rivals(open.get(origin).orElse(restored.get()));
          }
          long previous = past.previous(rivals).map(Entry::id).orElse(Entry.NONE);
          Action action = restored.isPresent() ? Action.RESTORE : Action.WRITE;
          Entry begun = open.begin(start(action, before, image, torn, origin, previous));
          entry = begun;
          return trail -> open.note(begun, trail);
        });
  }

  /** The folder is made only when there is something to put into it. */
  private Journal writable(Journal open) throws IOException {
    if (open.isWritable()) {
      return open;
    }
    Journal made = Journal.toWrite(settings.backups().folder);
    open.close();
    journal = made;
    history = null;
    return made;
  }

  private Start start(
      Action action,
      byte[] before,
      byte @Nullable [] image,
      boolean torn,
      long origin,
      long previous) {
    return new Start(
        Instant.now(),
        target.place(),
        action,
        settings.label(),
        settings.reference(),
        before,
        image,
        torn,
        origin,
        previous);
  }

  /** Notes the ending. Empty if the backup proved never to have been the chip's bytes. */
  Optional<Saved> end(Attempt.Ending ending) {
    Journal open = Objects.requireNonNull(journal);
    Entry begun = Objects.requireNonNull(entry);
    boolean passed = ending.state() == ChipState.HOLDS_IMAGE;
    boolean asItWas = Arrays.equals(ending.after(), begun.start().before());
    boolean mixed = passed ? tearsAgain : !asItWas || begun.start().torn();
    String original = begun.name();
    try {
      if (ending.trust() == Trust.FALSE) {
        open.discard(begun);
        return Optional.empty();
      }
      original = open.get(begun.start().origin()).orElse(begun).name();
      byte[] after = ending.after();
      if (after != null && !passed && asItWas && begun.start().action() == Action.RESTORE) {
        open.end(begun, after, State.RETIRED, List.of());
      } else if (after != null) {
        List<Entry> overtaken = history(open, begun.start().before()).overtaken(begun, after);
        open.end(begun, after, mixed ? State.OPEN : State.WHOLE, overtaken);
      }
    } catch (IOException ignored) {
      // The entry stays open, as after a crash, and the backup is as good as it was.
    }
    boolean needed = mixed && !passed && ending.trust() == Trust.TRUE;
    return Optional.of(
        new Saved(open.raw(begun.file()), needed ? target.restoreCommand(original) : ""));
  }

  private <T> T with(Look<T> look) throws Stop {
    try {
      if (journal == null) {
        throw failure;
      }
      return look.at(journal);
    } catch (IOException e) {
      throw Refusal.noBackup(settings.backups(), e);
    }
  }

  @Override
  public void close() {
    if (journal != null) {
      journal.close();
    }
  }
}
