package dev.edidprog.flash;

import dev.edidprog.flash.journal.Entry;
import dev.edidprog.flash.journal.Entry.Action;
import dev.edidprog.flash.journal.Entry.Place;
import dev.edidprog.flash.journal.Entry.Start;
import dev.edidprog.flash.journal.Entry.State;
import dev.edidprog.flash.journal.Journal;
import dev.edidprog.flash.journal.Trail;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a station's record says of its run.
 *
 * @param reference what the run gave to {@link Programmer#reference}
 * @param backup the raw file that it named, or empty
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record PastRun(
    String reference,
    String label,
    Kind kind,
    String backup,
    byte[] before,
    byte @Nullable [] image,
    byte @Nullable [] after) {

  /** What the run left on its panel. */
  public enum Kind {
    /** An image that any number of panels may hold. */
    PLAIN,
    /** An image with a serial number that no other panel was given. */
    NUMBERED,
    /** What the panel came with, and so what every other one may come with. */
    RESTORE
  }

  /** Its entry; or where the journal has none, a stand-in from the record alone, with no id. */
  Entry entry(Journal journal) throws IOException {
    Optional<Entry> entry = journal.ofRun(reference);
    if (entry.isEmpty() && !backup.isEmpty()) {
      // 1.0 kept no reference, but gave each write a file of its own.
      entry = journal.named(Backups.nameOf(Path.of(backup))).filter(this::isOfRelease);
    } else if (entry.isEmpty() && after == null) {
      entry = journal.cutShort(before).stream().filter(this::isOfRelease).findFirst();
    }
    return entry.orElseGet(this::standIn);
  }

  private boolean isOfRelease(Entry entry) {
    Start start = entry.start();
    return start.run().isEmpty()
        && Arrays.equals(start.before(), before)
        && (after == null
            ? Arrays.equals(start.image(), image)
            : Arrays.equals(entry.after(), after));
  }

  private Entry standIn() {
    Place place = new Place("unknown", 0, "unknown", before.length);
    Action action = kind == Kind.RESTORE ? Action.RESTORE : Action.WRITE;
    Start start =
        new Start(
            Instant.EPOCH, place, action, label, "", before, image, false, Entry.NONE, Entry.NONE);
    Trail trail = after == null && image != null ? Trail.outline(before, image) : null;
    return new Entry(Entry.NONE, "", "", start, State.RETIRED, trail, after);
  }
}
