package dev.edidprog.library;

import dev.edidprog.Archives;
import dev.edidprog.Samples;
import dev.edidprog.edid.Edits;
import dev.edidprog.format.FormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Small libraries, of panels that the catalogue does not have. */
public final class Libraries {
  private Libraries() {}

  /** A catalogue image under another maker, code and part number, with no serial number. */
  public static byte[] model(int productCode, String partNumber) {
    byte[] image = Edits.with(Edits.withSerialNumber(Samples.hd(), 0), "manufacturer", "LGD");
    image = Edits.with(image, "product_code", String.valueOf(productCode));
    return Edits.with(Edits.with(image, "text", "LG Display"), "text_2", partNumber);
  }

  /** One unit of an image: its serial number, serial text and week follow from the number. */
  public static byte[] unit(byte[] image, int serial) {
    byte[] unit = Edits.withSerialText(Edits.withSerialNumber(image, serial), "SN" + serial);
    return Edits.with(unit, "week", String.valueOf(1 + serial % 50));
  }

  /** Adds the dumps to the library in {@code home}, as the source "dumps". */
  public static Library of(Path home, byte[]... dumps) throws IOException, FormatException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    for (byte[] dump : dumps) {
      files.put(files.size() + ".bin", dump);
    }
    Path archive = Files.createDirectories(home).resolve("dumps.zip");
    return add(home, Files.write(archive, Archives.zip(files)));
  }

  public static Library add(Path home, Path source) throws FormatException {
    Librarian sources = new Librarian(home.resolve("library"));
    sources.read(source, files -> {});
    sources.store();
    return Library.open(home.resolve("library"));
  }
}
