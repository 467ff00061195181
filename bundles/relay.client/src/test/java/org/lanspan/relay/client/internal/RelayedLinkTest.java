package org.lanspan.relay.client.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.DsoText.request;
import static org.lanspan.testkit.DsoText.response;
import static org.lanspan.testkit.DsoText.unidirectional;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;
import static org.lanspan.testkit.WireText.sized;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;

class RelayedLinkTest extends RelayClientFixture {
  private static final String SUBSCRIBE = request(3, "f901 0005 01 00000003");
  private static final String DISCONTINUE = unidirectional("f902 0005 01 00000003");

  private final User user = new User();

  @Test
  void comesUpOnceWithBothFamiliesAndTheirPrefixes() {
    accept(UP4, UP6);

    assertThat(user.states).containsExactly(up());
    assertThat(up().families()).containsExactlyInAnyOrder(Family.values());
    assertThat(up().prefixes()).hasToString("[192.168.7.0/24, fd00:7::/64]");
    assertThat(pass(60_000)).isEmpty();
  }

  @Test
  void renumberingKeepsTheEpoch() {
    accept(UP4);
    long epoch = up().epoch();
    relaySends(unidirectional("f900 0005 01 00000003 f90b 0005 10 0a010000"));

    assertThat(up().prefixes()).hasToString("[10.1.0.0/16]");
    assertThat(up().epoch()).isEqualTo(epoch);
  }

  @Test
  void linkLocalAndVastPrefixesAreNotTakenForSubnets() {
    accept(unidirectional("f900 0005 01 00000003 f90b 0005 00 00000000 f90b 0005 10 a9fe0000"));

    assertThat(up().prefixes()).isEmpty();
  }

  @Test
  void onlyTheFirst32PrefixesOfAFamilyAreKept() {
    String prefixes =
        IntStream.range(0, 320)
            .mapToObj(n -> "f90b 0005 18 0a%04x00".formatted(n))
            .collect(Collectors.joining());
    accept(unidirectional("f900 0005 01 00000003" + prefixes), UP6);

    assertThat(up().prefixes()).hasSize(32 + 1);
  }

  @Test
  void subscribesInEachFamilyWhileAnyUserNeedsIt() {
    accept(UP4, UP6);
    User second = new User();
    user.port.needTraffic(true);
    second.port.needTraffic(true);
    assertThat(sent()).containsExactly(SUBSCRIBE, request(4, "f901 0005 02 00000003"));
    relaySends(response(3, 0, ""), response(4, 0, ""));

    user.port.needTraffic(false);
    assertThat(pass(1000)).isEmpty();
    second.port.cancel();
    assertThat(pass(1)).containsExactly(DISCONTINUE, unidirectional("f902 0005 02 00000003"));
  }

  @Test
  void aPacketIsHeardWithItsSourceWhateverElseComesWithIt() {
    subscribe();
    relaySends(FROM_DEVICE + hex("f905 0006 020000000001"));

    assertThat(user.heard).containsExactly("192.168.7.20:5353 " + hex(RESPONSE));
  }

  @Test
  void aPacketThatArrivesAfterDiscontinuingIsDiscarded() {
    subscribe();
    user.port.needTraffic(false);
    clock.advance(0);
    relaySends(FROM_DEVICE);

    assertThat(user.heard).isEmpty();
  }

  @Test
  void aPacketSubscribesByItselfForAWhile() {
    accept(UP4);
    user.port.multicast(Family.IPV4, bytes(QUERY));
    assertThat(sent()).containsExactly(SUBSCRIBE, encapsulated(QUERY));
    assertThat(link.lastQueryAt()).isEqualTo(clock.now());
    relaySends(response(3, 0, ""));

    assertThat(pass(RelayedLink.LINGER_MILLIS - 1)).isEmpty();
    assertThat(pass(1)).containsExactly(DISCONTINUE);
  }

  @Test
  void aLinkThatGoesAndComesInOneSegmentHasANewEpoch() {
    subscribe();
    long epoch = up().epoch();
    relaySends(DOWN4, UP4);

    assertThat(up().epoch()).isNotEqualTo(epoch);
    relaySends(FROM_DEVICE);
    assertThat(user.heard).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "3, has no link with id 3",
    "5, has not granted link 3 to this proxy",
    "0, says that its interface for the link is down"
  })
  void asksOnceWhyALinkIsNotOfferedAndFollowsItsMending(int rcode, String why) {
    accept();
    assertThat(pass(RelayedLink.ASK_WHY_MILLIS)).containsExactly(SUBSCRIBE);
    relaySends(response(3, rcode, ""));

    assertThat(link.status().problems()).containsExactly("relay 192.0.2.2:1917 " + why);
    assertThat(pass(60_000)).isEqualTo(rcode == 0 ? List.of(DISCONTINUE) : List.of());
    relaySends(UP4);
    assertThat(link.state()).isInstanceOf(LinkState.Up.class);
  }

  @Test
  void aRefusedSubscriptionIsTriedAgain() {
    accept(UP4);
    user.port.needTraffic(true);
    sent();
    relaySends(response(3, 2, ""));
    assertThat(whyDown()).endsWith("with SERVFAIL");

    assertThat(pass(RelayedLink.REFUSAL_MILLIS))
        .containsExactly(request(4, "f901 0005 01 00000003"));
  }

  @Test
  void aCongestedConnectionDropsPackets() {
    subscribe();
    latest().stream().stall(true);
    for (int i = 0; i < 10_000; i++) {
      user.port.multicast(Family.IPV4, bytes(RESPONSE));
    }

    assertThat(latest().stream().queuedBytes()).isBetween(60_000, RelayConnection.CONGESTED_BYTES);
    assertThat(link.status().counters())
        .containsEntry("dropped_congested", 10_000L - sent().size());
  }

  @Test
  void aUnicastAnswerIsMulticastUnlessItIsForAPlainResolver() {
    subscribe();
    user.port.unicast(Addresses.parseEndpoint("192.168.7.20:40000"), bytes(RESPONSE));
    user.port.unicast(Addresses.parseEndpoint("192.168.7.20:5353"), bytes(RESPONSE));

    assertThat(sent()).containsExactly(encapsulated(RESPONSE));
  }

  @Test
  void usersHearEachOtherAndNotThemselves() {
    accept(UP6);
    User second = new User();
    second.port.needTraffic(true);
    user.port.multicast(Family.IPV6, bytes(RESPONSE));
    clock.advance(0);

    assertThat(sent()).endsWith(unidirectional("f903" + sized(RESPONSE) + "f904 0005 02 00000003"));
    assertThat(second.heard).containsExactly("[::]:5353 " + hex(RESPONSE));
    assertThat(user.heard).isEmpty();
  }

  private void subscribe() {
    accept(UP4);
    user.port.needTraffic(true);
    relaySends(response(3, 0, ""));
    sent();
  }

  private final class User implements MulticastLink.Listener {
    final List<LinkState> states = new ArrayList<>();
    final List<String> heard = new ArrayList<>();
    final MulticastLink.Attachment port = link.attach(this);

    @Override
    public void stateChanged(LinkState state) {
      states.add(state);
    }

    @Override
    public void received(InetSocketAddress source, byte[] message) {
      heard.add(Addresses.text(source) + " " + hex(message));
    }
  }
}
