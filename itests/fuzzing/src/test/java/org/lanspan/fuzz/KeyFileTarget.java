package org.lanspan.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.lanspan.crypto.KeyFile;

/** A damaged file is refused by name, and never yields a key other than the one it states. */
final class KeyFileTarget implements FuzzTarget {
  private final Path file = Samples.scratchFile();

  @Override
  public List<byte[]> seeds() {
    return List.of(Samples.stored("identity", "org/lanspan/identity/internal/dnssec-v1.key"));
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    Samples.write(file, input);
    try {
      String stated =
          "public " + Base64.getEncoder().encodeToString(KeyFile.load(file).publicKey());
      assertTrue(new String(input, ISO_8859_1).contains(stated));
      return true;
    } catch (IOException refusal) {
      assertTrue(refusal.getMessage().startsWith(file.toString()), refusal.getMessage());
      return false;
    }
  }
}
