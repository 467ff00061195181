package org.lanspan.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * Messages written out as in a specification's figures, so that a test owes nothing to the encoder
 * under test: hexadecimal with any white space, and {@code 'text'} for a label or counted string.
 */
public final class WireText {
  private static final Pattern COUNTED = Pattern.compile("'([^']*)'");

  private WireText() {}

  public static byte[] bytes(String text) {
    return HexFormat.of().parseHex(hex(text));
  }

  /** The plain hexadecimal of the text, for comparing with {@link #hex(byte[])}. */
  public static String hex(String text) {
    return COUNTED
        .matcher(text)
        .replaceAll(match -> counted(match.group(1).getBytes(UTF_8)))
        .replaceAll("\\s", "");
  }

  public static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }

  /** The text after its length in two bytes. */
  public static String sized(String text) {
    return "%04x".formatted(bytes(text).length) + hex(text);
  }

  private static String counted(byte[] bytes) {
    return "%02x".formatted(bytes.length) + hex(bytes);
  }
}
