package org.lanspan.srp.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.srp.internal.store.JournalLine;
import org.lanspan.srp.internal.store.JournalReader;

/**
 * The registrar starts from any journal, and what it kept is sound. An input that begins as a
 * journal is the file; any other is one line's data, and gets the checksum that a fuzzer cannot
 * find.
 */
public final class JournalTarget implements FuzzTarget {
  private static final int TIMES_BYTES = 2 * Long.BYTES;

  private final Path file = SeedSamples.scratchFile();

  @Override
  public List<byte[]> seeds() {
    byte[] sample = SeedSamples.stored("srp", "org/lanspan/srp/internal/format-1");
    List<byte[]> seeds = new ArrayList<>(List.of(sample));
    for (String line : new String(sample, ISO_8859_1).lines().skip(1).toList()) {
      byte[] data = Base64.getDecoder().decode(line.substring(line.lastIndexOf(' ') + 1));
      seeds.add(ByteBuffer.allocate(TIMES_BYTES + data.length).put(TIMES_BYTES, data).array());
    }
    return seeds;
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    boolean whole = input.length < TIMES_BYTES || input[0] == 'l';
    SeedSamples.write(file, whole ? input : sealed(input));
    assertTrue(JournalReader.of(file).length() <= Files.size(file));
    FuzzedRegistrar registrar = new FuzzedRegistrar(file, lane -> lane);
    registrar.check();
    boolean restored = !registrar.engine.hosts().isEmpty();
    registrar.clock.advance(7_200_000);
    registrar.check();
    registrar.close();
    return restored;
  }

  private static byte[] sealed(byte[] input) {
    ByteBuffer times = ByteBuffer.wrap(input);
    String data =
        Base64.getEncoder().encodeToString(Arrays.copyOfRange(input, TIMES_BYTES, input.length));
    String body = " " + times.getLong() + " " + times.getLong() + " " + data + "\n";
    CRC32 sum = new CRC32();
    sum.update((JournalLine.HEADER + body).getBytes(ISO_8859_1));
    return (JournalLine.HEADER + HexFormat.of().toHexDigits((int) sum.getValue()) + body)
        .getBytes(ISO_8859_1);
  }
}
