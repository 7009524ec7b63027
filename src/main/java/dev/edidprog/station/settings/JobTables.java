package dev.edidprog.station.settings;

import static dev.edidprog.station.settings.SettingsFile.checked;

import dev.edidprog.edid.Blocks;
import dev.edidprog.flash.Allow;
import dev.edidprog.format.FormatException;
import dev.edidprog.format.Images;
import dev.edidprog.format.TomlTable;
import dev.edidprog.panel.Catalogue;
import dev.edidprog.panel.Panel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the [[job]] tables of station.toml, and their images. */
final class JobTables {
  private static final long LAST_SERIAL = 0xFFFF_FFFFL;

  private final Path folder;
  private final Catalogue catalogue;

  JobTables(Path folder, Path home) throws FormatException {
    this.folder = folder;
    this.catalogue = Catalogue.open(home.resolve("panels"));
  }

  List<Job> read(List<TomlTable> tables) throws FormatException {
    List<Job> jobs = new ArrayList<>();
    for (TomlTable table : tables) {
      Job job = job(table);
      for (Job other : jobs) {
        if (other.name.equals(job.name)) {
          throw table.error("name", "there is already a job " + job.name);
        }
        if (job.serials != null && other.serials != null && job.serials.overlaps(other.serials)) {
          throw table.error("serial", "the range overlaps that of job " + other.name);
        }
      }
      jobs.add(job);
    }
    return jobs;
  }

  private Job job(TomlTable table) throws FormatException {
    table.allowOnly("name", "image", "action", "serial", "allow");
    String name = SettingsFile.name(table);
    Action action =
        switch (table.optionalString("action").orElse("write")) {
          case "write" -> Action.WRITE;
          case "verify" -> Action.VERIFY;
          default -> throw table.error("action", "expected \"write\" or \"verify\"");
        };
    Set<Allow> allowed = EnumSet.noneOf(Allow.class);
    for (String refusal : table.optionalStrings("allow")) {
      allowed.add(checked(table, "allow", () -> Allow.named(refusal)));
    }
    byte[] image = image(table);
    List<String> faults = Blocks.faults(image);
    if (!faults.isEmpty() && !allowed.contains(Allow.BAD_IMAGE)) {
      throw table.error("image", "it is damaged: " + String.join("; ", faults));
    }
    Serials serials = table.has("serial") ? serials(table, image) : null;
    // A verify takes any serial number, so it has none to give.
    return new Job(
        name,
        table.string("image"),
        image,
        action,
        action == Action.WRITE ? serials : null,
        allowed);
  }

  private byte[] image(TomlTable job) throws FormatException {
    String name = job.string("image");
    Path file = checked(job, "image", () -> folder.resolve(name));
    Optional<byte[]> image;
    try {
      image =
          Files.isRegularFile(file)
              ? Optional.of(Images.read(file, null, false).bytes())
              : catalogue.find(name).map(Panel::image);
    } catch (FormatException e) {
      throw job.error("image", String.valueOf(e.getMessage()));
    }
    return image.orElseThrow(
        () ->
            job.error(
                "image",
                "unknown image: \"%s\" is neither a file in %s nor a name from 'edidprog panels'"
                    .formatted(name, folder)));
  }

  private static Serials serials(TomlTable job, byte[] image) throws FormatException {
    TomlTable table = job.table("serial");
    table.allowOnly("first", "last", "text");
    long first = table.integer("first", 0, LAST_SERIAL);
    long last = table.integer("last", first, LAST_SERIAL);
    Serials serials = new Serials(first, last, table.optionalString("text").orElse(""));
    // The last number makes the longest text.
    checked(table, table.has("text") ? "text" : "last", () -> serials.stamp(image, last));
    return serials;
  }
}
