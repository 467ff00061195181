package org.lanspan.relay.server.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.DsoText.NO_RECORDS;
import static org.lanspan.testkit.DsoText.request;
import static org.lanspan.testkit.DsoText.response;
import static org.lanspan.testkit.DsoText.unidirectional;
import static org.lanspan.testkit.RecordingStream.State.ABORTED;
import static org.lanspan.testkit.RecordingStream.State.CLOSED;
import static org.lanspan.testkit.RecordingStream.State.OPEN;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Prefix;

/** Who may connect, how often and for how long. */
class AdmissionTest extends RelayServerFixture {
  @Test
  void aStrangersAddressIsRefusedBeforeAnyHandshake() {
    assertThat(new Peer("192.0.2.9", MAIN).state()).isEqualTo(ABORTED);
    assertRefused("a connection from 192.0.2.9: no relay_client has this address");
  }

  @Test
  void aCertificateIsGoodOnlyFromItsOwnAddresses() {
    assertThat(new Peer("192.0.2.2", MAIN).open().state()).isEqualTo(ABORTED);
    assertRefused(
        "a connection from 192.0.2.2: its certificate is that of relay_client 'main',"
            + " which does not have this address");
  }

  @Test
  void strangersWithManyAddressesGetSixtyFourLinesOfTheLogInTenMinutes() {
    for (int host = 1; host <= 640; host++) {
      refuse("[2001:db8::" + host + "]");
    }
    assertThat(status("server", "relay").counters()).containsEntry("refusals_not_logged", 576L);

    clock.advance(600_000);
    refuse("198.51.100.100");
    assertThat(status("server", "relay").counters()).containsEntry("refusals_not_logged", 576L);
    refuse("198.51.100.100");
    assertThat(status("server", "relay").counters()).containsEntry("refusals_not_logged", 577L);
  }

  @Test
  void anUnknownCertificateIsRefused() {
    relay.setClients(List.of(client("main", "192.0.2.1")));

    assertThat(new Peer("192.0.2.1", OTHER).open().state()).isEqualTo(ABORTED);
    assertRefused("a connection from 192.0.2.1: its certificate is that of no relay_client");
  }

  @Test
  void eachConnectionOfAClientHasItsOwnSubscriptions() {
    Peer one = subscriber();
    Peer two = subscriber();
    one.say(unidirectional("f902 0005 01 00000003"));
    attic.deliver(DEVICE, bytes(RESPONSE));

    assertThat(one.take()).isEmpty();
    assertThat(two.take()).hasSize(1);
  }

  @Test
  void aClientsLongestSilentConnectionGivesWayToANewOne() {
    List<Peer> peers = Stream.generate(this::subscriber).limit(8).toList();
    clock.advance(1000);
    peers.get(0).say(request(2, "f907 0000"));

    assertThat(subscriber().state()).isEqualTo(OPEN);
    assertThat(peers).filteredOn(peer -> peer.state() != OPEN).containsExactly(peers.get(1));
    assertThat(peers.get(1).takeHex())
        .containsExactly(hex("0000 3002" + NO_RECORDS + "0002 0004 0000ea60"));

    Peer other = otherSubscriber();
    IntStream.range(0, 80).forEach(i -> subscriber());

    assertThat(status("relay_client", "main").gauges()).containsEntry("connections", 8L);
    assertThat(counters()).containsEntry("connections_displaced", 81L);
    assertThat(other.state()).isEqualTo(OPEN);
  }

  @Test
  void aFullRelayRefusesANewClientButNotOneThatReturns() {
    relay.setClients(IntStream.range(0, 320).mapToObj(n -> client("c" + n, "fd00::" + n)).toList());
    List<Peer> peers =
        IntStream.range(0, 320).mapToObj(n -> new Peer("[fd00::" + n + "]", MAIN).open()).toList();

    assertThat(peers.subList(0, 32)).allMatch(peer -> peer.state() == OPEN);
    assertThat(peers.subList(32, 320)).allMatch(peer -> peer.state() == ABORTED);
    assertThat(status("server", "relay").counters()).containsEntry("connections_refused", 288L);
    assertThat(new Peer("[fd00::1]", MAIN).open().state()).isEqualTo(OPEN);
    assertThat(status("server", "relay").gauges()).containsEntry("connections", 32L);
  }

  @Test
  void aFloodOfHandshakesHarmsOnlyItsOwnAddress() {
    Peer patient = new Peer("192.0.2.1", MAIN);
    List<Peer> flood = Stream.generate(() -> new Peer("192.0.2.2", OTHER)).limit(320).toList();

    assertThat(patient.state()).isEqualTo(OPEN);
    assertThat(flood)
        .filteredOn(peer -> peer.state() == OPEN)
        .hasSize(RelayServer.MAX_HANDSHAKES - 1);
    assertThat(status("server", "relay").counters()).containsEntry("connections_refused", 289L);
    assertThat(patient.open().say(request(1, "f901 0005 01 00000003")))
        .containsExactly(response(1, 0, ""));
  }

  @Test
  void aClientThatEstablishesNoSessionIsAborted() {
    Peer peer = connect();
    clock.advance(RelayServerConnection.ESTABLISH_MILLIS);

    assertThat(peer.state()).isEqualTo(ABORTED);
  }

  @Test
  void aSubscriberLastsAsLongAsItsKeepalives() {
    Peer peer = subscriber();
    for (int i = 0; i < 20; i++) {
      peer.say(request(2, "0001 0008 00003a98 00002710"));
      clock.advance(10_000);
    }
    assertThat(peer.state()).isEqualTo(OPEN);

    clock.advance(20_000);
    assertThat(peer.state()).isEqualTo(ABORTED);
  }

  @Test
  void aClientThatIsRemovedIsSentAwayAndTheOthersStay() {
    Peer kept = subscriber();
    Peer removed = otherSubscriber();
    relay.setClients(List.of(client("main", "192.0.2.0/24")));

    assertThat(kept.state()).isEqualTo(OPEN);
    assertThat(removed.state()).isEqualTo(CLOSED);
    assertThat(removed.takeHex())
        .containsExactly(hex("0000 3005" + NO_RECORDS + "0002 0004 00000000"));
  }

  @Test
  void stoppingSendsStaggeredRetryDelaysAndLeavesNothing() {
    Peer one = subscriber();
    Peer two = otherSubscriber();
    one.say(encapsulated(QUERY));
    relay.close();

    assertThat(one.takeHex()).containsExactly(unidirectional("0002 0004 000001f4"));
    assertThat(two.takeHex()).containsExactly(unidirectional("0002 0004 00000258"));
    assertThat(clock.pendingTimers()).isZero();
    assertThat(limiter.waiting).isEmpty();
    assertThat(attic.trafficNeeded()).isFalse();
  }

  private static AllowedClient client(String name, String address) {
    return new AllowedClient(name, MAIN, List.of(Prefix.parse(address)), Set.of("attic"));
  }

  private void refuse(String address) {
    assertThat(new Peer(address, MAIN).state()).isEqualTo(ABORTED);
  }

  private void assertRefused(String what) {
    assertThat(status("server", "relay").facts()).containsEntry("last_refused", what);
    assertThat(status("server", "relay").counters()).containsEntry("connections_refused", 1L);
  }
}
