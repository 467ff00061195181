package org.lanspan.reactor.internal.stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lanspan.testkit.WireText.bytes;

import java.util.List;
import org.lanspan.fuzz.FuzzTarget;

/** The messages, read and written, do not depend on the pieces in which their bytes move. */
public final class FramingTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() {
    return List.of(
        bytes("00000000 0003 616263 0000 0002 6465 0005 66"), bytes("01090a03 0001 61 ffff"));
  }

  @Override
  public boolean run(byte[] input) {
    byte[] sent = Echo.lengthened(Pieces.rest(input));
    Echo echo = Echo.plain();
    byte[] echoed = echo.hear(sent, Pieces.plannedBy(input));
    assertArrayEquals(Echo.wholeMessages(sent), echo.messages());
    assertArrayEquals(echo.messages(), echoed);
    assertEquals("closed", echo.end());
    return echoed.length > 0;
  }
}
