package org.lanspan.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket.Resource;

class MdnsReaderTest {
  private static final String NAME = "0161 056c6f63616c 00";
  private static final String GOOD = NAME + "0001 8001 00000078 0004 c0a80714";
  private static final String GOOD_LINE = "a.local. 120 A 192.168.7.20";

  @Test
  void takesTheCacheFlushBitOutOfTheClass() {
    Resource resource = response(1, GOOD).answers().get(0);
    assertEquals(ZoneText.record(GOOD_LINE), resource.record());
    assertTrue(resource.cacheFlush());
  }

  @Test
  void skipsAnAddressOfTwoBytes() {
    assertSkipped("c00c 0001 0001 00000078 0002 c0a8");
  }

  @Test
  void skipsAnNsecWithAForwardOrStalePointer() {
    assertSkipped("c00c 002f 8001 00000078 0005 c0ff 000140");
    assertSkipped("c00c 002f 8001 00000078 0005 c017 000140");
  }

  @Test
  void skipsAnNsecWithABrokenBitmap() {
    assertSkipped("c00c 002f 8001 00000078 0005 c00c 000940");
  }

  @Test
  void skipsAnOptAmongTheAnswers() {
    assertSkipped("00 0029 05a0 00000000 0000");
  }

  @Test
  void skipsANameThatPointsToItself() {
    assertSkipped("c023 0001 0001 00000078 0004 c0a80714");
    assertSkipped("0162c023 0001 0001 00000078 0004 c0a80714");
  }

  @Test
  void skipsANameThatRunsPastItsData() {
    assertSkipped("c00c 000c 0001 00000078 0002 0162");
  }

  @Test
  void keepsWhatCameBeforeALabelOf77Bytes() {
    MdnsPacket packet =
        response(2, GOOD + "4d" + "61".repeat(77) + "00 0001 0001 00000078 0004 c0a80714");
    assertEquals(List.of(GOOD_LINE), lines(packet.answers()));
    assertEquals(1, packet.malformed());
  }

  @Test
  void keepsWhatIsThereWhenTheCountIsTooLarge() {
    MdnsPacket packet = response(65535, GOOD);
    assertEquals(List.of(GOOD_LINE), lines(packet.answers()));
    assertEquals(1, packet.malformed());
  }

  @Test
  void anEmptyTxtBecomesOneZeroByte() {
    assertArrayEquals(new byte[1], txtData(""));
  }

  @Test
  void otherTxtDataIsUnchanged() {
    String data = "016b 026b3d 046b3d00ff 00";
    assertArrayEquals(hex(data), txtData(data));
  }

  @Test
  void leavesOutOtherClassesWithoutCountingThem() {
    MdnsPacket packet = response(1, NAME + "0001 0003 00000078 0004 c0a80714");
    assertEquals(List.of(), packet.answers());
    assertEquals(0, packet.malformed());
  }

  @Test
  void readsTheQuBitAndTheHeaderFlags() {
    MdnsPacket packet = MdnsReader.read(hex("0007 0200 0001 0000 0000 0000" + NAME + "00ff 8001"));
    assertEquals(
        List.of(new MdnsPacket.Asked(Names.parse("a.local"), 255, true)), packet.questions());
    assertEquals(7, packet.id());
    assertTrue(packet.isTruncated() && packet.isStandard());
    assertFalse(packet.isResponse());
  }

  private static void assertSkipped(String bad) {
    MdnsPacket packet = response(3, GOOD + bad + GOOD);
    assertEquals(List.of(GOOD_LINE, GOOD_LINE), lines(packet.answers()));
    assertEquals(List.of(0, 2), packet.answers().stream().map(Resource::index).toList());
    assertEquals(1, packet.malformed());
  }

  private static byte[] txtData(String data) {
    String record = NAME + "0010 0001 00000078" + "%04x".formatted(hex(data).length) + data;
    return Rdata.of(response(1, record).answers().get(0).record());
  }

  private static MdnsPacket response(int answers, String body) {
    return MdnsReader.read(hex("0000 8400 0000 %04x 0000 0000".formatted(answers) + body));
  }

  static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }

  static List<String> lines(List<Resource> resources) {
    return ZoneText.lines(resources.stream().map(Resource::record).toList());
  }
}
