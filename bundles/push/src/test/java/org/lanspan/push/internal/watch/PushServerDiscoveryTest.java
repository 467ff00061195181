package org.lanspan.push.internal.watch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.lanspan.testkit.WireText.bytes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.api.net.Addresses;
import org.lanspan.push.internal.watch.io.UdpResolvers;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class PushServerDiscoveryTest {
  private static final Name NAME = Names.parse("_ipp._tcp.iot.example");
  private static final String SOA = "iot.example. 10 SOA a.example. m.example. 0 1 1 1 1\n";
  private static final String SRV = "_dns-push-tls._tcp.iot.example. 10 SRV ";
  private static final String HOSTS =
      "a.example. 10 A 192.0.2.1\na.example. 10 AAAA fd00::1\nb.example. 10 A 192.0.2.2\n";

  private final List<String> asked = new ArrayList<>();
  private final Random random = new Random(2782);
  private boolean soaInDenials = true;

  @Test
  void takesTheZoneFromADenialAndTriesEveryAddress() throws IOException {
    assertThat(find(SOA + SRV + "0 0 8853 a.example.\n" + HOSTS))
        .containsExactly("a.example 192.0.2.1:8853", "a.example [fd00::1]:8853");
    assertThat(asked).containsExactly("_ipp._tcp.iot.example");
  }

  @Test
  void stripsLabelsUntilThereIsAnSoa() throws IOException {
    soaInDenials = false;

    assertThat(find(SOA + SRV + "0 0 853 b.example.\n" + HOSTS)).hasSize(1);
    assertThat(asked).containsExactly("_ipp._tcp.iot.example", "_tcp.iot.example", "iot.example");
  }

  @Test
  void givesUpBeforeATopLevelDomain() {
    assertThatIOException().isThrownBy(() -> find(HOSTS)).withMessageContaining("no zone");
    assertThat(asked).last().isEqualTo("iot.example");
  }

  @Test
  void saysSoWhenTheZoneHasNoPush() {
    assertThatIOException()
        .isThrownBy(() -> find(SOA + SRV + "0 0 0 ."))
        .withMessageContaining("iot.example does not offer DNS Push");
  }

  @Test
  void ordersByPriorityAndThenByWeight() throws IOException {
    String offers = SRV + "2 99 3 b.example.\n" + SRV + "1 1 1 b.example.\n";
    int heavierFirst = 0;
    for (int i = 0; i < 200; i++) {
      List<String> order = find(SOA + offers + SRV + "1 3 2 b.example.\n" + HOSTS);
      assertThat(order.get(2)).endsWith(":3");
      heavierFirst += order.get(0).endsWith(":2") ? 1 : 0;
    }
    assertThat(heavierFirst).isBetween(130, 170);
  }

  @Test
  void aResponseWithTheOpcodeOfAnUpdateIsNotRead() throws IOException {
    String question = "'a' 00 0001 0001";
    Message query = new Message(bytes("0007 0100 0001 0000 0000 0000" + question));
    byte[] emptyAddress =
        bytes("0007 a800 0001 0001 0000 0000" + question + question + "00000078 0000");

    assertThatIOException()
        .isThrownBy(() -> UdpResolvers.read(query, emptyAddress))
        .withMessage("the response is to another query");
  }

  @Test
  void readsTheResolversOfTheSystem(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("resolv.conf");
    assertThat(UdpResolvers.listedIn(file).addresses())
        .containsExactly(Addresses.parseEndpoint("127.0.0.1:53"));

    Files.writeString(
        file,
        "#nameserver 192.0.2.9\nsearch lan\nnameserver bad\n nameserver\tfd00::1 # Büro\n",
        ISO_8859_1);
    assertThat(UdpResolvers.listedIn(file).addresses())
        .containsExactly(Addresses.parseEndpoint("[fd00::1]:53"));
  }

  private List<String> find(String records) throws IOException {
    List<Record> zone = ZoneText.records(records);
    PushServerDiscovery.Lookup resolver =
        (name, type) -> {
          if (type == Type.SOA) {
            asked.add(Names.text(name));
          }
          Message response = new Message();
          for (Record record : zone) {
            if (record.getName().equals(name) && record.getType() == type) {
              response.addRecord(record, Section.ANSWER);
            } else if (record.getType() == Type.SOA && soaInDenials) {
              response.addRecord(record, Section.AUTHORITY);
            }
          }
          return response;
        };
    return new PushServerDiscovery(resolver, random)
        .serversOf(NAME).stream()
            .map(target -> target.host() + " " + Addresses.text(target.address()))
            .toList();
  }
}
