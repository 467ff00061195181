package org.lanspan.lab;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.lab.RemoteSite.RELAY_PORT;
import static org.lanspan.lab.Siege.BROWSE;
import static org.lanspan.lab.Siege.DENIED;
import static org.lanspan.lab.Siege.HTTP_PORT;
import static org.lanspan.lab.Siege.UNIQUE;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Type;

/** The limits at ten times their values. Too long for every build: {@code itests/overload}. */
@LabTest
class Overload {
  private static final byte[] LONGEST_MESSAGE = {-1, -1};
  private static final byte[] LONGEST_RECORD = {22, 3, 3, 64, 0};
  private static final int IOT_ID = 2;

  private Siege siege;
  private Mob clients;

  @BeforeEach
  void start(Lab lab) {
    siege = Siege.in(lab);
    clients = siege.clients();
  }

  @Test
  void namesFromDevices() {
    siege.withstand(
        siege.iotDevices().services(20_000, "unit-#", "_ipp._tcp"),
        siege.guestDevices().services(20_000, "thing-#", "_t#._tcp"));

    for (String link : List.of("iot", "guest")) {
      Status.Item item = siege.lanspan().status().link(link);
      assertThat(item.counter("cache_evictions") + item.counter("cache_refusals")).isPositive();
      assertThat(item.gauge("cache_bytes")).isLessThanOrEqualTo(item.gauge("cache_limit_bytes"));
    }
  }

  @Test
  void namesFromClients() {
    Flood small = clients.queries(20_480, "n#.iot.home.arpa", Type.A, 0);
    siege.withstand(small);
    Flood large = clients.queries(20_480, UNIQUE, Type.PTR, 4000);
    siege.withstand(large);
    siege.withstand(clients.pipelines(320, UNIQUE, 16_000));

    assertThat(small.countAtOnce("SERVFAIL")).isGreaterThan(10_000);
    assertThat(large.countAtOnce("SERVFAIL")).isGreaterThan(10_000);
    assertThat(siege.counter("server", "dns", "waiting_displaced")).isPositive();
  }

  @Test
  void silentAndDrippingConnections() {
    Flood silent = clients.silentConnections(10_240, Lanspan.PORT);
    siege.withstand(silent);
    Flood plain = clients.drippingConnections(5120, Lanspan.PORT, LONGEST_MESSAGE, 40_000);
    Flood secure = clients.drippingConnections(5120, PushClient.PORT, LONGEST_RECORD, 16_000);
    siege.withstand(plain, secure);

    assertThat(silent.countAtOnce("cut off")).isGreaterThan(8000);
    assertThat(plain.count("left open") + secure.count("left open")).isZero();
    assertThat(siege.counter("server", "streams", "aborted_for_memory")).isPositive();
  }

  @Test
  void handshakes() {
    Flood hellos = clients.hellos(10_240, PushClient.PORT);
    siege.withstand(hellos);

    assertThat(hellos.countAtOnce("cut off")).isGreaterThan(8000);
    assertThat(siege.counter("server", "streams", "handshakes_delayed")).isPositive();
  }

  @Test
  void handshakesThatSwellWhenParsed() {
    for (int ballast : List.of(30_000, 6000, 1800)) {
      try (Flood hellos = clients.bloatedHellos(640, PushClient.PORT, ballast)) {
        siege.withstand(hellos);
      }
    }

    assertThat(siege.counter("server", "streams", "aborted_for_memory")).isPositive();
  }

  @Test
  void handshakesWhileMemoryIsShort() {
    fillMemory();
    siege.withstand(
        clients.bloatedHellos(640, PushClient.PORT, 1800),
        clients.bloatedHellos(640, PushClient.PORT, 30_000),
        clients.bloatedHellos(320, RELAY_PORT, 1800));

    assertThat(siege.counter("server", "loop", "memory_shortages")).isPositive();
  }

  @Test
  void pushSessions() {
    try (Flood ofOne = clients.alone().subscribers(640, BROWSE, 1)) {
      siege.withstand(ofOne);
      assertThat(ofOne.countAtOnce("SERVFAIL")).isGreaterThan(500);
      Wait.eventually(() -> assertThat(openPushSessions()).isEqualTo(64));
    }
    Flood ofMany = clients.subscribers(7680, BROWSE, 1);
    siege.withstand(ofMany);

    assertThat(ofMany.tally()).doesNotContainKey("kept waiting");
    assertThat(ofMany.countAtOnce("SERVFAIL")).isGreaterThan(6000);
    assertThat(openPushSessions()).isBetween(320L, 768L);
  }

  @Test
  void relayConnections() throws Exception {
    List<Path> identities = siege.admitRelayClients(5);
    siege.withstand(
        identities.stream()
            .limit(4)
            .map(identity -> clients.relayClients(80, identity, IOT_ID))
            .toArray(Flood[]::new));
    Flood late = clients.relayClients(80, identities.get(4), IOT_ID);
    siege.withstand(late);

    assertThat(late.countAtOnce("turned away")).isEqualTo(80);
    Status status = siege.lanspan().status();
    assertThat(status.item("server", "relay").gauge("connections")).isEqualTo(32);
    assertThat(status.item("relay_client", "peer0").gauge("connections")).isEqualTo(8);
    assertThat(status.item("relay_client", "peer0").counter("connections_displaced")).isPositive();
  }

  @Test
  void subscriptions() {
    Flood subscribers = clients.subscribers(1100, UNIQUE, 40);
    siege.withstand(subscribers);

    assertThat(subscribers.tally()).doesNotContainKey("kept waiting");
    assertThat(subscribers.count("NOERROR")).isPositive();
    assertThat(subscribers.countAtOnce("SERVFAIL")).isGreaterThan(10_000);
    assertThat(siege.counter("subscriptions", "push", "subscriptions_refused")).isPositive();
  }

  @Test
  void stalledSubscribersOfAGrowingList() {
    siege.withstand(clients.subscribers(640, BROWSE, 1));
    long sessions = openPushSessions();
    // Long names, for a list that the kernel's buffers cannot hide.
    siege.withstand(siege.iotDevices().services(20_000, "#-" + "x".repeat(55), "_ipp._tcp"));

    assertThat(sessions).isGreaterThan(320);
    Wait.eventually(() -> assertThat(openPushSessions()).isLessThan(sessions / 2));
  }

  @Test
  void aLongListAskedForInEveryWay() {
    siege.withstand(siege.iotDevices().services(1500, "unit-#", "_ipp._tcp"));
    siege.withstand(clients.queries(640, BROWSE, Type.PTR, 0));
    siege.withstand(clients.signedQueries(320, BROWSE, Type.PTR));
    siege.withstand(clients.withPorts(4).llqs(320, BROWSE));
    siege.withstand(clients.pipelines(40, BROWSE, 0));

    assertThat(siege.counter("server", "dns", "truncated")).isPositive();
    assertThat(siege.counter("subscriptions", "llq", "events")).isPositive();
  }

  /** The list changes all the while, so its signature is not the cached one. */
  @Test
  void aLongListSigned() {
    siege.withstand(siege.iotDevices().services(1500, "unit-#", "_ipp._tcp"));
    siege.withstand(
        clients.signedPipelines(80, BROWSE),
        clients.signedQueries(5120, BROWSE, Type.PTR),
        siege.iotDevices().services(20_000, "other-#", "_ipp._tcp"));

    assertThat(siege.counter("server", "dns", "costly_refused")).isPositive();
    Dig.Reply reply = siege.home().dig().ask(BROWSE, "PTR", "+tcp", "+dnssec");
    assertThat(reply.answers()).hasSizeGreaterThan(500).anyMatch(it -> it.type().equals("RRSIG"));
  }

  @Test
  void registrationsFromOneAddress() {
    List<byte[]> updates = Siege.updates(321, 0);
    Flood ofOne = clients.alone().datagrams(320, 20, updates.subList(0, 320));
    siege.withstand(ofOne);
    siege.withstand(siege.goodClient().datagrams(1, 1, updates.subList(320, 321)));

    assertThat(ofOne.countAtOnce("REFUSED")).isGreaterThan(200);
    assertThat(siege.counter("srp", "registrar", "refused_source_full")).isGreaterThan(200);
    Wait.eventually(
        () -> assertThat(siege.home().dig().lookup("host-320.srp.home.arpa", "AAAA")).hasSize(1));
    assertThat(siege.gauge("srp", "registrar", "hosts")).isEqualTo(32 + 1);
  }

  @Test
  void forgedAndTrueRegistrations() {
    Flood forged = clients.datagrams(2560, 10_000, Siege.forgeries(320, 3000));
    siege.withstand(forged);
    assertThat(forged.tally())
        .containsKeys("REFUSED", "SERVFAIL at once")
        .doesNotContainKey("NOERROR");

    // Probing at the link's rate would take minutes to fill the default size.
    siege.limitRegistry(512);
    siege.withstand(clients.datagrams(5000, 200, Siege.updates(2500, 3000)));
    assertThat(siege.counter("srp", "registrar", "refused_busy")).isPositive();
    assertThat(siege.counter("srp", "registrar", "refused_full")).isPositive();
  }

  @Test
  void signing() {
    Flood denials = clients.signedQueries(20_480, DENIED, Type.A);
    siege.withstand(denials);

    assertThat(denials.tally()).containsKeys("NOERROR", "SERVFAIL at once");
    assertThat(siege.counter("server", "dnssec", "signing_refused")).isPositive();
  }

  @Test
  void longLivedQueries() {
    Flood setUps = clients.llqs(10_240, UNIQUE);
    siege.withstand(setUps);

    assertThat(setUps.countAtOnce("SERV-FULL")).isGreaterThan(8000);
    siege.assertLongLivedQueryGranted();
  }

  @Test
  void statusPageAndRelay() {
    Flood heads = clients.drippingConnections(160, HTTP_PORT, "GET /".getBytes(US_ASCII), 7000);
    Flood hellos = clients.hellos(320, RELAY_PORT);
    siege.withstand(heads, hellos, clients.silentConnections(320, RELAY_PORT));
    Flood oversize = clients.pages(160, HTTP_PORT, "/" + "a".repeat(81_920));
    siege.withstand(oversize, siege.iotDevices().services(5000, "unit-#", "_ipp._tcp"));
    Flood pages = clients.pages(160, HTTP_PORT, "/");
    siege.withstand(pages, clients.pages(160, HTTP_PORT, "/metrics"));

    assertThat(heads.count("left open")).isZero();
    assertThat(oversize.tally()).doesNotContainKey("200");
    assertThat(pages.count("200")).isPositive();
    assertThat(siege.counter("server", "status", "connections_displaced")).isPositive();
    assertThat(siege.counter("server", "relay", "connections_refused")).isPositive();
  }

  @Test
  void everythingAtOnce() {
    fillMemory();
    siege.withstand(
        clients.queries(20_480, "n#.iot.home.arpa", Type.A, 1000),
        clients.queries(20_480, "unit-#._ipp._tcp.iot.home.arpa", Type.SRV, 0),
        clients.signedQueries(10_240, DENIED, Type.A),
        clients.datagrams(2560, 10_000, Siege.forgeries(320, 3000)),
        clients.drippingConnections(2048, Lanspan.PORT, LONGEST_MESSAGE, 40_000),
        clients.hellos(2048, PushClient.PORT),
        clients.hellos(320, RELAY_PORT),
        clients.pages(160, HTTP_PORT, "/metrics"),
        siege.iotDevices().services(10_000, "other-#", "_ipp._tcp"));

    siege.assertLongLivedQueryGranted();
    assertThat(siege.counter("server", "dns", "failed")).isPositive();
    assertThat(siege.counter("subscriptions", "llq", "subscriptions_over_limit")).isPositive();
    assertThat(siege.counter("server", "loop", "memory_shortages")).isPositive();
  }

  @Test
  void anOperatorLooksAtFullCaches() {
    fillMemory();
    siege.withstand(
        clients.pages(40, HTTP_PORT, "/services.json"),
        clients.pages(2, HTTP_PORT, "/why.json?name=unit&from=lan"));

    assertThat(siege.lanspan().command("why", "Office", "--from", "guest").output())
        .startsWith("Office (_ipp._tcp on lan) is visible");
    assertThat(siege.lanspan().command("browse", "--json").output())
        .contains("\"Office\"", "link iot has too many services");
  }

  /** With what stays: caches, registrations and subscriptions. */
  private void fillMemory() {
    siege.withstand(
        siege.iotDevices().services(10_000, "unit-#", "_ipp._tcp"),
        siege.guestDevices().services(10_000, "thing-#", "_t#._tcp"),
        clients.datagrams(2500, 200, Siege.updates(2500, 600)));
    siege.withstand(
        clients.subscribers(1000, "_n#._tcp.guest.home.arpa", 6), clients.llqs(10_240, UNIQUE));
  }

  private long openPushSessions() {
    return siege.gauge("subscriptions", "push", "sessions");
  }
}
