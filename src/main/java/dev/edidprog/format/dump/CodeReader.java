package dev.edidprog.format.dump;

import dev.edidprog.format.read.FormReader;
import dev.edidprog.format.source.Line;

/** Shows readers of plain numbers each line without the syntax of source code. */
public final class CodeReader implements FormReader {
  private final Literals literals = new Literals();
  private final FormReader decimal;
  private final FormReader hex;

  public CodeReader(FormReader decimal, FormReader hex) {
    this.decimal = decimal;
    this.hex = hex;
  }

  @Override
  public boolean accept(Line line) {
    Line plain = line.with(literals.plain(line.text()));
    return decimal.accept(plain) || hex.accept(plain);
  }

  @Override
  public void finish() {
    decimal.finish();
    hex.finish();
  }
}
