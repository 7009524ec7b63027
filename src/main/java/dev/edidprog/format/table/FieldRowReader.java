package dev.edidprog.format.table;

import dev.edidprog.format.read.Candidate;
import dev.edidprog.format.read.FormReader;
import dev.edidprog.format.source.Line;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Refuses a table with one row for several bytes as such. */
public final class FieldRowReader implements FormReader {
  /** A table's row for the whole header, or for its six FF bytes. */
  private static final Pattern HEADER_RANGE =
      Pattern.compile(
          "(?i)\\W{0,40}+(?:0x)?0?[01]h? ?[-~–～] ?(?:0x)?0?[67]h?\\b.{0,80}?(?:FF|header)");

  private final Consumer<Candidate> sink;

  public FieldRowReader(Consumer<Candidate> sink) {
    this.sink = sink;
  }

  @Override
  public boolean accept(Line line) {
    if (HEADER_RANGE.matcher(line.text()).lookingAt()) {
      String why = ": the header, from 0x00, is one row." + Candidate.RANGES;
      sink.accept(Candidate.of(line.place(), "").refused(line.place() + why));
    }
    return false;
  }

  @Override
  public void finish() {}
}
