package dev.edidprog.format.read;

import dev.edidprog.format.source.Line;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the lines so far say about the data that comes next: its name, and that it is an EDID. */
public final class Context {
  private static final Pattern NAME =
      Pattern.compile(
          String.join(
              "|",
              // xrandr, Xorg, the Windows registry, and the kernel's and NVIDIA's connectors.
              "(?<![\\w.-])([\\w.-]{1,40}+) connected",
              "EDID for output ([\\w.-]{1,40})",
              "(?i:\\\\DISPLAY\\\\)(\\w{1,40})",
              "\\b((?:LVDS|eDP|DP|HDMI|DVI|VGA|DSI|DPI|DFP|CRT)(?:-[A-Z])?-\\d{1,2}(?:-\\d)?)\\b"));

  private static final int ANNOUNCEMENT_LINES = 2;

  private String name = "";
  private int linesSinceEdid = Integer.MAX_VALUE / 2;

  public void accept(Line line) {
    String text = line.text();
    boolean edid = text.contains("EDID") || text.contains("edid");
    linesSinceEdid = edid ? 0 : linesSinceEdid + 1;
    if (edid || text.contains(" connected") || text.contains("HKEY_") || text.contains("/drm/")) {
      Matcher matcher = NAME.matcher(text);
      if (matcher.find()) {
        for (int group = 1; group <= matcher.groupCount(); group++) {
          name = matcher.group(group) == null ? name : matcher.group(group);
        }
        name += text.contains("EDID_OVERRIDE") ? "-override" : "";
      }
    }
  }

  public String name() {
    return name;
  }

  /** A name holds for one dump: better none than the previous display's. */
  public void nameIsUsed() {
    name = "";
  }

  public boolean speaksOfEdid() {
    return linesSinceEdid <= ANNOUNCEMENT_LINES;
  }
}
