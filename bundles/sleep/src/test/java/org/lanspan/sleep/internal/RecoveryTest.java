package org.lanspan.sleep.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.common.service.CurrentService;
import org.lanspan.sleep.internal.linux.NetRawCapability;
import org.lanspan.testkit.VirtualLink;

class RecoveryTest extends SleepFixture {
  @Test
  void aSleeperIsStoodInForAfterARestart() {
    registerAndSleep();
    proxy.close();

    start();

    assertThat(claims(saidWithin(2000))).containsExactly(V4, V6);
  }

  @Test
  void withoutItsProofASleeperIsNotClaimed() {
    registerAndSleep();
    proxy.close();
    stored.clear();

    start();

    assertThat(claims(saidWithin(60_000))).isEmpty();
    assertThat(facts()).containsEntry("reason", "none of its addresses is known to be its own");
  }

  @Test
  void replacingTheRegistrarChangesNothingOnTheLink() {
    registerAndSleep();

    attachment.cancel();
    clock.advance(2000);
    proxy.attach(registrar);

    assertThat(saidWithin(60_000)).isEmpty();
    assertThat(state()).isEqualTo("asleep");
  }

  @Test
  void withNoRegistrarToEndTheirLeasesSleepersAreLetGo() {
    registerAndSleep();

    attachment.cancel();

    assertThat(saidWithin(CurrentService.REGISTRAR_SUCCESSOR_MILLIS))
        .contains("to all: " + V4 + " is at #20");
    assertThat(proxy.sleepers()).isEmpty();
  }

  @Test
  void aLinkThatComesBackIsServedAgain() {
    registerAndSleep();

    link.become(new LinkState.Down("no carrier"));
    assertThat(wire.isOpen()).isFalse();
    assertThat(linkStatus().problems()).containsExactly("no carrier");
    link.become(VirtualLink.up(1, "192.168.7.0/24"));

    assertThat(claims(saidWithin(2000))).as("only what is still on the link").containsExactly(V4);
  }

  @Test
  void aSocketThatCannotBeOpenedIsReportedAndTriedAgain() {
    wire.fault = "too many open files";
    register(OWNER, V4);
    assertThat(linkStatus().problems()).containsExactly("too many open files");

    wire.fault = null;
    clock.advance(SleepLink.REOPEN_MILLIS);
    register(OWNER, V4);

    assertThat(linkStatus().problems()).isEmpty();
    assertThat(claims(sleep())).containsExactly(V4);
  }

  @Test
  void aRelayedLinkCannotBeServed() {
    link.become(
        new LinkState.Up(
            Set.of(Family.IPV4), List.of(Prefix.parse("192.168.7.0/24")), List.of(), 1500, 1));

    register(OWNER, V4);

    assertThat(sleep()).isEmpty();
    assertThat(linkStatus().problems()).singleElement().asString().contains("behind a relay");
  }

  @Test
  void aReviewThatIsCancelledLeavesNothing() {
    proxy
        .review(
            update(NAS, OWNER, V4),
            verdict -> {
              throw new AssertionError(verdict);
            })
        .cancel();

    assertThat(sleep()).isEmpty();
    assertThat(wire.isOpen()).isFalse();
    assertThat(stored).isEmpty();
  }

  @Test
  void aMissingCapabilityIsNamed() {
    assertThat(NetRawCapability.problemIn("CapPrm:\t0000000000002000\nCapEff:\t0000000000001400\n"))
        .get()
        .asString()
        .contains("CAP_NET_RAW");
    assertThat(NetRawCapability.problemIn("CapEff:\t0000000000002000\n")).isEmpty();
  }
}
