package dev.edidprog.format.dump;

import dev.edidprog.edid.Blocks;
import dev.edidprog.format.read.Candidate;
import dev.edidprog.format.read.Context;
import dev.edidprog.format.source.Line;
import java.util.Base64;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds EDIDs in base64, as a plist or any fragment of one has them. No XML is ever parsed. */
public final class Base64Reader {
  private static final int BLOCK_LETTERS = (4 * Blocks.SIZE + 2) / 3;
  private static final Pattern WORD = Pattern.compile("[A-Za-z0-9+/]{12,}+");
  private static final Pattern MORE = Pattern.compile("[\\s>]*+([A-Za-z0-9+/]++)\\s*+");

  private final Context context;
  private final Consumer<Candidate> sink;
  private final StringBuilder data = new StringBuilder();
  private @Nullable Line first;
  private String name = "";
  private boolean inDiff;
  private boolean edidKey;

  /** Whether a data element has just opened under a key that names an EDID. */
  private boolean expected;

  public Base64Reader(Context context, Consumer<Candidate> sink) {
    this.context = context;
    this.sink = sink;
  }

  /** Whether the line was base64 of an EDID. */
  public boolean accept(Line line) {
    String text = line.text();
    if (first != null && append(text, inDiff && text.startsWith("+") ? 1 : 0) >= 0) {
      return true;
    }
    edidKey = text.contains("<key>") ? text.contains("EDID</key>") : edidKey;
    boolean opened = edidKey && text.contains("<data>");
    boolean announced = expected || opened;
    expected = opened && text.stripTrailing().endsWith("<data>");
    // The header's six FF bytes make a row of slashes.
    if (!announced && !text.contains("///")) {
      return false;
    }
    inDiff = text.startsWith("+");
    Matcher word = WORD.matcher(text);
    word.region(
        opened ? text.indexOf("<data>", text.indexOf("EDID</key>")) + 1 : inDiff ? 1 : 0,
        text.length());
    boolean any = false;
    while (word.find()) {
      byte[] start = Base64.getDecoder().decode(text.substring(word.start(), word.start() + 12));
      if ((announced && !any) || Candidate.of("", start).hasHeader()) {
        finish();
        first = line;
        name = context.name();
        context.nameIsUsed();
        any = true;
        word.region(append(text, word.start()), text.length());
      }
    }
    return any;
  }

  /** Takes the data that begins here, and gives its end; or -1 if there is none. */
  private int append(String text, int from) {
    Matcher more = MORE.matcher(text).region(from, text.length());
    if (!more.lookingAt()) {
      finish();
      return -1;
    }
    boolean ended;
    int end;
    // In a paste, the ends of its lines may have become spaces.
    do {
      data.append(text, more.start(1), Math.min(more.end(1), more.start(1) + Candidate.MAX_BYTES));
      ended = isWhole() || data.length() > Candidate.MAX_BYTES;
      end = more.end();
    } while (!ended && end > more.end(1) && more.region(end, text.length()).lookingAt());
    if (ended || end < text.length()) {
      finish();
    }
    return end;
  }

  /** Without padding, the end shows only in the length. */
  private boolean isWhole() {
    int size = data.length() * 3 / 4;
    if (size == 0 || size % Blocks.SIZE != 0) {
      return false;
    }
    byte[] base = Base64.getDecoder().decode(data.substring(0, BLOCK_LETTERS));
    return !Candidate.of("", base).hasHeader() || size >= Blocks.declaredLength(base);
  }

  public void finish() {
    if (first != null) {
      sink.accept(decode().named(name).inWholeBlocks());
    }
    first = null;
    data.setLength(0);
  }

  private Candidate decode() {
    String whole = data.substring(0, data.length() - (data.length() % 4 == 1 ? 1 : 0));
    return Candidate.of(first == null ? "" : first.place(), Base64.getDecoder().decode(whole));
  }
}
