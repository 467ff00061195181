package org.lanspan.dns.internal.zone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.dns.internal.DnsServerFixture.lines;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.ProtocolOffer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Apex;
import org.lanspan.dns.internal.DnsServerFixture;
import org.lanspan.dns.internal.FakeZone;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.wire.Names;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class AdministrativeRecordsTest {
  private static final String SOA =
      "iot.home.arpa. 10 SOA lanspan.home.arpa. hostmaster.home.arpa. 0 7200 3600 86400 10";
  private static final String PUSH = "_dns-push-tls._tcp.iot.home.arpa";

  private record Offer(String service, Transport transport, boolean registers)
      implements ProtocolOffer {}

  private final DnsServerFixture fixture = new DnsServerFixture();

  @Test
  void theSoaHasSerialZeroAndTheRecommendedTimes() {
    assertThat(fixture.answers("iot.home.arpa", Type.SOA)).containsExactly(SOA);
  }

  @Test
  void theNsSetListsThisServerAndItsFellows() {
    fixture.server.zones.add(new FakeZone("lab.home.arpa", Apex.Role.HOSTS, "b.example"));
    Message response = fixture.ask("lab.home.arpa", Type.NS);
    assertThat(lines(response, Section.ANSWER))
        .containsExactly(
            "lab.home.arpa. 10 NS lanspan.home.arpa.", "lab.home.arpa. 10 NS b.example.");
    assertThat(lines(response, Section.ADDITIONAL))
        .containsExactly("lanspan.home.arpa. 10 A 192.168.1.1");
  }

  @ParameterizedTest
  @CsvSource({
    "'',A",
    "laser.,SOA",
    "laser.,NS",
    "laser.,DS",
    "_dns-llq._udp.,SRV",
    "_dns-llq._tcp.,SRV",
    "_dns-llq-tls._tcp.,SRV",
    "_dns-push-tls._tcp.,SRV",
    "_DNS-update._udp.,SRV",
    "_dns-update._tcp.,SRV",
    "_dns-update-tls._tcp.,SRV",
    "r._dns-sd._udp.,PTR"
  })
  void questionsAboutTheZoneAreDeniedAtOnceWithoutAskingIt(String labels, String type) {
    assertDenied(fixture.ask(labels + "iot.home.arpa", Type.value(type)));
    assertThat(fixture.iot.asked).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "_dns-llq._udp,5300",
    "_dns-llq._tcp,",
    "_dns-llq-tls._tcp,",
    "_dns-push-tls._tcp,853",
    "_dns-update._udp,",
    "_dns-update._tcp,",
    "_dns-update-tls._tcp,"
  })
  void theSrvsOfLlqPushAndUpdateAreAnsweredAtOnceAndNeverAskedOfTheLink(
      String service, Integer port) {
    String name = service + ".iot.home.arpa";
    fixture.iot.serve(name + ". 10 SRV 0 0 9 laser.iot.home.arpa.").slow = true;
    fixture.server.listening(List.of(Addresses.parseEndpoint("192.168.1.1:853")), Transport.TLS);
    assertDenied(fixture.ask(name, Type.SRV));

    fixture.server.add(new Offer("_dns-llq._udp", Transport.UDP, false));
    fixture.server.add(new Offer("_dns-push-tls._tcp", Transport.TLS, false));
    if (port == null) {
      assertDenied(fixture.ask(name, Type.SRV));
    } else {
      assertThat(fixture.answers(name, Type.SRV))
          .containsExactly(name + ". 10 SRV 0 0 " + port + " lanspan.home.arpa.");
    }
    assertThat(fixture.iot.asked).isZero();
  }

  @Test
  void aProtocolsSrvIsThereOnlyWithItsOfferAndItsListener() {
    Offer push = new Offer("_dns-push-tls._tcp", Transport.TLS, false);
    fixture.server.add(push);
    assertThat(fixture.answers(PUSH, Type.SRV)).isEmpty();
    fixture.server.listening(List.of(Addresses.parseEndpoint("192.168.1.1:853")), Transport.TLS);
    assertThat(fixture.answers(PUSH, Type.SRV))
        .containsExactly(PUSH + ". 10 SRV 0 0 853 lanspan.home.arpa.");
    fixture.server.remove(push);
    assertThat(fixture.answers(PUSH, Type.SRV)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"b,home.arpa", "lb,iot.home.arpa", "lb,0.1.168.192.in-addr.arpa"})
  void browseDomainsAreListedByNameAndByNetwork(String kind, String domain) {
    FakeZone reverse = new FakeZone("1.168.192.in-addr.arpa", Apex.Role.REVERSE);
    fixture.server.zones.add(reverse);
    fixture.configure(Map.of("browse_domain", "far.example"));
    String name = kind + "._dns-sd._udp." + domain;
    assertThat(fixture.answers(name, Type.PTR))
        .containsExactly(name + ". 10 PTR iot.home.arpa.", name + ". 10 PTR far.example.");
    assertThat(reverse.asked + fixture.iot.asked).isZero();
  }

  @Test
  void thereIsOneDefaultBrowseDomain() {
    fixture.server.zones.add(new FakeZone("attic.home.arpa", Apex.Role.SERVICES));
    assertThat(fixture.answers("db._dns-sd._udp.home.arpa", Type.PTR))
        .containsExactly("db._dns-sd._udp.home.arpa. 10 PTR attic.home.arpa.");
  }

  @Test
  void aZoneIsNotListedToAClientThatItDoesNotAdmit() {
    fixture.iot.admits = client -> false;
    assertThat(fixture.answers("b._dns-sd._udp.home.arpa", Type.PTR)).isEmpty();
  }

  @Test
  void registrationDomainsFollowAnOfferThatRegisters() {
    fixture.server.add(new Offer("_dnssd-srp._tcp", Transport.TCP, true));
    assertThat(fixture.answers("r._dns-sd._udp.home.arpa", Type.PTR))
        .containsExactly("r._dns-sd._udp.home.arpa. 10 PTR iot.home.arpa.");
  }

  @Test
  void aRegistrarIsFoundByAClientThatMayNotReadItsZone() {
    fixture.iot.admits = client -> false;
    assertThat(fixture.ask("iot.home.arpa", Type.SOA).getRcode()).isEqualTo(Rcode.REFUSED);

    fixture.server.add(new Offer("_dnssd-srp._tcp", Transport.TCP, true));
    assertThat(fixture.answers("dr._dns-sd._udp.home.arpa", Type.PTR)).hasSize(1);
    assertThat(fixture.answers("iot.home.arpa", Type.SOA)).containsExactly(SOA);
    assertThat(fixture.answers("_dnssd-srp._tcp.iot.home.arpa", Type.SRV)).hasSize(1);
    assertThat(fixture.answers("b._dns-sd._udp.home.arpa", Type.PTR)).isEmpty();
    assertThat(fixture.ask("laser.iot.home.arpa", Type.A).getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(fixture.ask("x._dnssd-srp._tcp.iot.home.arpa", Type.SRV).getRcode())
        .isEqualTo(Rcode.REFUSED);
  }

  @Test
  void theHostNameIsAnsweredEvenOutsideTheDomain() {
    fixture.configure(Map.of("hostname", "gw.example"));
    assertThat(fixture.answers("gw.example", Type.A))
        .containsExactly("gw.example. 10 A 192.168.1.1");
    assertThat(fixture.ask("other.example", Type.A).getRcode()).isEqualTo(Rcode.REFUSED);
  }

  @ParameterizedTest
  @CsvSource({"192.168.3.10, 192.168.3.1", "192.168.9.10, 192.168.1.1"})
  void theAddressOnTheLinkWithTheLongestPrefixComesFirst(String client, String first) {
    VirtualLink guest = new VirtualLink("guest", fixture.clock);
    guest.become(DnsServerFixture.up("192.168.3.0/24", "192.168.3.1"));
    fixture.server.access.add(guest);
    fixture.lan.become(DnsServerFixture.up("192.168.0.0/16", "192.168.1.1"));
    List<InetSocketAddress> both =
        List.of(
            Addresses.parseEndpoint("192.168.1.1:53"), Addresses.parseEndpoint("192.168.3.1:53"));
    for (List<InetSocketAddress> order : List.of(both, List.of(both.get(1), both.get(0)))) {
      fixture.server.listening(order, Transport.UDP, Transport.TCP);
      assertThat(
              lines(
                  fixture.ask(client, DnsServerFixture.query("lanspan.home.arpa", Type.A)),
                  Section.ANSWER))
          .hasSize(2)
          .startsWith("lanspan.home.arpa. 10 A " + first);
    }
  }

  @Test
  void behindAForwarderTheHostNameHasTheLinksAddresses() {
    fixture.server.listening(
        List.of(Addresses.parseEndpoint("127.0.0.1:5300")), Transport.UDP, Transport.TCP);
    assertThat(
            lines(
                fixture.ask("127.0.0.1", DnsServerFixture.query("lanspan.home.arpa", Type.A)),
                Section.ANSWER))
        .containsExactly("lanspan.home.arpa. 10 A 192.168.1.1");
  }

  @Test
  void aHostNameInsideAProxiedZoneIsReported() {
    fixture.configure(Map.of("hostname", "gw.iot.home.arpa"));
    assertThat(fixture.server.status().get(0).problems())
        .singleElement()
        .asString()
        .startsWith("hostname gw.iot.home.arpa is inside the zone iot.home.arpa");
  }

  @Test
  void anUnknownNameInTheDomainIsNoDataAndNeverNxdomain() {
    Message response = fixture.ask("nothing.home.arpa", Type.A);
    assertThat(response.getRcode()).isEqualTo(Rcode.NOERROR);
    assertThat(lines(response, Section.AUTHORITY)).containsExactly(SOA.substring(4));
  }

  @Test
  void theApexNsecListsItsOwnTypes() {
    assertThat(fixture.answers("iot.home.arpa", Type.NSEC))
        .containsExactly("iot.home.arpa. 10 NSEC \\000.iot.home.arpa. NS SOA NSEC");
  }

  @Test
  void browseDomainsAreListedUnderASubnetThatTheClientMayNotRead() {
    FakeZone own = new FakeZone("1.168.192.in-addr.arpa", Apex.Role.REVERSE);
    own.apexes.add(new Apex(Names.parse("lan.home.arpa"), Apex.Role.SERVICES, List.of()));
    own.admits = client -> false;
    fixture.server.zones.add(own);
    String name = "lb._dns-sd._udp.0.1.168.192.in-addr.arpa";
    assertThat(fixture.answers(name, Type.PTR)).containsExactly(name + ". 10 PTR iot.home.arpa.");
    assertThat(fixture.ask("9.1.168.192.in-addr.arpa", Type.PTR).getRcode())
        .isEqualTo(Rcode.REFUSED);
    assertThat(fixture.ask("b._dns-sd._udp.lan.home.arpa", Type.PTR).getRcode())
        .isEqualTo(Rcode.REFUSED);
  }

  @Test
  void theSoaFollowsAZoneThatKeepsASerial() {
    assertThat(fixture.answers("iot.home.arpa", Type.SOA)).containsExactly(SOA);
    fixture.iot.serial = 7;
    String next = SOA.replace(" 0 ", " 7 ");
    assertThat(fixture.answers("iot.home.arpa", Type.SOA)).containsExactly(next);
    assertThat(lines(fixture.ask("none.iot.home.arpa", Type.A), Section.AUTHORITY))
        .containsExactly(next);
  }

  private static void assertDenied(Message response) {
    assertThat(response.getRcode()).isEqualTo(Rcode.NOERROR);
    assertThat(response.getSection(Section.ANSWER)).isEmpty();
    assertThat(lines(response, Section.AUTHORITY)).containsExactly(SOA);
  }
}
