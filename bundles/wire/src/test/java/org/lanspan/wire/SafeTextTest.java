package org.lanspan.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class SafeTextTest {
  @Test
  void printableUtf8Stays() {
    assertEquals("Küche \"1\" <b> 🖨", SafeText.of("Küche \"1\" <b> 🖨".getBytes(UTF_8)));
  }

  @Test
  void controlCharactersAndBackslashesAreEscaped() {
    assertEquals("a\\013\\010\\027[2J\\\\", SafeText.of("a\r\n\033[2J\\".getBytes(UTF_8)));
  }

  @Test
  void aChangeOfWritingDirectionIsEscaped() {
    assertEquals("\\226\\128\\174", SafeText.of(Character.toString(0x202E).getBytes(UTF_8)));
  }

  @Test
  void brokenUtf8IsEscapedByteByByte() {
    assertEquals("\\255a\\226\\130", SafeText.of(MdnsReaderTest.hex("ff 61 e282")));
  }
}
