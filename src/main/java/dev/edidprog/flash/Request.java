package dev.edidprog.flash;

/** What a write procedure is asked to put on the chip. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
sealed interface Request {
  /** An image, which must be sound. */
  record Image(byte[] bytes) implements Request {}

  /** A panel's whole chip from elsewhere, which may be blank or damaged. */
  record Dump(byte[] bytes) implements Request {}

  /** A backup that a person chose. */
  record Named(Backup backup) implements Request {}

  /** What the chip held before the write that left it as it is. */
  record UndoLast() implements Request {}

  /** What an earlier run's panel held, if this is that panel. */
  record UndoRun(PastRun run) implements Request {}
}
