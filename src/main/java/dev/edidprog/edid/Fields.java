package dev.edidprog.edid;

import dev.edidprog.edid.decode.Extension;
import dev.edidprog.edid.layout.Base;
import dev.edidprog.edid.layout.BitField;
import dev.edidprog.edid.layout.Descriptor;
import dev.edidprog.edid.layout.Form;
import dev.edidprog.edid.layout.Framing;
import java.util.ArrayList;
import java.util.List;

/** Which field each byte of an image belongs to. */
public final class Fields {
  static final String UNDECLARED = "undeclared";

  private Fields() {}

  /** "pixel clock"; where fields share the byte, all of them, with commas between. */
  public static String nameAt(byte[] edid, int offset) {
    List<String> labels = new ArrayList<>();
    for (BitField field : ofBlock(edid, offset / Blocks.SIZE)) {
      if (field.mask(offset) != 0) {
        labels.add(field.label());
      }
    }
    return labels.isEmpty() ? rest(edid, offset / Blocks.SIZE).label() : String.join(", ", labels);
  }

  /** The fields of a block. They cover all of a base block, and the known parts of the others. */
  static List<BitField> ofBlock(byte[] edid, int block) {
    if (block == 0) {
      List<BitField> fields = Base.all();
      for (Descriptor descriptor : Descriptor.ofBase(edid)) {
        boolean further =
            descriptor.kind() == Descriptor.Kind.TIMING && descriptor.offset() != Descriptor.FIRST;
        fields.addAll(
            descriptor.fields(edid, further ? "timing " + descriptor.ordinal(edid) + " " : ""));
      }
      return fields;
    }
    return block < Framing.present(edid) ? new Extension(edid, block).fields : new ArrayList<>();
  }

  /** Stands for the bytes of a block that no field names. */
  static BitField rest(byte[] edid, int block) {
    int start = block * Blocks.SIZE;
    if (block == 0) {
      return BitField.bytes("base_block", "base block", Form.BYTES, start, Blocks.SIZE);
    }
    return edid.length >= Blocks.SIZE && start < Blocks.declaredLength(edid)
        ? BitField.bytes(Extension.ID, "block " + block, Form.BYTES, start, Blocks.SIZE)
        : BitField.bytes(UNDECLARED, "data past the EDID", Form.BYTES, start, Blocks.SIZE);
  }
}
