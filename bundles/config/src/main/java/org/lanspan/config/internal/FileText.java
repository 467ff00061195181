package org.lanspan.config.internal;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** A file's text, however an editor saved it. What cannot be read is a problem and no text. */
final class FileText {
  static final int MAX_BYTES = 256 * 1024;

  private FileText() {}

  static String read(Path file, List<Problem> problems) {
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
    problems.add(new Problem(Problem.WHOLE_FILE, cause));
    return "";
  }

  /** The text with every line ended by LF alone, and no byte-order mark. */
  static String decode(byte[] bytes, List<Problem> problems) {
    Charset charset = charsetOf(bytes);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    boolean malformed = charset.newDecoder().decode(in, out, true).isError();
    // Joining files leaves a mark in the middle too.
    String text =
        out.flip().toString().replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n');
    int zero = text.indexOf('\0');
    if (zero < 0 && !malformed) {
      return text;
    }
    String before = zero < 0 ? text : text.substring(0, zero);
    int line = 1 + (int) before.chars().filter(c -> c == '\n').count();
    String cause =
        zero < 0
            ? "byte 0x%02X is not %s text".formatted(in.get(), charset)
            : "a zero byte is not text";
    problems.add(new Problem(line, cause + "; save the file as UTF-8"));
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
