package dev.edidprog.edid.change;

import dev.edidprog.edid.layout.Descriptor;
import dev.edidprog.edid.layout.Descriptor.Kind;
import dev.edidprog.edid.layout.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Changes the name, serial and text descriptors of a base block, in place. */
final class TextEdits {
  private TextEdits() {}

  /** Sets the descriptor that is the {@code ordinal}th of its kind; no text removes it. */
  static void set(byte[] image, Kind kind, int ordinal, String text) {
    boolean ascii = text.chars().allMatch(Text::printable);
    if (text.length() > Descriptor.TEXT_LENGTH || !ascii) {
      throw new IllegalArgumentException(
          "The %s must be at most %d characters, all of them printable ASCII; this has %s."
              .formatted(
                  kind.label, Descriptor.TEXT_LENGTH, ascii ? text.length() : "one that is not"));
    }
    List<Descriptor> existing = Descriptor.ofBase(image, kind);
    int at;
    if (ordinal <= existing.size()) {
      Descriptor descriptor = existing.get(ordinal - 1);
      at = descriptor.offset();
      if (text.isEmpty()) {
        clear(image, at, Kind.DUMMY);
        return;
      }
      if (descriptor.text(image).stripTrailing().equals(text)) {
        return;
      }
    } else if (text.isEmpty()) {
      return;
    } else {
      at = freePlace(image, kind, ordinal, existing);
      clear(image, at, kind);
    }
    for (int i = 0; i < Descriptor.TEXT_LENGTH; i++) {
      char padding = i == text.length() ? '\n' : ' ';
      image[at + Descriptor.PAYLOAD + i] = (byte) (i < text.length() ? text.charAt(i) : padding);
    }
  }

  private static int freePlace(byte[] image, Kind kind, int ordinal, List<Descriptor> existing) {
    if (ordinal > existing.size() + 1) {
      throw new IllegalArgumentException(
          "text_%d cannot be set: the image has %d of these texts."
              .formatted(ordinal, existing.size()));
    }
    // Texts are numbered by their place, so a new one must come after the others.
    int after = existing.isEmpty() ? 0 : existing.get(existing.size() - 1).offset();
    List<Descriptor> all = Descriptor.ofBase(image);
    return all.stream()
        .filter(place -> place.isFree(image) && place.offset() > after)
        .min(Comparator.comparing(place -> place.kind() != Kind.DUMMY))
        .orElseThrow(() -> noRoom(image, kind, all))
        .offset();
  }

  private static IllegalArgumentException noRoom(byte[] image, Kind kind, List<Descriptor> all) {
    List<String> held = all.stream().map(place -> place.summary(image)).toList();
    // A text with a digit is likely the part number, and the last one to give up.
    String remedy =
        all.stream()
            .filter(place -> place.kind().isText())
            .min(Comparator.comparing(place -> place.text(image).matches(".*[0-9].*")))
            .map(place -> " To give up a text, first edit with --set " + place.id(image) + "=")
            .orElse("");
    return new IllegalArgumentException(
        "There is no room for the %s. The four descriptors hold: %s.%s"
            .formatted(kind.label, String.join("; ", held), remedy));
  }

  private static void clear(byte[] image, int at, Kind kind) {
    Arrays.fill(image, at, at + Descriptor.SIZE, (byte) 0);
    image[at + Descriptor.TAG] = (byte) kind.tag;
  }

  /** Puts the original's texts in place of the image's own, and returns those without room. */
  static List<String> copy(byte[] original, byte[] image) {
    List<Descriptor> places = new ArrayList<>(Descriptor.ofBase(image));
    places.removeIf(place -> !place.kind().isText() && !place.isFree(image));
    List<Descriptor> texts = new ArrayList<>(Descriptor.ofBase(original));
    texts.removeIf(text -> !text.kind().isText());

    // Plain texts give way to the name and the serial; the part number tends to be the last one.
    List<String> leftOut = new ArrayList<>();
    while (texts.size() > places.size()) {
      Descriptor spare = Collections.min(texts, Comparator.comparing(t -> t.kind() != Kind.TEXT));
      leftOut.add(spare.summary(original));
      texts.remove(spare);
    }
    // Firmware may look at a fixed offset, so each text keeps its place where all of them can.
    List<Descriptor> targets = new ArrayList<>(places);
    targets.removeIf(place -> texts.stream().noneMatch(text -> text.offset() == place.offset()));
    if (targets.size() < texts.size()) {
      targets = places.subList(places.size() - texts.size(), places.size());
    }
    for (Descriptor place : places) {
      if (place.kind().isText()) {
        clear(image, place.offset(), Kind.DUMMY);
      }
    }
    for (int i = 0; i < texts.size(); i++) {
      int from = texts.get(i).offset();
      System.arraycopy(original, from, image, targets.get(i).offset(), Descriptor.SIZE);
    }
    return leftOut;
  }
}
