package dev.edidprog.flash;

import dev.edidprog.flash.Tear.Fit;
import dev.edidprog.flash.Verdict.Stop;
import dev.edidprog.flash.journal.Entry;
import dev.edidprog.flash.journal.Entry.Action;
import dev.edidprog.flash.journal.Journal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Chooses the backup for the chip that is seated, and keeps every other panel's off it. */
record Undo(Journal journal, History history, Target target) {
  /** The backup of a bare restore. */
  Entry last(byte[] contents) throws IOException, Stop {
    history.seekLabel();
    Optional<Entry> original = history.original();
    if (original.isPresent() && !history.isAnothers() && !journal.hasGap()) {
      return original.get();
    }
    if (Contents.isZero(contents)) {
      throw new Stop(Unreachable.sdaLow(Wiring.of(target)));
    }
    throw Refusal.whichBackup(target, candidates(), journal.hasGap());
  }

  /** The backup of a run's panel, if the chip with these contents and this label is that panel. */
  Entry of(PastRun run, byte[] contents, String label) throws IOException, Stop {
    if (!label.isEmpty() && !run.label().isEmpty() && !label.equals(run.label())) {
      throw Refusal.otherLabel(label, run.label());
    }
    Entry entry = run.entry(journal);
    Optional<Entry> found = original(journal, entry);
    boolean there = found.isPresent() && History.agree(found.get().start().before(), contents);
    Fit fit = History.fit(entry, contents);
    if (!there && fit == Fit.NONE && !History.agree(run.before(), contents)) {
      throw Refusal.otherPanel();
    }
    Entry original = found.orElseThrow(() -> Refusal.unknownOriginal(target));
    // Any untouched twin holds the old bytes too, and would pass under the record's label.
    boolean needsLabel =
        there
            ? !run.label().isEmpty()
            : fit == Fit.DOUBTFUL
                || mayBeAnother(run, entry, contents)
                || hasRival(entry, original);
    if (needsLabel && (label.isEmpty() || run.label().isEmpty())) {
      throw Refusal.whichPanel(run.label(), original.name(), target);
    }
    return original;
  }

  /** Whether panels that the journal does not know may hold these contents. */
  private boolean mayBeAnother(PastRun run, Entry entry, byte[] contents) throws IOException {
    boolean torn =
        run.after() == null && run.image() != null && !History.agree(run.image(), contents);
    // Without the journal, bytes that are one panel's own decide only where no label can.
    boolean own = (torn || run.kind() == PastRun.Kind.NUMBERED) && run.label().isEmpty();
    return run.kind() == PastRun.Kind.RESTORE
        || ((entry.id() == Entry.NONE || journal.hasGap()) && !own);
  }

  /** Where a run began on a torn chip, the backup from before the first attempt. */
  static Optional<Entry> original(Journal journal, Entry entry) throws IOException {
    return entry.start().torn() ? journal.get(entry.start().origin()) : Optional.of(entry);
  }

  /** A restore that undid the panel's next write has brought the same panel back. */
  private boolean hasRival(Entry entry, Entry original) throws IOException {
    for (Entry rival : history.rivals(original)) {
      Optional<Entry> undone = journal.get(rival.start().origin());
      boolean back =
          rival.start().action() == Action.RESTORE
              && undone.isPresent()
              && undone.get().start().previous() == entry.id();
      if (!back) {
        return true;
      }
    }
    return false;
  }

  private List<Backup> candidates() throws IOException {
    List<Entry> originals = new ArrayList<>();
    for (Entry entry : history.fitting()) {
      Entry original = journal.get(entry.start().origin()).orElse(entry);
      if (originals.stream().noneMatch(listed -> listed.id() == original.id())) {
        originals.add(original);
      }
    }
    originals.sort(Comparator.comparingLong(Entry::id));
    return originals.stream().map(entry -> new Backup(entry, journal)).toList();
  }
}
