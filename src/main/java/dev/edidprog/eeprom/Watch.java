package dev.edidprog.eeprom;

/** Judges from the times of transfers whether a panel can have been changed between them. */
final class Watch {
  /** No hand changes a panel this fast. */
  private static final long LAPSE_NANOS = 75_000_000;

  /** Silence beyond twice the chip's longest write cycle by this much is no lost ACK. */
  private static final long SILENCE_NANOS = 25_000_000;

  /** One unanswered try counts for no more, so that a stalled process is not taken for silence. */
  private static final long TRY_NANOS = 5_000_000;

  /** A transfer may wait in the kernel behind this many bytes of a multiplexer's other slots. */
  private static final int QUEUED_BYTES = 2000;

  private static final long STALL_NANOS = 250_000_000;

  private Contact contact = Contact.HELD;
  private boolean everAnswered;
  private long lastAnswer;
  private long lastTry;
  private long silence;
  private long quickestByte = STALL_NANOS;

  /** Call before each try. */
  void trying(long now) {
    if (everAnswered && now - lastAnswer > LAPSE_NANOS) {
      contact = contact.worse(Contact.LAPSED);
    }
  }

  /** A write's NACK tells nothing, since a protected chip gives one too. */
  void readUnanswered(long now, long longestCycle) {
    silence += Math.min(now - lastTry, TRY_NANOS);
    lastTry = now;
    if (everAnswered && silence > SILENCE_NANOS + 2 * longestCycle) {
      contact = Contact.LOST;
    }
  }

  void answered(long sent, long now, int bytes) {
    quickestByte = Math.min(quickestByte, (now - sent) / bytes);
    if (now - sent > STALL_NANOS + QUEUED_BYTES * quickestByte) {
      contact = contact.worse(Contact.LAPSED);
    }
    everAnswered = true;
    lastAnswer = now;
    lastTry = now;
    silence = 0;
  }

  Contact contact() {
    return contact;
  }

  /** The worst since the last call. */
  Contact take() {
    Contact worst = contact;
    contact = Contact.HELD;
    return worst;
  }
}
