package org.lanspan.sleep.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;
import org.lanspan.sleep.internal.frame.FrameWriter;
import org.lanspan.sleep.internal.frame.Mac;
import org.lanspan.testkit.WireText;

class SleepTest extends SleepFixture {
  private static final String WAKE = "to #20: wake #20";

  @Test
  void anUpdateWithoutTheOptionOpensNothing() {
    assertThat(register(null, V4)).isZero();

    assertThat(sleep()).isEmpty();
    assertThat(wire.isOpen()).isFalse();
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void nothingIsClaimedWhileTheHostAnswers() {
    register(OWNER, V4, V6);
    neighbor.asks("192.168.7.10", V4);

    assertThat(claims(saidWithin(600_000))).isEmpty();
    assertThat(state()).isEqualTo("answering");
    assertThat(saidWithin(60_000)).hasSize(12).containsOnly("to #20: who has " + V4);
  }

  @Test
  void theAddressesAreAnnouncedTwiceOnceTheHostIsSilent() {
    register(OWNER, V4, V6);
    nas.awake = false;

    assertThat(claims(saidWithin(2999))).isEmpty();
    List<String> announcements =
        List.of("to all: " + V4 + " is at gateway", "to all: " + V6 + " is at gateway");
    assertThat(saidWithin(1)).isEqualTo(announcements);
    assertThat(saidWithin(2000)).isEqualTo(announcements);
    assertThat(saidWithin(3_600_000)).isEmpty();
    assertThat(state()).isEqualTo("asleep");
    assertThat(wire.filter.claimed()).contains(Addresses.parse(V6));
  }

  @ParameterizedTest
  @CsvSource({
    "192.168.7.10, 192.168.7.20, #10",
    "0.0.0.0, 192.168.7.20, #10",
    "fd00:7::10, fd00:7::20, #10",
    "::, fd00:7::20, all"
  })
  void questionsAreAnsweredWithoutWakingTheHost(String from, String target, String to) {
    registerAndSleep();

    neighbor.asks(from, target);
    neighbor.asks(from, target + "0");

    assertThat(saidWithin(60_000)).containsExactly("to " + to + ": " + target + " is at gateway");
  }

  @ParameterizedTest
  @ValueSource(strings = {V4, V6})
  void aSynWakesTheHost(String address) {
    registerAndSleep();

    wire.carry(IpFrames.tcp(neighbor.mac, address, IpFrames.SYN));

    assertThat(saidWithin(0)).startsWith(WAKE, "to all: wake #20");
    assertThat(state()).isEqualTo("waking");
  }

  @ParameterizedTest
  @ValueSource(strings = {V4, V6})
  void aUdpPacketThatTheGatewayRoutesWakesTheHost(String address) {
    registerAndSleep();

    wire.carry(IpFrames.udp(VirtualEthernet.GATEWAY, address));

    assertThat(saidWithin(0)).startsWith(WAKE);
  }

  @ParameterizedTest
  @ValueSource(strings = {V4, V6})
  void otherPacketsLetItSleep(String address) {
    registerAndSleep();

    wire.carry(IpFrames.ping(neighbor.mac, address));
    wire.carry(IpFrames.tcp(neighbor.mac, address, IpFrames.ACK));
    wire.carry(IpFrames.tcp(neighbor.mac, address, IpFrames.SYN | IpFrames.ACK));
    wire.carry(IpFrames.udp(neighbor.mac, address + "0"));

    assertThat(saidWithin(60_000)).isEmpty();
  }

  @Test
  void theGatewaysKernelIsKeptFromFindingTheHostGone() {
    registerAndSleep();
    wire.confirmed.clear();

    clock.advance(FrameDispatcher.CONFIRM_MILLIS);

    assertThat(wire.resolved).containsExactlyInAnyOrderElementsOf(nas.addresses);
    assertThat(wire.confirmed).containsExactlyInAnyOrderElementsOf(nas.addresses);
  }

  @Test
  void aKernelThatHasNoEntryForTheHostWakesItByAsking() {
    registerAndSleep();

    wire.carry(
        new FrameWriter(VirtualEthernet.GATEWAY)
            .question(Mac.BROADCAST, Addresses.parse("192.168.7.1"), Addresses.parse(V4)));

    assertThat(saidWithin(0)).startsWith(WAKE);
  }

  @Test
  void aHostThatDoesNotWakeGetsTenMagicPacketsHoweverManyConnect() {
    registerAndSleep();

    for (int i = 0; i < 100; i++) {
      wire.carry(IpFrames.udp(neighbor.mac, V4));
      clock.advance(90);
    }

    assertThat(saidWithin(60_000)).filteredOn(WAKE::equals).hasSize(10);
    assertThat(state()).isEqualTo("asleep");
    assertThat(linkStatus().counters())
        .containsEntry("wake_attempts", 1L)
        .containsEntry("wakes_unanswered", 1L);
  }

  @Test
  void aPasswordIsNotBroadcast() {
    register(new Owner(0, OWNER.primaryMac(), OWNER.wakeupMac(), "01:02:03:04"), V4);
    sleep();

    wire.carry(IpFrames.udp(neighbor.mac, V4));

    assertThat(saidWithin(20_000)).filteredOn(line -> line.contains("wake")).containsOnly(WAKE);
  }

  @Test
  void aHostWhoseCardAnswersForItIsWokenToo() {
    register(OWNER, V4);
    clock.advance(10_000);

    wire.carry(IpFrames.tcp(VirtualEthernet.GATEWAY, V4, IpFrames.SYN));
    wire.carry(IpFrames.tcp(VirtualEthernet.GATEWAY, V4, IpFrames.SYN));

    assertThat(saidWithin(0)).containsOnlyOnce(WAKE);
  }

  @Test
  void aHostThatWakesGetsItsAddressesBackAndIsLetGo() {
    registerAndSleep();
    wire.carry(IpFrames.tcp(neighbor.mac, V4, IpFrames.SYN));
    saidWithin(500);

    nas.awake = true;

    assertThat(saidWithin(500))
        .contains("to all: " + V4 + " is at #20", "to all: " + V6 + " is at #20");
    neighbor.asks("192.168.7.10", V4);
    assertThat(saidWithin(40_000))
        .isNotEmpty()
        .allMatch(line -> line.startsWith("to #20: who has"));
    assertThat(state()).isEqualTo("released");
    assertThat(wire.isOpen()).isFalse();
    assertThat(sleep()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.0.0.0, 192.168.7.20", "::, fd00:7::20"})
  void aWakingHostsDuplicateAddressCheckMeetsNoRival(String from, String target) {
    registerAndSleep();

    nas.asks(from, target);

    assertThat(saidWithin(1500)).noneMatch(line -> line.contains("is at"));
    assertThat(state()).isEqualTo("awake");
  }

  @Test
  void aHostThatNodsOffAgainIsStoodInForAgain() {
    registerAndSleep();
    nas.awake = true;
    wire.carry(IpFrames.ping(nas.mac, "192.168.7.1"));
    clock.advance(10_000);
    assertThat(state()).isEqualTo("awake");

    assertThat(claims(sleep())).containsExactly(V4, V6);
  }

  @ParameterizedTest
  @CsvSource({"4, asleep", "5, asleep", "6, released", "0, released"})
  void aNewSequenceNumberInMdnsShowsThatItWokeOnAnyInterface(int sequence, String state) {
    registerAndSleep();

    link.deliver(
        "192.168.7.99:5353",
        WireText.bytes(
            "0000 0000 0000 0000 0000 0001 00 0029 05a0 00000000 000c 0004 0008 00 %02x 020000000020"
                .formatted(sequence)));

    assertThat(state()).isEqualTo(state);
    assertThat(withdrawn).isEqualTo(state.equals("released") ? List.of(NAS) : List.of());
  }

  @Test
  void theEndOfTheLeaseHandsTheAddressesBack() {
    registerAndSleep();

    proxy.removed(NAS);
    neighbor.asks("192.168.7.10", V4);

    assertThat(saidWithin(60_000))
        .containsExactlyInAnyOrder("to all: " + V4 + " is at #20", "to all: " + V6 + " is at #20");
    assertThat(wire.isOpen()).isFalse();
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void anUpdateWithoutTheOptionEndsTheService() {
    register(OWNER, V4, V6);

    register(null, V4, V6);

    assertThat(sleep()).isEmpty();
    assertThat(proxy.sleepers()).isEmpty();
  }

  @Test
  void aRefreshIsAnsweredAtOnceAndWritesNothing() {
    assertThat(register(OWNER, V4, V6)).isEqualTo(600);
    clock.advance(60_000);

    assertThat(register(OWNER, V4, V6)).isZero();

    assertThat(claims(sleep())).containsExactly(V4, V6);
    assertThat(stored).hasSize(1);
  }
}
