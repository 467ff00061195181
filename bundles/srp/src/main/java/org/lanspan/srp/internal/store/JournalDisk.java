package org.lanspan.srp.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.lanspan.crypto.DurableFiles;

/**
 * The two file operations that write the journal, as an interface so that tests can make them fail.
 * Each is on the medium when it returns.
 */
public interface JournalDisk {
  JournalDisk REAL =
      new JournalDisk() {
        @Override
        public void writeAt(Path file, long offset, byte[] bytes) throws IOException {
          try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.truncate(offset);
            for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
              channel.write(rest, offset + rest.position());
            }
            channel.force(false);
          }
        }

        @Override
        public void replace(Path file, byte[] bytes) throws IOException {
          DurableFiles.replace(file, bytes);
        }
      };

  /** Puts the bytes in place of everything from the offset on. A failure may leave a part. */
  void writeAt(Path file, long offset, byte[] bytes) throws IOException;

  /** Replaces the whole file, or nothing. */
  void replace(Path file, byte[] bytes) throws IOException;
}
