package org.lanspan.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.wire.MdnsReaderTest.lines;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket.Resource;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class WirePropertiesTest {
  @Property(tries = 200, seed = "6762")
  void whatIsPackedFitsAndReadsBackUnchanged(
      @ForAll("records") List<Record> records, @ForAll @IntRange(min = 64, max = 1452) int limit)
      throws IOException {
    PacketBuilder packet = PacketBuilder.query(limit);
    List<Record> taken = new ArrayList<>(records);
    taken.removeIf(record -> !packet.add(Section.ANSWER, record, record.getTTL(), false));
    byte[] bytes = packet.toBytes();
    assertTrue(bytes.length <= limit);
    assertEquals(ZoneText.lines(taken), lines(MdnsReader.read(bytes).answers()));
    assertEquals(taken, new Message(bytes).getSection(Section.ANSWER));
  }

  @Property(tries = 200, seed = "6762")
  void aPacketCutShortYieldsAPrefixOfItsRecords(
      @ForAll("records") List<Record> records, @ForAll @IntRange(max = 99) int percent) {
    byte[] bytes = packed(records);
    MdnsPacket cut = MdnsReader.read(Arrays.copyOf(bytes, bytes.length * percent / 100));
    assertEquals(ZoneText.lines(records).subList(0, cut.answers().size()), lines(cut.answers()));
    assertEquals(1, cut.malformed());
  }

  @Property(tries = 1000, seed = "6762")
  void whatIsReadOfADamagedPacketCanBeSentOn(
      @ForAll("records") List<Record> records,
      @ForAll @Size(min = 1, max = 6) List<@IntRange(max = 1 << 20) Integer> damage) {
    byte[] bytes = packed(records);
    damage.forEach(each -> bytes[(each >> 8) % bytes.length] = each.byteValue());
    List<Record> read = MdnsReader.read(bytes).answers().stream().map(Resource::record).toList();
    assertEquals(
        read, MdnsReader.read(packed(read)).answers().stream().map(Resource::record).toList());
  }

  @Property(tries = 300, seed = "6762")
  void theTextOfANameIsSafeAndReadsBack(@ForAll("names") Name name) {
    String text = Names.text(name);
    assertTrue(text.chars().noneMatch(Character::isISOControl), text);
    assertEquals(name.toString(), Names.parse(text).toString());
  }

  @Provide
  Arbitrary<Name> names() {
    Arbitrary<byte[]> label =
        Arbitraries.oneOf(
            Arbitraries.of(new byte[] {'a'}, new byte[] {'A'}, new byte[] {'.', '\\'}),
            Arbitraries.bytes().array(byte[].class).ofMinSize(1).ofMaxSize(63));
    return label
        .list()
        .ofMaxSize(3)
        .reduce(Names.LOCAL, (parent, child) -> Names.child(child, parent).orElseThrow());
  }

  @Provide
  Arbitrary<List<Record>> records() {
    Arbitrary<Integer> types = Arbitraries.of(Type.A, Type.PTR, Type.SRV, Type.TXT, Type.NSEC);
    return Combinators.combine(names(), types, names())
        .as(WirePropertiesTest::record)
        .list()
        .ofMaxSize(15);
  }

  private static Record record(Name name, int type, Name target) {
    return switch (type) {
      case Type.A -> Record.newRecord(name, type, DClass.IN, 120, new byte[] {10, 0, 0, 1});
      case Type.PTR -> new PTRRecord(name, DClass.IN, 4500, target);
      case Type.SRV -> new SRVRecord(name, DClass.IN, 120, 1, 2, 631, target);
      case Type.NSEC -> new NSECRecord(name, DClass.IN, 120, target, new int[] {Type.A});
      default -> Record.newRecord(name, type, DClass.IN, 4500, target.toWire());
    };
  }

  private static byte[] packed(List<Record> records) {
    PacketBuilder packet = PacketBuilder.response(PacketBuilder.MAX_FRAGMENTED_BYTES);
    records.forEach(
        record -> assertTrue(packet.add(Section.ANSWER, record, record.getTTL(), true)));
    return packet.toBytes();
  }
}
