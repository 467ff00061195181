package org.lanspan.config.syntax;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Decodes the configuration file, in whichever encoding and line endings an editor saved it. */
public final class FileText {
  public static final int MAX_BYTES = 256 * 1024;
  static final char UNREADABLE = '\uFFFD';

  private FileText() {}

  public static String read(Path file, FileProblems problems) {
    String cause;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length <= MAX_BYTES) {
        return decode(bytes, problems);
      }
      cause = "larger than " + MAX_BYTES / 1024 + " KB; is this the configuration file?";
    } catch (NoSuchFileException e) {
      cause = "no such file; check the path";
    } catch (AccessDeniedException e) {
      cause = "permission denied; let user " + System.getProperty("user.name") + " read it";
    } catch (IOException e) {
      cause = Files.isDirectory(file) ? "a folder; name the file" : "unreadable: " + e.getMessage();
    }
    problems.add(FileProblem.WHOLE_FILE, cause);
    return "";
  }

  /**
   * The text with every line ended by LF alone, and no byte-order mark. A byte that is not text
   * becomes {@link #UNREADABLE}, which does no harm in a comment.
   */
  private static String decode(byte[] bytes, FileProblems problems) {
    String text =
        new String(bytes, charsetOf(bytes))
            // Joining files leaves a mark in the middle too.
            .replace("\uFEFF", "")
            .replace("\r\n", "\n")
            .replace('\r', '\n');
    int zero = text.indexOf('\0');
    if (zero < 0) {
      return text;
    }
    int line = 1 + (int) text.chars().limit(zero).filter(c -> c == '\n').count();
    problems.add(line, "a zero byte is not text; save the file as UTF-8");
    return "";
  }

  private static Charset charsetOf(byte[] bytes) {
    return switch (bytes.length < 2 ? 0 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF)) {
      case 0xFEFF -> UTF_16BE;
      case 0xFFFE -> UTF_16LE;
      default -> UTF_8;
    };
  }
}
