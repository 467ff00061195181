package org.lanspan.lab.overload;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.lab.RemoteSite.RELAY_PORT;
import static org.lanspan.lab.overload.OverloadedGateway.BROWSE;
import static org.lanspan.lab.overload.OverloadedGateway.DENIED;
import static org.lanspan.lab.overload.OverloadedGateway.HTTP_PORT;
import static org.lanspan.lab.overload.OverloadedGateway.UNIQUE;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.Wait;
import org.lanspan.lab.load.Flood;
import org.lanspan.lab.load.FloodSource;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.PushClient;
import org.xbill.DNS.Type;

/** Pushes each limit to ten times its value. Too long for every build: {@code itests/overload}. */
@LabTest
class Overload {
  private static final byte[] LONGEST_MESSAGE = {-1, -1};
  private static final byte[] LONGEST_RECORD = {22, 3, 3, 64, 0};
  private static final int IOT_ID = 2;

  private OverloadedGateway overloaded;
  private FloodSource clients;

  @BeforeEach
  void start(Lab lab) {
    overloaded = OverloadedGateway.in(lab);
    clients = overloaded.clients();
  }

  @Test
  void namesFromDevices() {
    overloaded.assertServedDuring(
        overloaded.iotDevices().services(20_000, "unit-#", "_ipp._tcp"),
        overloaded.guestDevices().services(20_000, "thing-#", "_t#._tcp"));

    for (String link : List.of("iot", "guest")) {
      LanspanStatus.Item item = overloaded.lanspan().status().link(link);
      assertThat(item.counter("cache_evictions") + item.counter("cache_refusals")).isPositive();
      assertThat(item.gauge("cache_bytes")).isLessThanOrEqualTo(item.gauge("cache_limit_bytes"));
    }
  }

  @Test
  void namesFromClients() {
    Flood small = clients.queries(20_480, "n#.iot.home.arpa", Type.A, 0);
    overloaded.assertServedDuring(small);
    Flood large = clients.queries(20_480, UNIQUE, Type.PTR, 4000);
    overloaded.assertServedDuring(large);
    overloaded.assertServedDuring(clients.pipelines(320, UNIQUE, 16_000));

    assertThat(small.countAtOnce("SERVFAIL")).isGreaterThan(10_000);
    assertThat(large.countAtOnce("SERVFAIL")).isGreaterThan(10_000);
    assertThat(overloaded.counter("server", "dns", "waiting_displaced")).isPositive();
  }

  @Test
  void silentAndDrippingConnections() {
    Flood silent = clients.silentConnections(10_240, Lanspan.PORT);
    overloaded.assertServedDuring(silent);
    Flood plain = clients.drippingConnections(5120, Lanspan.PORT, LONGEST_MESSAGE, 40_000);
    Flood secure = clients.drippingConnections(5120, PushClient.PORT, LONGEST_RECORD, 16_000);
    overloaded.assertServedDuring(plain, secure);

    assertThat(silent.countAtOnce("cut off")).isGreaterThan(8000);
    assertThat(plain.count("left open") + secure.count("left open")).isZero();
    assertThat(overloaded.counter("server", "streams", "aborted_for_memory")).isPositive();
  }

  @Test
  void handshakes() {
    Flood hellos = clients.hellos(10_240, PushClient.PORT);
    overloaded.assertServedDuring(hellos);

    assertThat(hellos.countAtOnce("cut off")).isGreaterThan(8000);
    assertThat(overloaded.counter("server", "streams", "handshakes_delayed")).isPositive();
  }

  @Test
  void handshakesThatSwellWhenParsed() {
    for (int padding : List.of(30_000, 6000, 1800)) {
      try (Flood hellos = clients.largeHellos(640, PushClient.PORT, padding)) {
        overloaded.assertServedDuring(hellos);
      }
    }

    assertThat(overloaded.counter("server", "streams", "aborted_for_memory")).isPositive();
  }

  @Test
  void handshakesWhileMemoryIsShort() {
    fillMemory();
    overloaded.assertServedDuring(
        clients.largeHellos(640, PushClient.PORT, 1800),
        clients.largeHellos(640, PushClient.PORT, 30_000),
        clients.largeHellos(320, RELAY_PORT, 1800));

    assertThat(overloaded.counter("server", "loop", "memory_shortages")).isPositive();
  }

  @Test
  void pushSessions() {
    try (Flood ofOne = clients.alone().subscribers(640, BROWSE, 1)) {
      overloaded.assertServedDuring(ofOne);
      assertThat(ofOne.countAtOnce("SERVFAIL")).isGreaterThan(500);
      Wait.eventually(() -> assertThat(openPushSessions()).isEqualTo(64));
    }
    Flood ofMany = clients.subscribers(7680, BROWSE, 1);
    overloaded.assertServedDuring(ofMany);

    assertThat(ofMany.outcomes()).doesNotContainKey("kept waiting");
    assertThat(ofMany.countAtOnce("SERVFAIL")).isGreaterThan(6000);
    assertThat(openPushSessions()).isBetween(320L, 768L);
  }

  @Test
  void relayConnections() throws Exception {
    List<Path> identities = overloaded.admitRelayClients(5);
    overloaded.assertServedDuring(
        identities.stream()
            .limit(4)
            .map(identity -> clients.relayClients(80, identity, IOT_ID))
            .toArray(Flood[]::new));
    Flood late = clients.relayClients(80, identities.get(4), IOT_ID);
    overloaded.assertServedDuring(late);

    assertThat(late.countAtOnce("turned away")).isEqualTo(80);
    LanspanStatus status = overloaded.lanspan().status();
    assertThat(status.item("server", "relay").gauge("connections")).isEqualTo(32);
    assertThat(status.item("relay_client", "peer0").gauge("connections")).isEqualTo(8);
    assertThat(status.item("relay_client", "peer0").counter("connections_displaced")).isPositive();
  }

  @Test
  void subscriptions() {
    Flood subscribers = clients.subscribers(1100, UNIQUE, 40);
    overloaded.assertServedDuring(subscribers);

    assertThat(subscribers.outcomes()).doesNotContainKey("kept waiting");
    assertThat(subscribers.count("NOERROR")).isPositive();
    assertThat(subscribers.countAtOnce("SERVFAIL")).isGreaterThan(10_000);
    assertThat(overloaded.counter("subscriptions", "push", "subscriptions_refused")).isPositive();
  }

  @Test
  void stalledSubscribersOfAGrowingList() {
    overloaded.assertServedDuring(clients.subscribers(640, BROWSE, 1));
    long sessions = openPushSessions();
    // Long names, for a list that the kernel's buffers cannot hide.
    overloaded.assertServedDuring(
        overloaded.iotDevices().services(20_000, "#-" + "x".repeat(55), "_ipp._tcp"));

    assertThat(sessions).isGreaterThan(320);
    Wait.eventually(() -> assertThat(openPushSessions()).isLessThan(sessions / 2));
  }

  @Test
  void aLongListAskedForInEveryWay() {
    overloaded.assertServedDuring(overloaded.iotDevices().services(1500, "unit-#", "_ipp._tcp"));
    overloaded.assertServedDuring(clients.queries(640, BROWSE, Type.PTR, 0));
    overloaded.assertServedDuring(clients.signedQueries(320, BROWSE, Type.PTR));
    overloaded.assertServedDuring(clients.withPorts(4).llqs(320, BROWSE));
    overloaded.assertServedDuring(clients.pipelines(40, BROWSE, 0));

    assertThat(overloaded.counter("server", "dns", "truncated")).isPositive();
    assertThat(overloaded.counter("subscriptions", "llq", "events")).isPositive();
  }

  /** The list changes all the while, so its signature is not the cached one. */
  @Test
  void aLongListSigned() {
    overloaded.assertServedDuring(overloaded.iotDevices().services(1500, "unit-#", "_ipp._tcp"));
    overloaded.assertServedDuring(
        clients.signedPipelines(80, BROWSE),
        clients.signedQueries(5120, BROWSE, Type.PTR),
        overloaded.iotDevices().services(20_000, "other-#", "_ipp._tcp"));

    assertThat(overloaded.counter("server", "dns", "costly_refused")).isPositive();
    Dig.Reply reply = overloaded.home().dig().ask(BROWSE, "PTR", "+tcp", "+dnssec");
    assertThat(reply.answers()).hasSizeGreaterThan(500).anyMatch(it -> it.type().equals("RRSIG"));
  }

  @Test
  void registrationsFromOneAddress() {
    List<byte[]> updates = OverloadedGateway.updates(321, 0);
    Flood ofOne = clients.alone().datagrams(320, 20, updates.subList(0, 320));
    overloaded.assertServedDuring(ofOne);
    overloaded.assertServedDuring(
        overloaded.goodClient().datagrams(1, 1, updates.subList(320, 321)));

    assertThat(ofOne.countAtOnce("REFUSED")).isGreaterThan(200);
    assertThat(overloaded.counter("srp", "registrar", "refused_source_full")).isGreaterThan(200);
    Wait.eventually(
        () ->
            assertThat(overloaded.home().dig().lookup("host-320.srp.home.arpa", "AAAA"))
                .hasSize(1));
    assertThat(overloaded.gauge("srp", "registrar", "hosts")).isEqualTo(32 + 1);
  }

  @Test
  void forgedAndTrueRegistrations() {
    Flood forged = clients.datagrams(2560, 10_000, OverloadedGateway.forgeries(320, 3000));
    overloaded.assertServedDuring(forged);
    assertThat(forged.outcomes())
        .containsKeys("REFUSED", "SERVFAIL at once")
        .doesNotContainKey("NOERROR");

    // Probing at the link's rate would take minutes to fill the default size.
    overloaded.limitRegistry(512);
    overloaded.assertServedDuring(
        clients.datagrams(5000, 200, OverloadedGateway.updates(2500, 3000)));
    assertThat(overloaded.counter("srp", "registrar", "refused_busy")).isPositive();
    assertThat(overloaded.counter("srp", "registrar", "refused_full")).isPositive();
  }

  @Test
  void signing() {
    Flood denials = clients.signedQueries(20_480, DENIED, Type.A);
    overloaded.assertServedDuring(denials);

    assertThat(denials.outcomes()).containsKeys("NOERROR", "SERVFAIL at once");
    assertThat(overloaded.counter("server", "dnssec", "signing_refused")).isPositive();
  }

  @Test
  void longLivedQueries() {
    Flood setUps = clients.llqs(10_240, UNIQUE);
    overloaded.assertServedDuring(setUps);

    assertThat(setUps.countAtOnce("SERV-FULL")).isGreaterThan(8000);
    overloaded.assertLongLivedQueryGranted();
  }

  @Test
  void statusPageAndRelay() {
    Flood heads = clients.drippingConnections(160, HTTP_PORT, "GET /".getBytes(US_ASCII), 7000);
    Flood hellos = clients.hellos(320, RELAY_PORT);
    overloaded.assertServedDuring(heads, hellos, clients.silentConnections(320, RELAY_PORT));
    Flood oversize = clients.pages(160, HTTP_PORT, "/" + "a".repeat(81_920));
    overloaded.assertServedDuring(
        oversize, overloaded.iotDevices().services(5000, "unit-#", "_ipp._tcp"));
    Flood pages = clients.pages(160, HTTP_PORT, "/");
    overloaded.assertServedDuring(pages, clients.pages(160, HTTP_PORT, "/metrics"));

    assertThat(heads.count("left open")).isZero();
    assertThat(oversize.outcomes()).doesNotContainKey("200");
    assertThat(pages.count("200")).isPositive();
    assertThat(overloaded.counter("server", "status", "connections_displaced")).isPositive();
    assertThat(overloaded.counter("server", "relay", "connections_refused")).isPositive();
  }

  @Test
  void everythingAtOnce() {
    fillMemory();
    overloaded.assertServedDuring(
        clients.queries(20_480, "n#.iot.home.arpa", Type.A, 1000),
        clients.queries(20_480, "unit-#._ipp._tcp.iot.home.arpa", Type.SRV, 0),
        clients.signedQueries(10_240, DENIED, Type.A),
        clients.datagrams(2560, 10_000, OverloadedGateway.forgeries(320, 3000)),
        clients.drippingConnections(2048, Lanspan.PORT, LONGEST_MESSAGE, 40_000),
        clients.hellos(2048, PushClient.PORT),
        clients.hellos(320, RELAY_PORT),
        clients.pages(160, HTTP_PORT, "/metrics"),
        overloaded.iotDevices().services(10_000, "other-#", "_ipp._tcp"));

    overloaded.assertLongLivedQueryGranted();
    assertThat(overloaded.counter("server", "dns", "failed")).isPositive();
    assertThat(overloaded.counter("subscriptions", "llq", "subscriptions_over_limit")).isPositive();
    assertThat(overloaded.counter("server", "loop", "memory_shortages")).isPositive();
  }

  @Test
  void anOperatorLooksAtFullCaches() {
    fillMemory();
    overloaded.assertServedDuring(
        clients.pages(40, HTTP_PORT, "/services.json"),
        clients.pages(2, HTTP_PORT, "/why.json?name=unit&from=lan"));

    assertThat(overloaded.lanspan().command("why", "Office", "--from", "guest").output())
        .startsWith("Office (_ipp._tcp on lan) is visible");
    assertThat(overloaded.lanspan().command("browse", "--json").output())
        .contains("\"Office\"", "link iot has too many services");
  }

  /** With what stays: caches, registrations and subscriptions. */
  private void fillMemory() {
    overloaded.assertServedDuring(
        overloaded.iotDevices().services(10_000, "unit-#", "_ipp._tcp"),
        overloaded.guestDevices().services(10_000, "thing-#", "_t#._tcp"),
        clients.datagrams(2500, 200, OverloadedGateway.updates(2500, 600)));
    overloaded.assertServedDuring(
        clients.subscribers(1000, "_n#._tcp.guest.home.arpa", 6), clients.llqs(10_240, UNIQUE));
  }

  private long openPushSessions() {
    return overloaded.gauge("subscriptions", "push", "sessions");
  }
}
