package org.lanspan.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/** Escapes bytes from the network as text that cannot act on a terminal or a log. */
public final class SafeText {
  private SafeText() {}

  /**
   * Printable UTF-8 stays as it is. A backslash is doubled, and each byte of anything else, such as
   * a control character or a change of writing direction, becomes {@code \DDD}.
   */
  public static String of(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer decoded = CharBuffer.allocate(bytes.length);
    while (in.hasRemaining()) {
      CoderResult result = decoder.reset().decode(in, decoded.clear(), true);
      decoded.flip().codePoints().forEach(codePoint -> append(text, codePoint));
      for (int i = 0; result.isError() && i < result.length(); i++) {
        escape(text, in.get());
      }
    }
    return text.toString();
  }

  private static void append(StringBuilder text, int codePoint) {
    switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR -> {
        for (byte b : Character.toString(codePoint).getBytes(UTF_8)) {
          escape(text, b);
        }
      }
      default -> text.append(codePoint == '\\' ? "\\\\" : Character.toString(codePoint));
    }
  }

  private static void escape(StringBuilder text, byte b) {
    int value = b & 0xFF;
    text.append('\\').append(value / 100).append(value / 10 % 10).append(value % 10);
  }
}
