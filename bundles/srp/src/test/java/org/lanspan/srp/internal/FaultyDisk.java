package org.lanspan.srp.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.lanspan.srp.internal.store.JournalDisk;

/** The real disk, with a size that a test can choose. A write that does not fit leaves a part. */
final class FaultyDisk extends JournalDisk {
  long capacity = Long.MAX_VALUE;
  boolean readOnly;
  int writes;

  @Override
  public void writeAt(Path file, long offset, byte[] bytes) throws IOException {
    begin();
    int fits = (int) Math.max(0, Math.min(bytes.length, capacity - offset));
    super.writeAt(file, offset, Arrays.copyOf(bytes, fits));
    if (fits < bytes.length) {
      throw new IOException("No space left on device");
    }
  }

  @Override
  public void replace(Path file, byte[] bytes) throws IOException {
    begin();
    if ((Files.exists(file) ? Files.size(file) : 0) + bytes.length > capacity) {
      throw new IOException("No space left on device");
    }
    super.replace(file, bytes);
  }

  private void begin() throws IOException {
    writes++;
    if (readOnly) {
      throw new IOException("Read-only file system");
    }
  }
}
