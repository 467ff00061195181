package org.lanspan.srp.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.lanspan.crypto.DurableFiles;

/**
 * The two file operations that write the journal, which tests override to make them fail. Each is
 * on the medium when it returns.
 */
public class JournalDisk {
  /** Puts the bytes in place of everything from the offset on. A failure may leave a part. */
  public void writeAt(Path file, long offset, byte[] bytes) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.truncate(offset);
      for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
        channel.write(rest, offset + rest.position());
      }
      channel.force(false);
    }
  }

  /** Replaces the whole file, or nothing. */
  public void replace(Path file, byte[] bytes) throws IOException {
    DurableFiles.replace(file, bytes);
  }
}
