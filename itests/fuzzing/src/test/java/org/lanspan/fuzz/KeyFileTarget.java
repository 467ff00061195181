package org.lanspan.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.lanspan.crypto.KeyFile;
import org.lanspan.crypto.SigningKey;

/**
 * Fuzzes the reader of key files. A damaged file is refused by name, and never yields a key other
 * than the one it states.
 */
final class KeyFileTarget implements FuzzTarget {
  /** Of P-256 (FIPS 186-4 §D.1.2.3). */
  private static final BigInteger ORDER =
      new BigInteger("ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551", 16);

  private static final int LONGEST_SCALAR = 40;

  private final Path file = SeedSamples.scratchFile();

  @Override
  public List<byte[]> seeds() {
    return List.of(
        SeedSamples.stored("identity", "org/lanspan/identity/keys/dnssec-v1.key"),
        new byte[] {1},
        ORDER.toByteArray());
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    return input.length > LONGEST_SCALAR ? load(input) : loadScalar(input);
  }

  /** Mutation cannot keep the halves of a key in agreement, so a short input is given its half. */
  private boolean loadScalar(byte[] scalar) throws IOException {
    BigInteger number = new BigInteger(1, scalar);
    boolean inRange = number.signum() > 0 && number.compareTo(ORDER) < 0;
    byte[] publicKey = inRange ? SigningKey.of(scalar).publicKey() : new byte[64];
    Base64.Encoder base64 = Base64.getEncoder();
    String text =
        "lanspan-key 1\nalgorithm 13\nprivate %s\npublic %s\n"
            .formatted(base64.encodeToString(scalar), base64.encodeToString(publicKey));
    boolean loaded = load(text.getBytes(ISO_8859_1));
    assertEquals(inRange && scalar.length == 32, loaded);
    if (loaded) {
      assertTrue(
          SigningKey.ALGORITHM.verify(publicKey, scalar, KeyFile.loadOrCreate(file).sign(scalar)));
    }
    return loaded;
  }

  private boolean load(byte[] input) throws IOException {
    SeedSamples.write(file, input);
    try {
      String stated =
          "public " + Base64.getEncoder().encodeToString(KeyFile.loadOrCreate(file).publicKey());
      assertTrue(new String(input, ISO_8859_1).contains(stated));
      return true;
    } catch (IOException refusal) {
      assertTrue(refusal.getMessage().startsWith(file.toString()), refusal.getMessage());
      return false;
    }
  }
}
