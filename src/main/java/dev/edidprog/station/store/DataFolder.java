package dev.edidprog.station.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.edidprog.format.AtomicFile;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** One station's hold on its data folder. A second would mark the first one's runs interrupted. */
public final class DataFolder implements AutoCloseable {
  private final FileChannel lock;

  private DataFolder(FileChannel lock) {
    this.lock = lock;
  }

  /**
   * Locks {@code home}, and makes {@code data}, which is that folder or lies in it. Empty if
   * another station holds it.
   */
  public static Optional<DataFolder> take(Path home, Path data) throws IOException {
    try {
      Files.createDirectories(data);
      DataFolder folder =
          new DataFolder(FileChannel.open(home.resolve("station.lock"), CREATE, WRITE));
      if (folder.tryLock()) {
        return Optional.of(folder);
      }
      folder.close();
      return Optional.empty();
    } catch (IOException e) {
      throw new IOException(
          "The data folder %s cannot be used (%s). Set EDIDPROG_HOME to another."
              .formatted(data, AtomicFile.reason(e)),
          e);
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException inThisProcess) {
      return false;
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException ignored) {
      // The lock ends with the descriptor either way.
    }
  }
}
