package org.lanspan.fuzz;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.lanspan.testkit.WireText.bytes;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;
import org.lanspan.wire.Names;
import org.lanspan.wire.PacketBuilder;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/**
 * Fuzzes the mDNS packet reader. Whatever the reader accepts can be written, shown and rebuilt, and
 * reads back the same.
 */
final class MdnsReaderTarget implements FuzzTarget {
  static final String ANNOUNCEMENT =
      """
      0000 8400 0000 0003 0000 0003
      '_ipp' '_tcp' 'local' 00 000c 0001 00001194 0006 'One' c00c
      c027 0021 8001 00000078 000c 0000 0000 0277 'one' c016
      c027 0010 8001 00001194 0005 'rp=a'
      c03f 0001 8001 00000078 0004 c0a80714
      c03f 001c 8001 00000078 0010 fd000007000000000000000000000014
      c03f 002f 8001 00000078 0008 c03f 0004 40000008
      """;
  static final String STAMPED_PROBE =
      """
      0000 0000 0001 0000 0001 0001 'lamp' 'local' 00 00ff 8001
      c00c 0001 0001 00000078 0004 0a000006
      00 0029 05a0 00000000 000e fdea 000a 00000001 00000007 0000
      """;

  @Override
  public List<byte[]> seeds() {
    String one = "0000 8400 0000 0001 0000 0000";
    List<byte[]> seeds = new ArrayList<>(List.of(bytes(ANNOUNCEMENT), bytes(STAMPED_PROBE)));
    SeedSamples.RARE_RECORDS.forEach(record -> seeds.add(bytes(one + "'a' 'local' 00" + record)));
    seeds.add(bytes(one + SeedSamples.LONG_LABELS + "'local' 00 000c 0001 00000078 0004 'a' c00c"));
    return seeds;
  }

  @Override
  public boolean run(byte[] input) {
    MdnsPacket packet = MdnsReader.read(input);
    for (MdnsPacket.Asked asked : packet.questions()) {
      String text = Names.text(asked.name());
      SharedInvariants.printable(text);
      assertEquals(asked.name(), Names.parse(text));
    }
    for (var section : List.of(packet.answers(), packet.authorities(), packet.additionals())) {
      section.forEach(resource -> check(resource.record()));
    }
    return !packet.answers().isEmpty();
  }

  private static void check(Record record) {
    byte[] data = Rdata.of(record);
    assertEquals(record, Record.newRecord(record.getName(), record.getType(), DClass.IN, 1, data));
    assertNotNull(record.rdataToString());
    PacketBuilder packet = PacketBuilder.response(1452);
    if (packet.add(Section.ANSWER, record, record.getTTL(), true)) {
      SharedInvariants.wellFormed(packet.toBytes());
      MdnsPacket again = MdnsReader.readStrictly(packet.toBytes());
      assertNotNull(again, "what was written is malformed");
      assertEquals(record.getName(), again.answers().get(0).record().getName());
      assertArrayEquals(data, Rdata.of(again.answers().get(0).record()));
    }
  }
}
