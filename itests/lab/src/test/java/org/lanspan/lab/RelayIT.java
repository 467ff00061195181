package org.lanspan.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A real avahi device behind a router and a relay. */
@LabTest
class RelayIT {
  private static final String ZONE = ".attic.home.arpa";

  private RemoteSite site;
  private Avahi avahi;
  private Dig dig;

  @BeforeAll
  void build(Lab lab) {
    site = RemoteSite.in(lab);
    avahi = Avahi.start(site.attic().host("laser", 20));
    avahi.publish("Laser", "_ipp._tcp", 631, "rp=queue");
    site.startRelay(site.relayConfiguration());
    site.proxy().start(Home.CONFIGURATION + site.relayedLink("attic", 3));
    dig = site.home().dig();
  }

  @BeforeEach
  void awaitService() {
    Wait.eventually(
        () -> assertThat(dig.lookup("laser" + ZONE, "A")).containsExactly("192.168.5.20"));
  }

  @Test
  void aDeviceIsBrowsedAndResolved() {
    String instance = "Laser._ipp._tcp" + ZONE;

    assertThat(dig.lookup("_ipp._tcp" + ZONE, "PTR")).containsExactly(instance + ".");
    assertThat(dig.lookup(instance, "SRV")).containsExactly("0 0 631 laser" + ZONE + ".");
    assertThat(dig.lookup(instance, "TXT")).containsExactly("\"rp=queue\"");
    assertThat(dig.lookup("laser" + ZONE, "AAAA")).containsExactly("fd00:5::20");
  }

  @Test
  void reverseZonesFollowTheRelaysPrefixes() {
    assertThat(dig.ask("-x", "192.168.5.20").data()).containsExactly("laser" + ZONE + ".");
    assertThat(dig.ask("-x", "fd00:5::20").data()).containsExactly("laser" + ZONE + ".");

    site.accessPoint().ip("address add 10.9.8.1/24 dev attic");
    Wait.eventually(() -> assertThat(dig.lookup("8.9.10.in-addr.arpa", "SOA")).hasSize(1));
  }

  @Test
  void theRelayFeatureHasNoServerCacheOrProxy() {
    Status status = site.relay().status();
    List<String> bundles = status.all("bundle").stream().map(Status.Item::name).toList();

    assertThat(bundles)
        .contains("org.lanspan.relay.server")
        .doesNotContain("org.lanspan.dns", "org.lanspan.mdns", "org.lanspan.proxy");
    assertThat(status.link("attic").counter("query_packets_granted"))
        .isPositive()
        .isEqualTo(status.item("relay_client", "main").counter("queries_sent"));
  }

  @Test
  void anInterfaceThatGoesDownOnTheRelayIsReported() {
    site.accessPoint().ip("link delete attic");
    try {
      assertQuickFailure("its interface for the link is down");
    } finally {
      site.accessPoint().join(site.attic(), 1);
    }
    awaitService();
  }

  @Test
  void serviceReturnsAfterASilentCut() {
    Firewall there = site.accessPoint().drop("tcp dport " + RemoteSite.RELAY_PORT);
    Firewall back = site.home().gateway().drop("tcp sport " + RemoteSite.RELAY_PORT);
    try (there;
        back) {
      assertThat(dig.ask("_scan._tcp" + ZONE, "PTR").status()).isEqualTo("SERVFAIL");
      assertQuickFailure("did not respond");
    }
    awaitService();
  }

  @Test
  void serviceReturnsAfterTheRelayIsKilledAndRestarted() {
    site.relay().process().close();
    try {
      assertQuickFailure("Connection refused");
    } finally {
      site.startRelay(site.relayConfiguration());
    }
    awaitService();
  }

  private void assertQuickFailure(String cause) {
    Wait.eventually(
        () ->
            assertThat(site.proxy().status().link("attic").problems().toString()).contains(cause));
    Dig.Reply reply = dig.ask("laser" + ZONE, "A");
    assertThat(reply.status()).isEqualTo("SERVFAIL");
    assertThat(reply.took()).isLessThan(Duration.ofSeconds(2));
  }
}
