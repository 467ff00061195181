package org.lanspan.policy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.status.StatusItem;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.wire.Names;

class RulePublisherTest {
  private final VirtualClock clock = new VirtualClock();
  private final RulePublisher publisher = new RulePublisher(clock);
  private final List<Rules> given = new ArrayList<>();

  RulePublisherTest() {
    publisher.follow(given::add);
  }

  @Test
  void aShareIsReadFromArraysListsOrSingleValues() {
    publisher.configure(
        Map.of(
            "tv",
            Map.of(
                "from",
                "iot",
                "to",
                new String[] {"lan", "10.0.0.0/8"},
                "type",
                List.of("_cast._tcp"),
                "name",
                "TV*")));
    assertThat(last().shares())
        .containsExactly(
            new Share(
                "tv",
                "iot",
                Audience.parse(List.of("lan", "10.0.0.0/8")),
                List.of(Names.parse("_cast._tcp.local")),
                List.of("TV*")));
    assertThat(publisher.status().get(0).facts())
        .isEqualTo(
            Map.of("from", "iot", "to", "lan, 10.0.0.0/8", "types", "_cast._tcp", "names", "TV*"));
  }

  @Test
  void aShareWithABadValueShowsNothingAndIsReported() {
    publisher.configure(
        Map.of(
            "bad", Map.of("from", "iot", "to", "lan", "type", "cast"),
            "half", Map.of("from", "iot"),
            "good", Map.of("from", "iot", "to", "lan")));
    assertThat(last().shares()).extracting(Share::name).containsExactly("good");
    assertThat(publisher.status().stream().flatMap(item -> item.problems().stream()))
        .containsExactly(
            "it shows nothing: 'cast' is not a type such as _ipp._tcp",
            "it shows nothing: it needs one 'from' and at least one 'to'");
  }

  @Test
  void anEmptyNameOrTypeDoesNotStandForEveryOne() {
    publisher.configure(
        Map.of(
            "name",
            Map.of("from", "iot", "to", "lan", "name", ""),
            "type",
            Map.of("from", "iot", "to", "lan", "type", new String[] {""})));

    assertThat(last().shares()).extracting(Share::name).containsExactly("name");
    assertThat(last().sightOnLink("iot", "lan").shows(Names.parse("TV._cast._tcp.local")))
        .isFalse();
  }

  @Test
  void aShortOutageOfALinkChangesNoRule() {
    publisher.subnets.update("lan", VirtualLink.up(0, "192.168.1.0/24"));
    publisher.subnets.update("lan", new LinkState.Down("unplugged"));
    clock.advance(LinkSubnets.KEEP_MILLIS - 1);
    publisher.subnets.update("lan", VirtualLink.up(1, "192.168.1.0/24"));
    assertThat(given).hasSize(2);
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void aLinkThatStaysAwayLosesItsSubnets() {
    publisher.subnets.update("lan", VirtualLink.up(0, "192.168.1.0/24"));
    publisher.subnets.lost("lan");
    clock.advance(LinkSubnets.KEEP_MILLIS);
    assertThat(last().subnets()).isEmpty();
  }

  @Test
  void aSubnetThatMovesToAnotherLinkLeavesTheOldOneAtOnce() {
    publisher.subnets.update("lan", VirtualLink.up(0, "192.168.0.0/16"));
    publisher.subnets.lost("lan");
    publisher.subnets.update("guest", VirtualLink.up(0, "192.168.1.0/24"));
    assertThat(last().subnets()).containsOnlyKeys("guest");
  }

  @Test
  void anOutageOfOneOfTwoNestedSubnetsChangesNoRule() {
    publisher.subnets.update("lan", VirtualLink.up(0, "192.168.0.0/16"));
    publisher.subnets.update("guest", VirtualLink.up(0, "192.168.3.0/24"));
    given.clear();

    publisher.subnets.lost("guest");
    publisher.subnets.update("lan", VirtualLink.up(1, "192.168.0.0/16"));
    publisher.subnets.lost("lan");
    publisher.subnets.update("guest", VirtualLink.up(1, "192.168.3.0/24"));

    assertThat(given).isEmpty();
  }

  @Test
  void eachOverlapIsNamedWithWhatItMeansAndIsNoProblem() {
    publisher.subnets.update("lan", VirtualLink.up(0, "192.168.0.0/16", "192.168.1.0/24"));
    publisher.subnets.update("iot", VirtualLink.up(0, "10.0.2.0/24"));
    assertThat(publisher.status()).isEmpty();

    publisher.subnets.update("guest", VirtualLink.up(0, "192.168.3.0/24"));
    publisher.subnets.update("loft", VirtualLink.up(0, "10.0.2.0/24"));

    assertThat(publisher.status())
        .containsExactly(
            StatusItem.of("overlap", "192.168.3.0/24")
                .fact("links", "guest")
                .fact("within", "192.168.0.0/16 of lan")
                .fact("clients", "count as on guest alone, which has the longer prefix")
                .build(),
            StatusItem.of("overlap", "10.0.2.0/24")
                .fact("links", "iot, loft")
                .fact("clients", "cannot be told apart, and count as on each of iot, loft")
                .build());
  }

  private Rules last() {
    return given.get(given.size() - 1);
  }
}
