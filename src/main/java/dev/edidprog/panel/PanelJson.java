package dev.edidprog.panel;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;

/** A catalogue entry as the members of a JSON object that the caller has opened. */
public final class PanelJson {
  private PanelJson() {}

  public static void members(JsonGenerator json, Panel panel) throws IOException {
    json.writeStringField("name", panel.name());
    json.writeStringField("maker", panel.maker());
    json.writeStringField("hex", HexFormat.of().formatHex(panel.image()));
    if (panel.datasheet().isPresent()) {
      Datasheet sheet = panel.datasheet().get();
      json.writeNumberField("width", sheet.width());
      json.writeNumberField("height", sheet.height());
      json.writeNumberField("active_width_mm", sheet.activeWidthMm());
      json.writeNumberField("active_height_mm", sheet.activeHeightMm());
      json.writeNumberField("lvds_channels", sheet.lvdsChannels());
      json.writeBooleanField("horizontal_per_channel", sheet.horizontalPerChannel());
      limits(json, "timing", sheet.timing());
      limits(json, "chromaticity", sheet.chromaticity());
    }
    if (panel.connector().isPresent()) {
      members(json, panel.connector().get());
    }
    strings(json, "notes", panel.notes());
    strings(json, "warnings", Connector.WARNINGS.stream().map(w -> w.replace('\n', ' ')).toList());
  }

  private static void members(JsonGenerator json, Connector connector) throws IOException {
    json.writeObjectFieldStart("connector");
    json.writeStringField("part", connector.part());
    json.writeStringField("mate", connector.mate());
    json.writeNumberField("pins", connector.pins());
    json.writeNumberField("vedid", connector.vedid());
    json.writeNumberField("scl", connector.scl());
    json.writeNumberField("sda", connector.sda());
    json.writeNumberField("ground", connector.ground());
    json.writeObjectFieldStart("other_pins");
    for (Connector.Pins pins : connector.otherPins()) {
      json.writeStringField(pins.numbers(), pins.signal());
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  private static void limits(JsonGenerator json, String key, List<Limit> limits)
      throws IOException {
    json.writeObjectFieldStart(key);
    for (Limit limit : limits) {
      json.writeObjectFieldStart(limit.key());
      json.writeNumberField("min", limit.min());
      json.writeNumberField("typ", limit.typ());
      json.writeNumberField("max", limit.max());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static void strings(JsonGenerator json, String key, List<String> values)
      throws IOException {
    json.writeFieldName(key);
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }
}
