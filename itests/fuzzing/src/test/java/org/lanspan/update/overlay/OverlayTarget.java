package org.lanspan.update.overlay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.fuzz.SharedInvariants;

/** An index is refused, or it survives writing and names only files of its own folder. */
public final class OverlayTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() {
    byte[] sample = SeedSamples.stored("update", "index-1");
    return List.of(sample, Arrays.copyOf(sample, new String(sample, ISO_8859_1).indexOf("end ")));
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    boolean whole = check(input);
    CRC32 sum = new CRC32();
    sum.update(input);
    String sealed =
        new String(input, ISO_8859_1) + "end " + Long.toHexString(sum.getValue()) + "\n";
    return check(sealed.getBytes(ISO_8859_1)) || whole;
  }

  private static boolean check(byte[] stored) throws IOException {
    OverlayIndex index;
    try {
      index = IndexFormat.read(stored);
    } catch (IndexFormat.UnusableException refusal) {
      return false;
    }
    assertEquals(index, IndexFormat.read(IndexFormat.write(index)));
    index.entries().forEach(entry -> assertEquals(1, Path.of(entry.fileName()).getNameCount()));
    index.dropped().forEach(SharedInvariants::printable);
    return true;
  }
}
