package org.lanspan.srp.internal.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import org.lanspan.srp.internal.registry.ChangeCodec;
import org.lanspan.srp.internal.registry.RegistryChange;

/**
 * Writes and parses one line of the SRP journal. It is text so that a reader finds the next line
 * after any damage, and so that nothing a device sends can pass for a line of its own.
 *
 * @param runningMillis how long registrars have run on this file; the clock of the change's times
 * @param unixSeconds what the wall clock showed, which may be wrong
 * @param change empty in the mark that ends the file after an orderly stop
 */
public record JournalLine(long runningMillis, long unixSeconds, RegistryChange change) {
  public static final String HEADER = "lanspan-srp 1\n";
  static final RegistryChange STOP = new RegistryChange(List.of(), List.of());

  private static final int SUM_CHARS = 8;

  public String text() {
    String data = Base64.getEncoder().encodeToString(ChangeCodec.write(change));
    String body = " " + runningMillis + " " + unixSeconds + " " + data + "\n";
    return checksum(body) + body;
  }

  /** Empty if it is damaged, cut short or of another format. */
  public static Optional<JournalLine> read(String text) {
    if (text.length() <= SUM_CHARS || !text.startsWith(checksum(text.substring(SUM_CHARS)))) {
      return Optional.empty();
    }
    String[] fields = text.substring(0, text.length() - 1).split(" ", -1);
    try {
      RegistryChange change = ChangeCodec.read(Base64.getDecoder().decode(fields[3]));
      return Optional.of(
          new JournalLine(Long.parseLong(fields[1]), Long.parseLong(fields[2]), change));
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  /** Whether it could be the start of a line, padded with the zeros that power loss can leave. */
  static boolean looksTorn(String text) {
    return text.matches("[-A-Za-z0-9+/= \\x00]*");
  }

  /** It covers the header too, so lines of another format never pass. */
  private static String checksum(String body) {
    CRC32 crc = new CRC32();
    crc.update((HEADER + body).getBytes(ISO_8859_1));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
