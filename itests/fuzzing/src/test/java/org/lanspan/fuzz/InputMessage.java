package org.lanspan.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.lanspan.testkit.WireText.bytes;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * One of the messages that a fuzzed input is split into. In an input, a mark parts the steps, since
 * mutation would break a length. Each begins with a byte that holds a pause in its high half and a
 * choice in its low half.
 */
@SuppressWarnings("ArrayRecordComponent") // Steps are played, never compared.
public record InputMessage(long pauseMillis, int choice, byte[] message) {
  private static final String MARK = "~~~~";
  private static final int MAX_STEPS = 12;
  private static final long[] PAUSES = {0, 1, 130, 300, 1_100, 7_000, 40_000, 130_000};

  public static List<InputMessage> in(byte[] input) {
    List<InputMessage> steps = new ArrayList<>();
    for (String part : new String(input, ISO_8859_1).split(MARK, MAX_STEPS)) {
      if (!part.isEmpty()) {
        int head = part.charAt(0);
        byte[] message = part.substring(1).getBytes(ISO_8859_1);
        steps.add(new InputMessage(PAUSES[(head >> 4) % PAUSES.length], head & 0xF, message));
      }
    }
    return steps;
  }

  /** The input of these steps, each in the notation of {@code WireText} with its first byte. */
  public static byte[] script(String... steps) {
    return bytes(String.join(HexFormat.of().formatHex(MARK.getBytes(ISO_8859_1)), steps));
  }

  public <T> T pick(List<T> choices) {
    return choices.get(choice % choices.size());
  }
}
