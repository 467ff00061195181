package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.proxy.internal.translate.RecordTranslator;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.ReverseMap;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/** Any label, TXT or prefix comes through translation unharmed. */
class TranslationPropertiesTest {
  private static final Name SERVICES = Names.parse("Bâtiment 1.example");
  private static final Name HOSTS = Names.parse("bldg-1.example");
  private static final RecordTranslator TRANSLATOR = new RecordTranslator(SERVICES, HOSTS, false);

  @Property(seed = "8766", tries = 500)
  void anyLabelPassesByteForByte(@ForAll @Size(min = 1, max = 63) byte[] label) {
    Name local = Names.child(label, Names.LOCAL).orElseThrow();
    Record ptr = new PTRRecord(local, DClass.IN, 120, local);
    Record srv = new SRVRecord(local, DClass.IN, 120, 1, 2, 3, local);
    assertThat(Rdata.of(TRANSLATOR.record(ptr, SERVICES, 10).orElseThrow()))
        .isEqualTo(Names.child(label, SERVICES).orElseThrow().toWire());
    assertThat(Rdata.of(TRANSLATOR.record(srv, SERVICES, 10).orElseThrow()))
        .isEqualTo(
            Rdata.of(
                new SRVRecord(
                    local, DClass.IN, 10, 1, 2, 3, Names.child(label, HOSTS).orElseThrow())));
  }

  @Property(seed = "8766", tries = 500)
  void anyTxtPassesByteForByte(
      @ForAll @Size(min = 1, max = 8) List<byte @Size(max = 255) []> strings) {
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (byte[] string : strings) {
      data.write(string.length);
      data.writeBytes(string);
    }
    Record txt = Record.newRecord(Names.LOCAL, Type.TXT, DClass.IN, 120, data.toByteArray());
    assertThat(Rdata.of(TRANSLATOR.record(txt, SERVICES, 10).orElseThrow()))
        .isEqualTo(data.toByteArray());
  }

  @Property(seed = "8766", tries = 2000)
  void theReverseZonesOfAPrefixHoldItsAddressesAndNoOthers(
      @ForAll @Size(16) byte[] bytes,
      @ForAll boolean ipv4,
      @ForAll @IntRange(max = 128) int length,
      @ForAll @IntRange(max = 127) int flippedBit) {
    byte[] address = Arrays.copyOf(bytes, ipv4 ? 4 : 16);
    // Java reads an IPv4-mapped address as IPv4, and no link has such a prefix.
    address[0] |= 0x20;
    address[1] |= 0x20;
    int bits = address.length * 8;
    Prefix prefix = new Prefix(Addresses.of(address), length % (bits + 1));
    int bit = flippedBit % bits;
    address[bit / 8] ^= (byte) (0x80 >> (bit % 8));
    Name name = ReverseMap.fromAddress(address);
    long zones = ReverseZones.apexes(prefix).stream().filter(name::subdomain).count();
    boolean served = zones == 1 && ReverseZones.covers(List.of(prefix), name);
    assertThat(served).isEqualTo(bit >= prefix.length());
  }
}
