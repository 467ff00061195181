package org.lanspan.lab.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lanspan.lab.DropRule;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.Program;
import org.lanspan.lab.RemoteSite;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Zeroconf;
import org.lanspan.lab.scripted.PushClient;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Type;

/** A real avahi device behind a router and a relay. */
@LabTest
class RelayIT {
  private static final String ZONE = ".attic.home.arpa";

  private static final String LAMP = "resolved Desk._hap._udp.local. lamp.local. 5683 192.168.1.10";

  private final SrpDevice lamp = new SrpDevice("lamp");
  private RemoteSite site;
  private Host tablet;
  private Avahi avahi;
  private Dig dig;

  @BeforeAll
  void build(Lab lab) {
    site = RemoteSite.in(lab);
    avahi = Avahi.start(site.attic().host("laser", 20));
    avahi.publish("Laser", "_ipp._tcp", 631, "rp=queue");
    site.startRelay(site.relayConfiguration());
    tablet = site.attic().host("tablet", 21);
    String tls = "config dns\n  list listen_tls '192.168.1.1:" + PushClient.PORT + "'";
    site.proxy()
        .start(
            HomeNetwork.CONFIGURATION.replace("config dns", tls)
                + site.relayedLink("attic", 3)
                + """
        config srp
          list advertise 'attic'
          list allow_udp 'lan'
        """);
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
  void aDeviceIsWatched() {
    try (PushClient subscriber = subscribe("_http._tcp")) {
      Program page = avahi.publish("Page", "_http._tcp", 80);
      subscriber.await("add ");
      page.stop();

      assertThat(subscriber.await("remove").changes())
          .containsExactly(
              "add Page._http._tcp" + ZONE + " ttl=4500", "remove-all _http._tcp" + ZONE + " 12");
    }
  }

  @Test
  void aRegistrationIsProbedAdvertisedAndWithdrawnOnTheRemoteLink() {
    SrpDevice plug = new SrpDevice("plug");
    assertThat(register(plug.named("laser").update("192.168.1.11"))).isEqualTo("YXDOMAIN");
    assertThat(register(plug.update("192.168.1.11").service("Wall._matter._tcp", 5540, "id=1")))
        .isEqualTo("NOERROR");

    try (Program browser = avahi.browse("--resolve", "_matter._tcp")) {
      browser.awaitLog(";Wall;_matter._tcp;local;plug.local;192.168.1.11;5540;");
      assertThat(register(plug.update("192.168.1.11").lease(0, 0))).isEqualTo("NOERROR");
      browser.awaitLog("-;attic;IPv4;Wall;_matter._tcp;local");
    }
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
    LanspanStatus status = site.relay().status();
    List<String> bundles = status.all("bundle").stream().map(LanspanStatus.Item::name).toList();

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
    assertServiceOutlasts(
        "_cut._tcp",
        meanwhile -> {
          DropRule there = site.accessPoint().drop("tcp dport " + RemoteSite.RELAY_PORT);
          DropRule back = site.home().gateway().drop("tcp sport " + RemoteSite.RELAY_PORT);
          try (there;
              back) {
            assertThat(dig.ask("_scan._tcp" + ZONE, "PTR").status()).isEqualTo("SERVFAIL");
            assertQuickFailure("did not respond");
            meanwhile.run();
          }
        });
  }

  @Test
  void serviceReturnsAfterTheRelayIsKilledAndRestarted() {
    assertServiceOutlasts(
        "_kill._tcp",
        meanwhile -> {
          site.relay().process().close();
          try {
            assertQuickFailure("Connection refused");
            meanwhile.run();
          } finally {
            site.startRelay(site.relayConfiguration());
          }
        });
  }

  /** One service leaves and another comes during the outage, when the proxy can hear neither. */
  private void assertServiceOutlasts(String type, Consumer<Runnable> outage) {
    SrpDevice.Draft desk = lamp.update("192.168.1.10").service("Desk._hap._udp", 5683, "id=1");
    assertThat(register(desk)).isEqualTo("NOERROR");
    Program old = avahi.publish("Old", type, 9);
    try (PushClient subscriber = subscribe(type).await("add Old")) {
      outage.accept(
          () -> {
            old.stop();
            avahi.publish("New", type, 9);
          });

      subscriber.await("add New").await("remove");
      assertThat(subscriber.changes()).filteredOn(it -> it.startsWith("add Old")).hasSize(1);
    }
    assertThat(dig.lookup(type + ZONE, "PTR")).containsExactly("New." + type + ZONE + ".");
    // A new browser has no cache, so the proxy must answer it through the relay.
    try (Program browser = Zeroconf.browse(tablet, "_hap._udp")) {
      browser.awaitLog(LAMP);
    }
  }

  private PushClient subscribe(String type) {
    return new PushClient(site.home().client(), "192.168.1.1").subscribe(1, type + ZONE, Type.PTR);
  }

  private String register(SrpDevice.Draft update) {
    try (RawClient device = site.home().rawClient()) {
      device.send(update.signed());
      return Rcode.string(device.receive().getRcode());
    }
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
