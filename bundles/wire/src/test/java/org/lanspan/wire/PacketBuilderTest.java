package org.lanspan.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.testkit.ZoneText.record;
import static org.lanspan.wire.MdnsReaderTest.hex;
import static org.lanspan.wire.MdnsReaderTest.lines;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class PacketBuilderTest {
  private static final Record ADDRESS = record("a.local. 120 A 192.168.7.20");
  private static final Record SERVICE = record("a.local. 120 SRV 0 0 631 a.local.");
  private static final Record LARGE =
      record("b.local. 120 TXT" + (" " + "x".repeat(250)).repeat(8));

  @Test
  void compressesSrvTargetsAndSetsTheCacheFlushBit() {
    PacketBuilder packet = PacketBuilder.response(1452);
    assertTrue(answer(packet, SERVICE, true));
    assertArrayEquals(
        hex(
            "0000 8400 0000 0001 0000 0000 0161056c6f63616c00 0021 8001 00000078"
                + "0008 0000 0000 0277 c00c"),
        packet.toBytes());
  }

  @Test
  void aLegacyResponseDoesNeither() {
    PacketBuilder packet = PacketBuilder.legacyResponse(7, 512);
    assertTrue(answer(packet, SERVICE, true));
    assertArrayEquals(
        hex(
            "0007 8400 0000 0001 0000 0000 0161056c6f63616c00 0021 0001 00000078"
                + "000f 0000 0000 0277 0161056c6f63616c00"),
        packet.toBytes());
  }

  @Test
  void compressionKeepsLetterCase() {
    List<String> lines = List.of("a.local. 120 PTR A.local.", "A.LOCAL. 120 PTR a.Local.");
    PacketBuilder packet = PacketBuilder.response(1452);
    lines.forEach(line -> answer(packet, record(line), false));
    assertEquals(lines, lines(MdnsReader.read(packet.toBytes()).answers()));
  }

  @Test
  void anOversizeRecordTravelsAlone() {
    PacketBuilder packet = PacketBuilder.response(1452);
    assertTrue(answer(packet, LARGE, true));
    assertFalse(answer(packet, ADDRESS, true));
    assertFalse(packet.option(1, new byte[1]));
    assertEquals(1, MdnsReader.read(packet.toBytes()).answers().size());
  }

  @Test
  void aQueryIsNeverFragmented() {
    assertFalse(answer(PacketBuilder.query(1452), LARGE, false));
  }

  @Test
  void aGroupThatFailsLeavesNoTrace() {
    PacketBuilder packet = PacketBuilder.response(1452);
    answer(packet, ADDRESS, true);
    byte[] before = packet.toBytes();
    Record other = record("b.local. 120 A 192.168.7.21");
    assertFalse(
        packet.allOrNothing(
            () ->
                answer(packet, other, true)
                    && packet.option(1, new byte[4])
                    && answer(packet, LARGE, true)));
    assertArrayEquals(before, packet.toBytes());
    answer(packet, other, true);
    assertEquals(other, MdnsReader.read(packet.toBytes()).answers().get(1).record());
  }

  @Test
  void optionsEndTheMessageInOneOptRecord() throws IOException {
    PacketBuilder packet = PacketBuilder.response(1452);
    packet.option(65002, hex("0102"));
    answer(packet, ADDRESS, false);
    packet.option(65003, hex("03"));
    assertEquals(1452 - packet.toBytes().length, packet.room());
    assertEquals(
        "[{CODE65002: <0102>}, {CODE65003: <03>}]",
        new Message(packet.toBytes()).getOPT().getOptions().toString());
  }

  @Test
  void sectionsAreFilledInOrder() {
    PacketBuilder packet = PacketBuilder.query(1452);
    packet.add(Section.AUTHORITY, ADDRESS, 120, false);
    assertThrows(IllegalStateException.class, () -> packet.question(Names.LOCAL, Type.A));
  }

  private static boolean answer(PacketBuilder packet, Record record, boolean cacheFlush) {
    return packet.add(Section.ANSWER, record, record.getTTL(), cacheFlush);
  }
}
