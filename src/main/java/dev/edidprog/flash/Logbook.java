package dev.edidprog.flash;

import dev.edidprog.flash.Verdict.Stop;
import dev.edidprog.flash.journal.Entry;
import dev.edidprog.flash.journal.Entry.Action;
import dev.edidprog.flash.journal.Entry.Start;
import dev.edidprog.flash.journal.Entry.State;
import dev.edidprog.flash.journal.Journal;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** What a write looks up in the journal, and the entry that it then opens. */
final class Logbook implements AutoCloseable {
  private interface Look<T> {
    T at(Journal journal) throws IOException, Stop;
  }

  private final Procedure.Settings settings;
  private final Target target;

  private CompletableFuture<Journal> journal = new CompletableFuture<>();
  private @Nullable History history;

  /** The journal opens while the chip is read, so that the bus is not left alone for that. */
  Logbook(Procedure.Settings settings) {
    this.settings = settings;
    this.target = settings.target();
    new Thread(this::open, "journal").start();
  }

  private void open() {
    try {
      journal.complete(Journal.toRead(settings.backups().folder));
    } catch (Throwable e) {
      journal.completeExceptionally(e);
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

  boolean isTorn(byte[] contents) {
    try {
      return history(journal(), contents).isTorn();
    } catch (IOException unusable) {
      return false; // That stops a write later, but not a look at the chip.
    }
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
    if (settings.dryRun() || !(request instanceof Request.Image)) {
      return;
    }
    try {
      History past = history(journal(), contents);
      Entry last = past.previous(List.of()).orElse(null);
      if (last != null && last.state() == State.OPEN) {
        writable(journal())
            .begin(start(Action.SEEN, contents, null, true, last.start().origin(), last.id()));
      } else if (!past.isKnown()) {
        writable(journal())
            .begin(start(Action.SEEN, contents, null, false, Entry.ITSELF, Entry.NONE));
      }
    } catch (IOException ignored) {
      // The chip holds the image all the same.
    }
  }

  /** Saves the chip, and opens the entry in which each write is then noted. */
  OpenEntry begin(Wanted wanted, byte[] before, byte[] image) throws Stop {
    return with(
        opened -> {
          Journal open = writable(opened);
          History past = history(open, before);
          boolean torn = past.isTorn();
          long own = past.mayBeTorn() ? Entry.NONE : Entry.ITSELF;
          long origin = torn ? past.original().map(Entry::id).orElse(Entry.NONE) : own;
          List<Entry> rivals = List.of();
          Optional<Entry> restored =
              wanted.backup().map(backup -> backup.entry).filter(e -> e.id() != Entry.NONE);
          boolean tearsAgain = restored.isPresent() && restored.get().start().torn();
          if (restored.isPresent()) {
            origin = tearsAgain ? restored.get().start().origin() : restored.get().id();
            rivals = past.rivals(open.get(origin).orElse(restored.get()));
          }
          long previous = past.previous(rivals).map(Entry::id).orElse(Entry.NONE);
          Action action = restored.isPresent() ? Action.RESTORE : Action.WRITE;
          Entry begun = open.begin(start(action, before, image, torn, origin, previous));
          return new OpenEntry(open, begun, tearsAgain, target);
        });
  }

  /** The folder is made only when there is something to put into it. */
  private Journal writable(Journal open) throws IOException {
    if (open.isWritable()) {
      return open;
    }
    Journal made = Journal.toWrite(settings.backups().folder);
    open.close();
    journal = CompletableFuture.completedFuture(made);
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

  private <T> T with(Look<T> look) throws Stop {
    try {
      return look.at(journal());
    } catch (IOException e) {
      throw Refusal.noBackup(settings.backups(), e);
    }
  }

  private Journal journal() throws IOException {
    try {
      return journal.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof IOException known ? known : new IOException(e.getCause());
    }
  }

  @Override
  public void close() {
    try {
      journal().close();
    } catch (IOException neverOpened) {
      // A write has said so.
    }
  }
}
