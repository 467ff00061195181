package org.lanspan.dns.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.dns.internal.Bench.CLIENT;
import static org.lanspan.dns.internal.Bench.LASER;
import static org.lanspan.dns.internal.Bench.edns;
import static org.lanspan.dns.internal.Bench.query;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class AccessTest {
  private final Bench bench = new Bench();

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
    bench.configure(Map.of("allow", new String[] {"100.64.0.0/10"}));
    assertThat(rcodeFor(client)).isEqualTo(Rcode.value(rcode));
  }

  @Test
  void aStrangerGetsNoMoreBytesThanItSent() {
    byte[] query = edns(query(LASER, Type.A), 1232, 0).toWire();
    bench.send("198.51.100.1", query);
    assertThat(bench.take()).hasSameSizeAs(query);
  }

  @Test
  void aRenumberedLinkTakesItsClientsWithIt() {
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.NOERROR);
    FakeStream stream = bench.connect(CLIENT);
    bench.lan.become(Bench.up("10.1.0.0/16", "10.1.0.1"));
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.REFUSED);
    assertThat(rcodeFor("10.1.2.3")).isEqualTo(Rcode.NOERROR);
    assertThat(stream.state).isEqualTo("closed");
  }

  @Test
  void aLinksClientsAreServedWhileItIsBeingReplaced() {
    bench.server.access.remove(bench.lan);
    bench.clock.advance(1999);
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.NOERROR);
    bench.clock.advance(1);
    assertThat(rcodeFor(CLIENT)).isEqualTo(Rcode.REFUSED);
  }

  @Test
  void aZoneThatDoesNotAdmitTheClientRefusesEvenItsSoa() {
    bench.iot.admits = client -> false;
    assertThat(bench.ask("iot.home.arpa", Type.SOA).getRcode()).isEqualTo(Rcode.REFUSED);
  }

  @ParameterizedTest
  @CsvSource({"10.8.0.1,1", "10.9.0.1,0", "198.51.100.1,0"})
  void privateAddressesAreForClientsOfTheSameRealm(String client, int addresses) {
    bench.configure(Map.of("allow", "0.0.0.0/0", "other_realm", "10.9.0.0/16"));
    assertThat(bench.ask(client, query("lanspan.home.arpa", Type.A)).getSection(Section.ANSWER))
        .hasSize(addresses);
  }

  @Test
  void aBadValueIsReportedAndOpensNothing() {
    bench.configure(Map.of("allow", List.of("10.0.0.0/33", "10.8.0.0/16")));
    assertThat(bench.server.status().get(0).problems())
        .containsExactly("option allow: prefix length 33 is not 0 to 32");
    assertThat(rcodeFor("10.0.0.1")).isEqualTo(Rcode.REFUSED);
    assertThat(rcodeFor("10.8.0.1")).isEqualTo(Rcode.NOERROR);
  }

  private int rcodeFor(String client) {
    return bench.ask(client, query(LASER, Type.A)).getRcode();
  }
}
