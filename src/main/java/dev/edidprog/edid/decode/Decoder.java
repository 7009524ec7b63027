package dev.edidprog.edid.decode;

import dev.edidprog.edid.Blocks;
import dev.edidprog.edid.Detail;
import dev.edidprog.edid.Edid;
import dev.edidprog.edid.Finding;
import dev.edidprog.edid.layout.Base;
import dev.edidprog.edid.layout.Descriptor;
import dev.edidprog.edid.layout.DetailList;
import dev.edidprog.edid.layout.DisplayDescriptors;
import dev.edidprog.edid.layout.Parameters;
import dev.edidprog.edid.layout.Sheet;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** All that an image says, and all that is wrong with it. */
public final class Decoder {
  private Decoder() {}

  public static List<Detail> details(byte[] bytes) {
    byte[] base = Arrays.copyOf(bytes, Blocks.SIZE);
    return (bytes.length < Descriptor.FIRST ? new DetailList() : Parameters.of(base).details())
        .groups("descriptors", descriptors(base, Descriptor.ofBase(bytes)))
        .add(Base.EXTENSION_COUNT.id(), Base.EXTENSION_COUNT.read(base))
        .groups(Extension.ID, Extension.all(bytes).stream().map(Extension::details).toList())
        .list();
  }

  static List<DetailList> descriptors(byte[] bytes, List<Descriptor> descriptors) {
    return DisplayDescriptors.of(bytes, descriptors).stream().map(Sheet::details).toList();
  }

  public static Optional<Finding> misread(Edid edid, byte[] bytes) {
    return Misreads.of(bytes, edid.recognisable());
  }

  /** Of a base block in a sound frame. */
  public static Optional<Finding> sealedMisread(byte[] bytes) {
    return Misreads.unmistakable(bytes);
  }

  public static List<Finding> findings(Edid edid, byte[] bytes) {
    return Checks.of(edid, bytes);
  }
}
