package org.lanspan.lab.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.lab.RemoteSite.PROXY_ADDRESS;
import static org.lanspan.lab.RemoteSite.RELAY_ADDRESS;
import static org.lanspan.lab.RemoteSite.RELAY_PORT;
import static org.lanspan.testkit.WireText.hex;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.Link;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Program;
import org.lanspan.lab.RemoteSite;
import org.lanspan.lab.Wait;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.ScriptedDevice;

/** Whom each end of a relay connection accepts. The other client is Python on OpenSSL. */
@LabTest
class RelayTrustIT {
  private static final String ROUTER = "192.168.4.1";
  private static final String STRANGER = "192.168.3.2";
  private static final String ATTIC = hex("0001 3000 0000 0000 0000 0000 f901 0005 01 00000003");
  private static final String NOERROR = hex("0001 b000 0000 0000 0000 0000");

  private RemoteSite site;
  private Path script;
  private Path guest;
  private Path unknown;
  private String relayConfiguration;
  private ScriptedDevice device;

  @BeforeAll
  void build(Lab lab) throws Exception {
    site = RemoteSite.in(lab);
    Link cellar = lab.link("cellar");
    site.accessPoint().join(cellar, 1);
    new ScriptedDevice(cellar.host("boiler", 20), cellar, Family.IPV4)
        .serve("boiler.local. 120 A 192.168.6.20");
    device = new ScriptedDevice(site.attic().host("chatter", 20), site.attic(), Family.IPV4);
    script = lab.resource("relay_peer.py");
    PemIdentity known = PemIdentity.make(lab, "guest");
    guest = known.withKey();
    unknown = PemIdentity.make(lab, "unknown").withKey();
    Path guestCertificate = known.certificate();

    relayConfiguration =
        site.relayConfiguration().replaceFirst("list listen .*", listeners())
            + """
              list link 'cellar'
            config relay_client 'guest'
              option certificate '%s'
              list address '%s'
              list link 'attic'
            config link 'cellar'
              option interface 'cellar'
              option id '4'
            config link 'vault'
              option interface 'far'
              option id '5'
            """
                .formatted(guestCertificate, ROUTER)
            + site.relayedLink("beyond", 7);
    site.startRelay(relayConfiguration);
    site.proxy()
        .start(
            HomeNetwork.CONFIGURATION
                + site.relayedLink("attic", 3)
                + site.relayedLink("vault", 5)
                + site.relayedLink("nowhere", 9)
                + cellar(
                    "cellar",
                    1,
                    "relay_name lanspan.home.arpa",
                    "relay_ca " + site.relayCertificate())
                + cellar(
                    "misnamed",
                    2,
                    "relay_name other.home.arpa",
                    "relay_ca " + site.relayCertificate())
                + cellar("mispinned", 3, "relay_certificate " + guestCertificate));
  }

  @Test
  void aRelayMayBeCheckedByPkixAndName() {
    Wait.eventually(
        () ->
            assertThat(site.home().dig().lookup("boiler.cellar.home.arpa", "A"))
                .containsExactly("192.168.6.20"));
  }

  @Test
  void theProxySaysWhyEachLinkCannotBeUsed() {
    Wait.eventually(
        () -> {
          LanspanStatus status = site.proxy().status();
          assertThat(status.link("misnamed").problems().toString()).contains("other.home.arpa");
          assertThat(status.link("mispinned").problems().toString())
              .contains("its certificate is not the one in relay_certificate");
          assertThat(status.link("vault").problems().toString()).contains("has not granted link 5");
          assertThat(status.link("nowhere").problems().toString()).contains("no link with id 9");
        });
    assertThat(site.home().dig().ask("boiler.mispinned.home.arpa", "A").status())
        .isEqualTo("SERVFAIL");
    logged("a request of relay_client 'main': link 'vault' is not granted to it");
  }

  @Test
  void theRelayFeatureSaysThatItCannotUseAnotherRelay() {
    LanspanStatus status = site.relay().status();

    assertThat(status.link("beyond").problems())
        .containsExactly("its relay is not in use: is the relay.client bundle running?");
    assertThat(status.link("cellar").problems()).isEmpty();
    assertThat(site.proxy().status().link("attic").problems().toString()).doesNotContain("bundle");
  }

  @Test
  void aWrongCertificateOrNoneIsRefused() {
    assertThat(ask(site.router(), ROUTER, unknown, "TLSv1_3", ATTIC)).startsWith("ended");
    logged(ROUTER + ": TLS handshake failed: its certificate is that of no relay_client");

    assertThat(ask(site.router(), ROUTER, Path.of("-"), "TLSv1_3", ATTIC)).startsWith("ended");
    logged(ROUTER + ": TLS handshake failed: it did not prove itself with a certificate");
  }

  @Test
  void theRightCertificateFromAWrongAddressIsRefused() {
    assertThat(ask(site.router(), STRANGER, guest, "TLSv1_3", ATTIC)).startsWith("ended");
    logged(STRANGER + ": no relay_client has this address");

    assertThat(ask(site.home().gateway(), PROXY_ADDRESS, guest, "TLSv1_3", ATTIC))
        .startsWith("ended");
    logged("its certificate is that of relay_client 'guest', which does not have this address");
  }

  @Test
  void tls12IsRefused() {
    assertThat(ask(site.router(), ROUTER, guest, "TLSv1_2", ATTIC)).contains("PROTOCOL_VERSION");
    logged(ROUTER + ": TLS handshake failed: it does not speak TLSv1.3");
  }

  @Test
  void anotherClientIsServedWithinItsGrantAndResetForADuplicate() {
    String cellar = ATTIC.replace("00000003", "00000004");
    String replies = ask(site.router(), ROUTER, guest, "TLSv1_3", cellar, ATTIC, ATTIC);

    assertThat(replies.lines()).contains(NOERROR.replace("b000", "b005"), NOERROR);
    assertThat(replies.lines().toList()).last().asString().startsWith("ended");
    logged("a request of relay_client 'guest': link 'cellar' is not granted to it");
    logged("it asked twice for link 3");
  }

  @Test
  void aClientThatStopsReadingLosesPacketsAndHoldsNobodyUp() {
    String[] stall = peer(ROUTER, guest, "TLSv1_3", "stall", ATTIC);
    byte[] large =
        new MdnsResponseBuilder()
            .unique("big.local. 120 TXT" + (" " + "x".repeat(240)).repeat(5))
            .toWire();
    device.serve("late.local. 120 A 192.168.5.20");

    try (Program stalled = site.router().start("stalled", stall).awaitLog("stalling")) {
      for (int i = 0; i < 2000; i++) {
        device.send(large, Duration.ofMillis(i));
      }
      Wait.eventually(() -> assertThat(droppedFor("guest")).isGreaterThan(500));

      assertThat(stalled.isAlive()).isTrue();
      assertThat(site.relay().status().item("server", "streams").gauge("buffered_bytes"))
          .isLessThan(200_000);
      assertThat(site.home().dig().lookup("late.attic.home.arpa", "A"))
          .containsExactly("192.168.5.20");
    }
  }

  @Test
  void aGrantTakesEffectAtAReloadWithoutANewConnection() {
    String relay = RELAY_ADDRESS + ":" + RELAY_PORT;
    Wait.eventually(() -> assertThat(site.proxy().status().link("vault").problems()).isNotEmpty());
    site.home().dig().ask("attic.home.arpa", "SOA");
    Wait.eventually(
        () -> assertThat(site.proxy().status().link("attic").fact("state")).isEqualTo("up"));
    long connects = site.proxy().status().item("relay", relay).counter("connects");

    reload(
        relayConfiguration.replace("list link 'cellar'", "list link 'cellar'\nlist link 'vault'"));
    Wait.eventually(
        () -> assertThat(site.proxy().status().link("vault").fact("state")).isEqualTo("up"));
    reload(relayConfiguration);

    Wait.eventually(
        () -> assertThat(site.proxy().status().link("vault").fact("state")).isEqualTo("down"));
    assertThat(site.proxy().status().item("relay", relay).counter("connects")).isEqualTo(connects);
  }

  private void reload(String configuration) {
    site.relay().configure(configuration);
    assertThat(site.relay().command("reload").status()).isZero();
  }

  private long droppedFor(String client) {
    return site.relay().status().item("relay_client", client).counter("dropped_congested");
  }

  private void logged(String text) {
    site.relay().process().awaitLog(text);
  }

  private String ask(Host from, String source, Path identity, String version, String... messages) {
    return from.run(peer(source, identity, version, "leave", messages));
  }

  private String[] peer(
      String source, Path identity, String version, String afterwards, String... messages) {
    List<String> command = new ArrayList<>(List.of(Prerequisites.PYTHON, script.toString()));
    command.addAll(List.of(RELAY_ADDRESS, "" + RELAY_PORT, source, identity.toString()));
    command.addAll(List.of(version, afterwards));
    command.addAll(List.of(messages));
    return command.toArray(String[]::new);
  }

  /** A port for each way of recognising the relay, since one connection has one. */
  private static String listeners() {
    StringBuilder lines = new StringBuilder();
    for (int n = 0; n <= 3; n++) {
      lines.append("list listen '%s:%d'\n".formatted(RELAY_ADDRESS, RELAY_PORT + n));
    }
    return lines.toString();
  }

  private static String cellar(String name, int portOffset, String... trust) {
    return "config link %s\noption id 4\noption relay %s:%d\noption %s\n"
        .formatted(name, RELAY_ADDRESS, RELAY_PORT + portOffset, String.join("\noption ", trust));
  }
}
