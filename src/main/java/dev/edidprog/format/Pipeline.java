package dev.edidprog.format;

import dev.edidprog.format.dump.Base64Reader;
import dev.edidprog.format.dump.HexReader;
import dev.edidprog.format.dump.Literals;
import dev.edidprog.format.dump.NumberListReader;
import dev.edidprog.format.dump.RecordReader;
import dev.edidprog.format.dump.Syntax;
import dev.edidprog.format.dump.Wraps;
import dev.edidprog.format.read.Candidate;
import dev.edidprog.format.read.Context;
import dev.edidprog.format.source.Line;
import dev.edidprog.format.table.TableReader;
import java.util.List;
import java.util.regex.Pattern;

/** Shows a text, line by line and once, to every reader, and weighs what they find. */
final class Pipeline {
  private static final Pattern TBD =
      Pattern.compile(
          "(?i)\\b(?:T\\.?B\\.?[DC]\\b|to be (?:determined|defined|decided|confirmed))");

  /** What a terminal's capture keeps of its colours. */
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;?]*+[A-Za-z]");

  /** A table's row for the whole header, or for its six FF bytes. */
  private static final Pattern HEADER_RANGE =
      Pattern.compile(
          "(?i)\\W{0,40}+(?:0x)?0?[01]h? ?[-~–～] ?(?:0x)?0?[67]h?\\b.{0,80}?(?:FF|header)");

  private final Choice dumps;
  private final Choice suspects;
  private final Choice tabled;
  private final Context context = new Context();
  private final Wraps wraps = new Wraps(this::read);
  private final Literals literals = new Literals();
  private final RecordReader records;
  private final Base64Reader base64;
  private final NumberListReader numbers;
  private final HexReader hex;
  private final TableReader tables;
  private String undecided = "";
  private String headerRange = "";

  Pipeline(boolean whole) {
    dumps = new Choice(whole);
    suspects = new Choice(whole);
    tabled = new Choice(whole);
    records = new RecordReader(dumps::add);
    base64 = new Base64Reader(context, dumps::add);
    numbers = new NumberListReader(dumps::add);
    hex = new HexReader(context, dumps::add, suspects::add);
    tables = new TableReader(tabled::add);
  }

  void accept(Line printed) {
    boolean coloured = printed.text().indexOf('\u001B') >= 0;
    Line line = coloured ? printed.with(COLOUR.matcher(printed.text()).replaceAll("")) : printed;
    if (!line.text().isBlank()) {
      wraps.accept(line);
    }
  }

  private void read(Line line) {
    context.accept(line);
    if (records.accept(line) || base64.accept(line)) {
      return;
    }
    Line code = line.with(literals.plain(line.text()));
    if (numbers.accept(code)) {
      return;
    }
    if (!hex.accept(code.with(Syntax.plain(code.text())))) {
      tables.accept(line);
      if (headerRange.isEmpty() && HEADER_RANGE.matcher(line.text()).lookingAt()) {
        headerRange = line.place();
      }
    }
    if (context.speaksOfEdid() && undecided.isEmpty() && TBD.matcher(line.text()).find()) {
      undecided = line.place();
    }
  }

  /** Ends the text. The choice is empty if it holds nothing like an EDID. */
  Choice finish() {
    wraps.flush();
    records.finish();
    base64.finish();
    numbers.finish();
    List<Candidate> otherData = hex.finish();
    tables.finish();
    if (dumps.hasUsable()) {
      tabled.dropRefused();
    }
    if (!headerRange.isEmpty() && !dumps.hasUsable() && !tabled.hasUsable()) {
      dumps.dropRefused();
      dumps.add(
          Candidate.of(headerRange, "")
              .refused(headerRange + ": the header, from 0x00, is one row." + Candidate.RANGES));
      return dumps;
    }
    if (!tabled.isEmpty()) {
      // A table's rows can look like a broken dump.
      dumps.dropRefused();
      tabled.addAll(dumps);
      return tabled;
    }
    dumps.addAll(suspects);
    if (dumps.isEmpty()) {
      otherData.forEach(dumps::add);
    }
    return dumps;
  }

  /** Why nothing was found. {@code picture} is a page with a picture where the table should be. */
  String absence(String picture) {
    if (!undecided.isEmpty()) {
      return undecided + ": the EDID is given as TBD. Ask the maker for the final datasheet.";
    }
    if (!picture.isEmpty()) {
      return picture
          + ": no EDID table is there as text; it seems to be only a picture."
          + " Type or OCR its address and value columns into a text or CSV file.";
    }
    return "no EDID was found: it has no hex dump, and no EDID table as text."
        + " If it is a datasheet, its table is absent or only a picture.";
  }
}
