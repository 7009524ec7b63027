package dev.edidprog.station;

import dev.edidprog.flash.Backup;
import dev.edidprog.station.settings.Job;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a run is asked to do.
 *
 * @param left for a restore, whether the run that it undoes can have left a chip with some contents
 * @param backup for a restore, that record's backup, if it is still there
 */
record Task(Job job, String label, Predicate<byte[]> left, @Nullable Backup backup) {
  Task(Job job, String label) {
    this(job, label, contents -> false, null);
  }
}
