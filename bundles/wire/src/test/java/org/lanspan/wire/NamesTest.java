package org.lanspan.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Name;

class NamesTest {
  @Test
  void aLabelMayHoldDotsSpacesAndUtf8() {
    Name name = Names.parse("Büro 2\\.OG.local");
    assertArrayEquals("Büro 2.OG".getBytes(UTF_8), Names.label(name, 0));
    assertEquals("Büro 2\\.OG.local", Names.text(name));
  }

  @Test
  void badTextIsRefusedByName() {
    for (String text : List.of("", "@", "a..b", "x".repeat(64), "a\\999")) {
      String message =
          assertThrows(IllegalArgumentException.class, () -> Names.parse(text)).getMessage();
      assertTrue(message.startsWith("'" + text + "' is not a DNS name"), message);
    }
  }

  @Test
  void labelIsIgnoresOnlyAsciiCase() {
    Name name = Names.parse("_TCP.É");
    assertTrue(Names.labelIs(name, 0, "_tcp"));
    assertFalse(Names.labelIs(name, 0, "_tc"));
    assertFalse(Names.labelIs(name, 1, "é"));
    assertFalse(Names.labelIs(name, 5, "_tcp"));
  }

  @Test
  void moveKeepsTheRestByteForByte() {
    Name zone = Names.parse("IoT.home.arpa");
    assertEquals(
        Optional.of("My\\.PC.IoT.home.arpa"),
        Names.move(Names.parse("My\\.PC.LOCAL"), Names.LOCAL, zone).map(Names::text));
    assertEquals(Optional.empty(), Names.move(Names.parse("a.example"), Names.LOCAL, zone));
  }

  @Test
  void aNameMayHave255BytesAndNoMore() {
    Name parent = Names.parse(("x".repeat(63) + ".").repeat(3));
    assertEquals(255, Names.child(new byte[61], parent).orElseThrow().length());
    assertEquals(Optional.empty(), Names.child(new byte[62], parent));
    assertEquals(Optional.empty(), Names.child(new byte[64], Names.LOCAL));
    assertEquals(Optional.empty(), Names.child(new byte[0], Names.LOCAL));
  }
}
