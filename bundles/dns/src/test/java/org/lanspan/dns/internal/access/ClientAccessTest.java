package org.lanspan.dns.internal.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.dns.internal.DnsServerFixture.CLIENT;
import static org.lanspan.dns.internal.DnsServerFixture.LASER;
import static org.lanspan.dns.internal.DnsServerFixture.edns;
import static org.lanspan.dns.internal.DnsServerFixture.query;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.dns.internal.DnsServerFixture;
import org.lanspan.dns.internal.FakeStream;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class ClientAccessTest {
  private final DnsServerFixture fixture = new DnsServerFixture();

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1,NOERROR",
    "::1,NOERROR",
    "192.168.1.9,NOERROR",
    "100.64.0.9,NOERROR",
    "169.254.1.1,NOERROR",
    "192.168.9.9,REFUSED",
    "2001:db8::1,REFUSED"
  })
  void onlyLoopbackTheLinksAndAllowedPrefixesAreServed(String client, String rcode) {
    fixture.configure(Map.of("allow", new String[] {"100.64.0.0/10"}));
    assertThat(rcodeFor(client)).isEqualTo(Rcode.value(rcode));
  }

  @Test
  void aStrangerGetsNoMoreBytesThanItSent() {
    byte[] query = edns(query(LASER, Type.A), 1232, 0).toWire();
    fixture.send("198.51.100.1", query);
    assertThat(fixture.take()).hasSameSizeAs(query);
  }

  @Test
  void aRenumberedLinkTakesItsClientsWithIt() {
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.NOERROR);
    FakeStream stream = fixture.connect(CLIENT);
    fixture.lan.become(DnsServerFixture.up("10.1.0.0/16", "10.1.0.1"));
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.REFUSED);
    assertThat(rcodeFor("10.1.2.3")).isEqualTo(Rcode.NOERROR);
    assertThat(stream.state).isEqualTo("closed");
  }

  @Test
  void aLinksClientsAreServedWhileItIsBeingReplaced() {
    fixture.server.access.remove(fixture.lan);
    fixture.clock.advance(1999);
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.NOERROR);
    fixture.clock.advance(1);
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.REFUSED);
  }

  @Test
  void aReloadDropsTheClientsOfALinkThatHasGoneAtOnce() {
    fixture.server.access.remove(fixture.lan);
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.NOERROR);
    fixture.server.forgetDeparted();
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.REFUSED);
  }

  @Test
  void aZoneThatDoesNotAdmitTheClientRefusesEvenItsSoa() {
    fixture.iot.admits = client -> false;
    assertThat(fixture.ask("iot.home.arpa", Type.SOA).getRcode()).isEqualTo(Rcode.REFUSED);
  }

  @ParameterizedTest
  @CsvSource({"10.8.0.1,1", "10.9.0.1,0", "198.51.100.1,0"})
  void privateAddressesAreForClientsOfTheSameRealm(String client, int addresses) {
    fixture.configure(Map.of("allow", "0.0.0.0/0", "other_realm", "10.9.0.0/16"));
    assertThat(fixture.ask(client, query("lanspan.home.arpa", Type.A)).getSection(Section.ANSWER))
        .hasSize(addresses);
  }

  @Test
  void aBadValueIsReportedAndOpensNothing() {
    fixture.configure(Map.of("allow", List.of("10.0.0.0/33", "10.8.0.0/16")));
    assertThat(fixture.server.status().get(0).problems())
        .containsExactly("option allow: prefix length 33 is not 0 to 32");
    assertThat(rcodeFor("10.0.0.1")).isEqualTo(Rcode.REFUSED);
    assertThat(rcodeFor("10.8.0.1")).isEqualTo(Rcode.NOERROR);
  }

  private int rcodeFor(String client) {
    return fixture.ask(client, query(LASER, Type.A)).getRcode();
  }
}
