package org.lanspan.crypto;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;

/**
 * Reads and creates the file that holds a {@link SigningKey}. The public half is stored too, and
 * shows any damage.
 */
public final class KeyFile {
  private static final String MAGIC = "lanspan-key ";
  private static final String HEADER = MAGIC + "1";
  private static final String PRIVATE = "private ";
  private static final int MAX_BYTES = 4096;

  private KeyFile() {}

  /**
   * Reads the key, first making one if there is no file. Processes that race get the same key. A
   * file that cannot be read is never replaced: others may have pinned its key.
   */
  public static SigningKey loadOrCreate(Path file) throws IOException {
    if (Files.notExists(file)) {
      String text = String.join("\n", lines(SigningKey.generate())) + "\n";
      DurableFiles.createIfAbsent(file, text.getBytes(ISO_8859_1));
    }
    return load(file);
  }

  /** Reads the key, or throws with the file's name and what is wrong with it. */
  static SigningKey load(Path file) throws IOException {
    List<String> lines;
    try (InputStream in = Files.newInputStream(file)) {
      lines = new String(in.readNBytes(MAX_BYTES), ISO_8859_1).strip().lines().toList();
    }
    if (lines.isEmpty() || !lines.get(0).startsWith(MAGIC)) {
      throw new IOException(file + " is not a Lanspan key file");
    }
    if (!lines.get(0).equals(HEADER)) {
      throw new IOException(file + " has a format that this version of Lanspan does not know");
    }
    String damaged = file + " is damaged: restore it, or remove it to get a new key";
    if (lines.size() != 4 || !lines.get(2).startsWith(PRIVATE)) {
      throw new IOException(damaged);
    }
    SigningKey key;
    try {
      key = SigningKey.of(Base64.getDecoder().decode(lines.get(2).substring(PRIVATE.length())));
    } catch (IllegalArgumentException e) {
      throw new IOException(damaged, e);
    }
    if (!lines.equals(lines(key))) {
      throw new IOException(damaged);
    }
    return key;
  }

  private static List<String> lines(SigningKey key) {
    return List.of(
        HEADER,
        "algorithm " + SigningKey.ALGORITHM.number(),
        PRIVATE + Base64.getEncoder().encodeToString(key.secret()),
        "public " + Base64.getEncoder().encodeToString(key.publicKey()));
  }
}
