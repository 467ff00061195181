package org.lanspan.relay.server.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.DsoText.request;
import static org.lanspan.testkit.DsoText.response;
import static org.lanspan.testkit.DsoText.unidirectional;
import static org.lanspan.testkit.WireText.bytes;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.common.service.CurrentService;
import org.lanspan.testkit.VirtualLink;

/** Reports on links, in bytes written from the draft. */
class LinkStateTest extends RelayServerFixture {
  private static final String UP4 = unidirectional("f900 0005 01 00000003 f90b 0005 18 c0a80700");
  private static final String UP6 =
      unidirectional("f900 0005 02 00000003 f90b 0011 40 fd000007000000000000000000000000");
  private static final String DOWN4 = unidirectional("f90a 0005 01 00000003");
  private static final String DOWN6 = unidirectional("f90a 0005 02 00000003");

  private final Peer peer = subscriber();
  private final List<String> first = peer.say(request(2, "f907 0000"));

  @Test
  void theResponseIsFollowedByEachGrantedLinkWithItsPrefixes() {
    assertThat(first).containsExactly(response(2, 0, ""), UP4, UP6);
  }

  @Test
  void aLinkIsReportedGoingAndComing() {
    LinkState up = attic.state();
    attic.become(new LinkState.Down("no carrier"));
    assertThat(peer.takeHex()).containsExactly(DOWN4, DOWN6);

    attic.become(up);
    assertThat(peer.takeHex()).containsExactly(UP4, UP6);
  }

  @Test
  void renumberingRepeatsOnlyTheFamilyThatChanged() {
    attic.become(VirtualLink.up(0, "10.1.0.0/16", "10.2.0.0/16", "fd00:7::/64"));

    assertThat(peer.takeHex())
        .containsExactly(
            unidirectional("f900 0005 01 00000003 f90b 0005 10 0a010000 f90b 0005 10 0a020000"));
  }

  @Test
  void aFamilyMayGoAlone() {
    List<Prefix> prefixes = List.of(Prefix.parse("192.168.7.0/24"));
    attic.become(new LinkState.Up(Set.of(Family.IPV4), prefixes, List.of(), 1500, 0));

    assertThat(peer.takeHex()).containsExactly(DOWN6);
  }

  @Test
  void anInterfaceThatWasMadeAgainGoesAndComes() {
    attic.become(VirtualLink.up(1, "192.168.7.0/24", "fd00:7::/64"));

    assertThat(peer.takeHex()).containsExactly(DOWN4, DOWN6, UP4, UP6);
  }

  @Test
  void discontinuingEndsTheReports() {
    assertThat(peer.say(unidirectional("f908 0000"))).isEmpty();
    attic.become(new LinkState.Down("no carrier"));

    assertThat(peer.take()).isEmpty();
  }

  @Test
  void aLinkNotGrantedIsNeverMentioned() {
    cellar.become(VirtualLink.up(1, "10.0.0.0/8"));

    assertThat(peer.take()).isEmpty();
  }

  @Test
  void aWithdrawnGrantEndsTheTrafficAtOnce() {
    grant();
    attic.deliver(DEVICE, bytes(RESPONSE));
    assertThat(peer.say(encapsulated(RESPONSE))).containsExactly(DOWN4, DOWN6);
    assertThat(onTheAttic()).isEmpty();

    grant("attic");
    assertThat(peer.takeHex()).containsExactly(UP4, UP6);
  }

  @Test
  void anIdGivenToAnotherLinkDoesNotCarryItsSubscriberAlong() {
    relay.setLinkIds(Map.of("cellar", 3L));
    cellar.deliver(DEVICE, bytes(RESPONSE));

    assertThat(peer.takeHex()).containsExactly(DOWN4, DOWN6);
    assertThat(status("relay_client", "main").problems())
        .containsExactly("cannot use link 'attic': it is not a link with an interface and an id");
  }

  @Test
  void aReplacedLinkServiceIsNotReportedAndAMissingOneIs() {
    relay.links.services.remove(attic);
    clock.advance(500);
    relay.links.services.add(attic);
    clock.advance(5000);
    assertThat(peer.take()).isEmpty();

    relay.links.services.remove(attic);
    clock.advance(CurrentService.SUCCESSOR_MILLIS);
    assertThat(peer.takeHex()).containsExactly(DOWN4, DOWN6);
  }

  @Test
  void onlyTheFirst32PrefixesOfAFamilyAreReported() {
    attic.become(
        VirtualLink.up(
            0,
            IntStream.range(0, 320).mapToObj(n -> "fd00:" + n + "::/64").toArray(String[]::new)));

    assertThat(peer.takeHex())
        .last()
        .asString()
        .satisfies(report -> assertThat(report.split("f90b0011", -1)).hasSize(1 + 32));
  }
}
