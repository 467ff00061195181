package org.lanspan.hncp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.lanspan.crypto.DurableFiles;

/**
 * Stores hnetd's last assignment in the state folder, since hnetd calls its hook only when that
 * changes.
 */
record AssignmentFile(Path path) {
  /** Ample for 64 zones with every byte escaped. */
  static final int MAX_BYTES = 128 * 1024;

  Optional<HncpAssignment> read() throws IOException {
    try {
      if (Files.size(path) > MAX_BYTES) {
        throw new IOException("it is too large");
      }
      return Optional.of(HncpAssignment.restore(Files.readString(path)));
    } catch (NoSuchFileException none) {
      return Optional.empty();
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Writes nothing if the file says the same. */
  void write(Optional<HncpAssignment> assignment) throws IOException {
    if (assignment.isPresent()) {
      byte[] content = assignment.get().stored().getBytes(UTF_8);
      if (!Files.isReadable(path)
          || Files.size(path) != content.length
          || !Arrays.equals(Files.readAllBytes(path), content)) {
        DurableFiles.replace(path, content);
      }
    } else if (Files.deleteIfExists(path)) {
      DurableFiles.syncFolderOf(path);
    }
  }
}
