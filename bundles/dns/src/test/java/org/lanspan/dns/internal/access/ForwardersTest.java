package org.lanspan.dns.internal.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.dns.internal.DnsServerFixture.LASER;
import static org.lanspan.dns.internal.DnsServerFixture.LASER_A;
import static org.lanspan.dns.internal.DnsServerFixture.edns;
import static org.lanspan.dns.internal.DnsServerFixture.hex;
import static org.lanspan.dns.internal.DnsServerFixture.lines;
import static org.lanspan.dns.internal.DnsServerFixture.parse;
import static org.lanspan.dns.internal.DnsServerFixture.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.server.OptionHandler;
import org.lanspan.api.server.Peer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.dns.internal.DnsServerFixture;
import org.lanspan.dns.internal.FakeStream;
import org.lanspan.dns.internal.FakeZone;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Flags;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** The zone iot is for 192.168.1.0/24 alone, and the zone open is for everybody. */
class ForwardersTest {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String LISTED = "192.168.1.2";
  private static final String FAR = "10.7.0.2";
  private static final String GUEST = "192.168.3.9";
  private static final String TV = "tv.open.home.arpa";
  private static final String LAN_SUBNET = "0001 18 00 c0a801";
  private static final String GUEST_SUBNET = "0001 18 00 c0a803";

  private final DnsServerFixture fixture = new DnsServerFixture();
  private final FakeZone open =
      new FakeZone("open.home.arpa", Apex.Role.SERVICES)
          .serve(TV + ". 10 A 198.51.100.7\n" + TV + ". 10 A 192.168.4.7");

  @BeforeEach
  void configure() {
    fixture.configure(
        Map.of(
            "forwarder", List.of(LISTED, FAR),
            "allow", List.of("192.168.3.0/24", "fd00:3::/64"),
            "other_realm", "192.168.3.128/25",
            "browse_domain", List.of("iot.home.arpa", "far.example")));
    fixture.iot.admits = client -> client.isIn(Prefix.parse("192.168.1.0/24"));
    fixture.server.zones.add(open);
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1, 0001 18 00 c0a801, NOERROR",
    "::1, 0001 20 00 c0a80132, NOERROR",
    "192.168.1.2, 0001 19 00 c0a80180, NOERROR",
    "10.7.0.2, 0002 80 00 00000000000000000000ffffc0a80132, NOERROR",
    "192.168.1.2, 0001 18 00 c0a803, REFUSED",
    "192.168.3.9, 0001 18 00 c0a801, REFUSED",
    "192.168.1.1, 0001 18 00 c0a801, REFUSED",
    "192.168.1.50, 0001 18 00 c0a803, NOERROR"
  })
  void aSubnetCountsOnlyFromLoopbackAndListedForwarders(String from, String subnet, String rcode) {
    fixture.send(from, asking(LASER, subnet).toWire());
    // dnsjava cannot read the echo of an IPv4-mapped subnet.
    assertThat(Rcode.string(fixture.take()[3])).isEqualTo(rcode);
  }

  @ParameterizedTest
  @ValueSource(strings = {LOOPBACK, LISTED, FAR, "192.168.1.1"})
  void aForwarderThatNamesNobodyOrThisMachineSeesOnlyOpenZones(String from) {
    Message refusal = fixture.ask(from, edns(query(LASER, Type.A), 1232, 0));
    assertThat(refusal.getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(refusal.toString()).contains("names no client");
    assertThat(fixture.ask(from, query(TV, Type.A)).getSection(Section.ANSWER)).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0001 00 00",
        "0000 00 00",
        "0002 40 00 fe80000000000000",
        "0001 20 00 a9fe0102",
        "0001 20 00 7f000001"
      })
  void aWithheldLinkLocalOrRemoteLoopbackAddressNamesNobody(String subnet) {
    List<Client> seen = new ArrayList<>();
    open.admits = seen::add;
    fixture.send(LISTED, asking(TV, subnet).toWire());
    assertThat(seen).containsOnly(new Client(Addresses.parse(LISTED), true, 0));
    assertThat(fixture.take()[3]).isEqualTo((byte) Rcode.NOERROR);
  }

  @ParameterizedTest
  @CsvSource({
    "0001 18 00 c0a803, NOERROR",
    "0002 40 00 fd00000300000000, NOERROR",
    "0001 20 00 7f000001, NOERROR",
    "0001 18 00 c63364, REFUSED",
    "0002 38 00 fd000003000000, REFUSED"
  })
  void aNamedClientIsServedIfAllOfItsSubnetIs(String subnet, String rcode) {
    assertThat(Rcode.string(ask(LOOPBACK, TV, subnet).getRcode())).isEqualTo(rcode);
  }

  @ParameterizedTest
  @CsvSource({"0001 19 00 c0a80300, 2", "0001 19 00 c0a80380, 1", "0001 18 00 c0a803, 1"})
  void aNamedClientIsOfAnotherRealmIfAnyOfItsSubnetIs(String subnet, int addresses) {
    assertThat(ask(LOOPBACK, TV, subnet).getSection(Section.ANSWER)).hasSize(addresses);
  }

  @ParameterizedTest
  @ValueSource(strings = {TV, LASER, "nobody.open.home.arpa"})
  void answersDenialsAndRefusalsAreScopedToTheWholeSubnetGiven(String name) {
    fixture.send(LOOPBACK, asking(name, GUEST_SUBNET).toWire());
    assertThat(fixture.take()).containsSequence(hex("0008 0007 0001 18 18 c0a803"));
  }

  @Test
  void aSubnetThatDidNotCountIsEchoedWithNoScopeAndAnAbsentOneNotAtAll() {
    fixture.send(GUEST, asking(TV, LAN_SUBNET).toWire());
    assertThat(fixture.take()).endsWith(hex("0008 0007 0001 18 00 c0a801"));
    assertThat(fixture.counter("client_subnets_ignored")).isEqualTo(1);
    assertThat(fixture.ask(LOOPBACK, edns(query(TV, Type.A), 1232, 0)).getOPT().getOptions())
        .isEmpty();
  }

  @Test
  void aTruncatedResponseKeepsItsScopeAndItsSize() {
    fixture.iot.serve(DnsServerFixture.printers(100));
    for (int size = 512; size < 540; size++) {
      fixture.send(
          LOOPBACK,
          edns(query(DnsServerFixture.PRINTERS, Type.PTR), size, 0, option(LAN_SUBNET)).toWire());
      byte[] response = fixture.take();
      assertThat(parse(response).getHeader().getFlag(Flags.TC)).isTrue();
      assertThat(response).hasSizeLessThanOrEqualTo(size).endsWith(hex("18 18 c0a801"));
    }
  }

  @Test
  void aNamedClientGetsNoAdditionalsWhichACacheWouldShare() {
    fixture.iot.additionals = ZoneText.records(LASER + ". 10 TXT secret");
    assertThat(ask(LOOPBACK, LASER, LAN_SUBNET).toString()).doesNotContain("secret");
    assertThat(ask(DnsServerFixture.CLIENT, LASER, LAN_SUBNET).toString()).contains("secret");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "0001 18",
        "0003 18 00 c0a801",
        "0000 08 00 c0",
        "0001 18 00 c0a8",
        "0001 18 00 c0a80100",
        "0001 17 00 c0a801",
        "0001 21 00 c0a8010000",
        "0001 18 18 c0a801"
      })
  void aMalformedSubnetGetsFormerrWithEdns(String subnet) {
    ask(LOOPBACK, TV, LAN_SUBNET);
    Message response = ask(LOOPBACK, TV, subnet);
    assertThat(response.getRcode()).isEqualTo(Rcode.FORMERR);
    assertThat(response.getOPT().getOptions(EDNSOption.Code.CLIENT_SUBNET)).isEmpty();
  }

  @Test
  void twoSubnetsGetFormerr() {
    ask(LOOPBACK, LASER, LAN_SUBNET);
    for (String other : List.of(GUEST_SUBNET, LAN_SUBNET)) {
      Message twice = edns(query(LASER, Type.A), 1232, 0, option(other), option(LAN_SUBNET));
      assertThat(fixture.ask(LOOPBACK, twice).getRcode()).isEqualTo(Rcode.FORMERR);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPreparedResponseServesItsOwnSubnetAlone(Transport transport) {
    List<Integer> rcodes = new ArrayList<>();
    for (String subnet : List.of(LAN_SUBNET, GUEST_SUBNET, "0001 00 00", LAN_SUBNET)) {
      byte[] query = asking(LASER, subnet).toWire();
      rcodes.add(parse(fixture.exchange(LISTED, transport, query).get(0)).getRcode());
    }
    byte[] plain = edns(query(LASER, Type.A), 1232, 0).toWire();
    rcodes.add(parse(fixture.exchange(LISTED, transport, plain).get(0)).getRcode());
    assertThat(rcodes)
        .map(Rcode::string)
        .containsExactly("NOERROR", "REFUSED", "REFUSED", "NOERROR", "REFUSED");
    assertThat(fixture.counter("prepared_hits")).isEqualTo(1);
  }

  @Test
  void aClientThatCeasesToBeServedWhileItWaitsIsRefused() {
    open.slow = true;
    fixture.send(LOOPBACK, asking(TV, GUEST_SUBNET).toWire());
    fixture.configure(Map.of());
    open.release();
    assertThat(parse(fixture.take()).getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(ask(LOOPBACK, TV, GUEST_SUBNET).getRcode()).isEqualTo(Rcode.REFUSED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"b", "db", "lb"})
  void browseDomainsAreThoseThatTheNamedClientMaySee(String kind) {
    String name = kind + "._dns-sd._udp.home.arpa";
    Message lan = fixture.ask(LOOPBACK, edns(query(name, Type.PTR), 1232, 0, option(LAN_SUBNET)));
    Message guest =
        fixture.ask(LOOPBACK, edns(query(name, Type.PTR), 1232, 0, option(GUEST_SUBNET)));
    assertThat(lan.toString()).contains("iot.home.arpa");
    assertThat(guest.toString()).contains("open.home.arpa").doesNotContain("iot.home.arpa");
  }

  @Test
  void anAddressJudgedForTheOperatorIsKnownInFullUnlessItForwards() {
    assertThat(List.of(DnsServerFixture.CLIENT, LISTED))
        .map(
            address ->
                fixture.server.access.requester(Addresses.parse(address)).client().knownBits())
        .containsExactly(32, 0);
  }

  @Test
  void aConnectionEndsWhenItsClientBecomesAForwarder() {
    FakeStream stream = fixture.connect(DnsServerFixture.CLIENT);
    stream.handler.received(query(LASER, Type.A).toWire());
    assertThat(lines(parse(stream.sent.get(0)), Section.ANSWER)).containsExactly(LASER_A);
    fixture.configure(Map.of("forwarder", DnsServerFixture.CLIENT));
    assertThat(stream.state).isEqualTo("closed");
  }

  @Test
  void aSubscriptionThroughAForwarderIsAnonymousAndAStrangersIsRefused() {
    List<Client> subscribers = new ArrayList<>();
    fixture.server.dispatcher.options.add(
        new OptionHandler() {
          @Override
          public int optionCode() {
            return EDNSOption.Code.LLQ;
          }

          @Override
          public void received(byte[] message, Peer peer) {
            subscribers.add(peer.client());
          }
        });
    EDNSOption llq = new GenericEDNSOption(EDNSOption.Code.LLQ, new byte[18]);
    fixture.send(LISTED, edns(query(LASER, Type.A), 1232, 0, llq, option(LAN_SUBNET)).toWire());
    Message stranger = edns(query(TV, Type.A), 1232, 0, llq, option("0001 18 00 c63364"));
    assertThat(fixture.ask(LISTED, stranger).getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(subscribers).containsExactly(new Client(Addresses.parse(LISTED), true, 0));
  }

  private Message ask(String from, String name, String subnet) {
    return fixture.ask(from, asking(name, subnet));
  }

  private static Message asking(String name, String subnet) {
    return edns(query(name, Type.A), 1232, 0, option(subnet));
  }

  private static EDNSOption option(String subnet) {
    return new GenericEDNSOption(EDNSOption.Code.CLIENT_SUBNET, hex(subnet));
  }
}
