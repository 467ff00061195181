package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Answer;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.testkit.VirtualLink;
import org.xbill.DNS.Type;

class LimitsTest extends OnRig {
  private String sendFrom(String source, SrpDevice.Draft update) {
    return rig.exchange(update.signed(), source, Transport.TCP).rcode();
  }

  private static SrpDevice.Draft crowd() {
    return LAMP.named("d" + Crowd.NUMBER).update("10.0.0.1");
  }

  private long bytes() {
    return rig.status().get(0).gauges().get("bytes");
  }

  private void assertOnlyTheFirstAreTaken(
      List<String> rcodes, int taken, String refusal, String counter) {
    assertThat(Set.copyOf(rcodes.subList(0, taken))).containsExactly("NOERROR");
    assertThat(Set.copyOf(rcodes.subList(taken, rcodes.size()))).containsExactly(refusal);
    assertThat(rig.counter(counter)).isEqualTo(rcodes.size() - taken);
  }

  private static SrpDevice.Draft numbered(int number) {
    return LAMP.named("d" + number).update("10.0.0.1");
  }

  @Test
  void udpIsRefusedUnlessItsSourceIsAllowed() {
    byte[] update = host().signed();
    assertThat(rig.exchange(update, "10.1.0.1", Transport.UDP).rcode()).isEqualTo("REFUSED");

    rig.set("allow_udp", "10.1.0.0/16");
    assertThat(rig.exchange(update, "10.2.0.1", Transport.UDP).rcode()).isEqualTo("REFUSED");
    assertThat(rig.exchange(update, "10.1.0.1", Transport.UDP).rcode()).isEqualTo("NOERROR");
  }

  @Test
  void linkInAllowUdpStandsForItsPrefixes() {
    VirtualLink link = new VirtualLink("iot", rig.clock);
    link.become(VirtualLink.up(1, "192.168.2.0/24"));
    InetAddress onLink = Addresses.parse("192.168.2.20");
    rig.engine.add(link);
    assertThat(rig.set("allow_udp", "lan").engine.allowsUdp(onLink)).isFalse();
    assertThat(rig.set("allow_udp", "iot").engine.allowsUdp(onLink)).isTrue();

    rig.engine.remove(link);
    assertThat(rig.engine.allowsUdp(onLink)).isFalse();
  }

  @Test
  void linkInAllowUdpDoesNotStandForAnotherWithinItsSubnet() {
    VirtualLink lan = new VirtualLink("lan", rig.clock);
    VirtualLink guest = new VirtualLink("guest", rig.clock);
    lan.become(VirtualLink.up(1, "192.168.0.0/16"));
    guest.become(VirtualLink.up(1, "192.168.3.0/24"));
    rig.engine.add(lan);
    rig.engine.add(guest);
    rig.set("allow_udp", "lan");
    assertThat(rig.engine.allowsUdp(Addresses.parse("192.168.3.20"))).isFalse();

    rig.engine.zone().setRules(new Rules(Map.of("guest", guest.state().prefixes()), List.of()));
    guest.become(new LinkState.Down("its relay is away"));
    assertThat(rig.engine.allowsUdp(Addresses.parse("192.168.3.20"))).isFalse();
    assertThat(rig.engine.allowsUdp(Addresses.parse("192.168.4.20"))).isTrue();
  }

  @Test
  void fullSourceHarmsNoOther() {
    rig.register(host());
    List<String> rcodes = Crowd.send(rig, crowd(), 320, number -> Rig.SOURCE);

    assertOnlyTheFirstAreTaken(rcodes, 31, "REFUSED", "refused_source_full");
    assertThat(rig.send(lamp())).isEqualTo("NOERROR");
    assertThat(sendFrom("10.9.9.9", numbered(1))).isEqualTo("NOERROR");
  }

  @Test
  void tenTimesTheHostsAreHeldToTheLimitAndOneThatIsInStillChanges() {
    rig.register(host());
    List<String> rcodes = Crowd.send(rig, crowd(), 20_000, Crowd::ownAddress);

    assertOnlyTheFirstAreTaken(rcodes, 1999, "SERVFAIL", "refused_full");
    assertThat(rig.lastReason()).contains("max_hosts");
    assertThat(rig.hostNames()).hasSize(2000);
    rig.register(lamp());
    assertThat(browse()).containsExactly(LIGHT);
  }

  @Test
  void fullRegistryCountsUpdatesUnderWayAndStillRefreshes() {
    rig.set("max_hosts", 2);
    List<Rig.Exchange> exchanges =
        IntStream.range(0, 4)
            .mapToObj(i -> rig.submit(numbered(i).signed(), "10.0.0." + i, Transport.TCP))
            .toList();
    rig.pass(0);

    assertThat(exchanges)
        .extracting(Rig.Exchange::rcode)
        .containsExactly("NOERROR", "NOERROR", "SERVFAIL", "SERVFAIL");
    assertThat(sendFrom("10.0.0.0", numbered(0))).isEqualTo("NOERROR");
  }

  @Test
  void tenTimesTheMemoryIsHeldToTheLimitAndRefreshesGoOn() {
    rig.register(lamp());
    long before = bytes();
    SrpDevice.Draft large = crowd();
    IntStream.range(0, 8)
        .forEach(i -> large.service(i + "s" + Crowd.NUMBER + "._x._udp", 1, "x".repeat(100)));
    List<String> rcodes = Crowd.send(rig, large, 6600, Crowd::ownAddress);

    int taken = rig.hostNames().size() - 1;
    assertThat(taken).isLessThanOrEqualTo(660);
    assertOnlyTheFirstAreTaken(rcodes, taken, "SERVFAIL", "refused_full");
    assertThat(rig.lastReason()).contains("max_kb");
    assertThat(bytes()).isBetween(4096 * 1024 - (bytes() - before) / taken, 4096 * 1024L);
    rig.register(lamp());
  }

  @Test
  void maxKbIsTheOperators() {
    rig.set("max_kb", 2);
    rig.register(lamp());

    assertThat(rig.send(numbered(1))).isEqualTo("SERVFAIL");
  }

  @Test
  void whileMemoryIsShortTheRegistryStopsGrowingAndStillRefreshes() {
    rig.set("max_hosts_per_source", 1000);
    rig.clock.setMemoryShort(true);
    List<String> rcodes = IntStream.range(0, 200).mapToObj(i -> rig.send(numbered(i))).toList();

    assertThat(rcodes).startsWith("NOERROR").endsWith("SERVFAIL");
    assertThat(rig.lastReason()).contains("memory is short");
    assertThat(rig.send(numbered(0))).isEqualTo("NOERROR");
  }

  @Test
  void oneHostCannotGrowWithoutEnd() {
    SrpDevice.Draft oneMore = host().service("s" + Crowd.NUMBER + "._hap._udp", 1, "x".repeat(250));
    List<String> rcodes = Crowd.send(rig, oneMore, 750, number -> Rig.SOURCE);

    assertOnlyTheFirstAreTaken(rcodes, browse().size(), "REFUSED", "refused_too_large");
    assertThat(bytes()).isBetween(63 * 1024L, 64 * 1024L);
    rig.register(OTHER.update("10.0.0.2"));
  }

  @Test
  void answerResolvesOnlyItsFirst32Instances() {
    Crowd.send(
        rig, crowd().service("s" + Crowd.NUMBER + "._hap._udp", 1, ""), 320, Crowd::ownAddress);

    Answer.Found found = (Answer.Found) rig.answer("_hap._udp", Type.PTR);
    assertThat(found.records()).hasSize(320);
    assertThat(found.additionals()).filteredOn(record -> record.getType() == Type.SRV).hasSize(32);
  }

  @ParameterizedTest
  @ValueSource(ints = {Updates.MAX_BYTES, 65_000})
  void oversizedUpdateIsRefusedUnread(int padding) {
    assertThat(
            rig.submit(host().option(12, new byte[padding]).signed(), Rig.SOURCE, Transport.TCP)
                .rcode())
        .isEqualTo("REFUSED");
    assertThat(rig.counter("refused_too_large")).isEqualTo(1);
  }

  @Test
  void floodOfForgeriesFillsOnlyItsOwnShareOfTheQueue() {
    byte[] forged = OTHER.blank().signed(numbered(1).message());
    IntStream.range(0, 1000).forEach(i -> rig.submit(forged, "10.6.6.6", Transport.TCP));

    assertThat(rig.send(lamp())).isEqualTo("NOERROR");
    assertThat(rig.counter("refused_signature")).isEqualTo(Updates.MAX_PENDING_PER_SOURCE);
    assertThat(rig.counter("refused_busy")).isEqualTo(1000 - Updates.MAX_PENDING_PER_SOURCE);
  }

  @Test
  void largeUpdatesFillTheQueueSooner() {
    byte[] forged =
        OTHER.blank().signed(numbered(1).option(12, new byte[3 * Updates.PENDING_BYTES]).message());
    IntStream.range(0, 320).forEach(i -> rig.submit(forged, "10.6.6.6", Transport.TCP));
    rig.pass(0);

    assertThat(rig.counter("refused_signature")).isEqualTo(Updates.MAX_PENDING_PER_SOURCE / 4);
    assertThat(rig.status().get(0).gauges()).containsEntry("pending", 0L);
  }

  @Test
  void queueLogAndStatusAreBoundedInAll() {
    byte[] forged = OTHER.blank().signed(numbered(1).message());
    IntStream.range(0, 2560).forEach(i -> rig.submit(forged, "fd00::" + i, Transport.TCP));
    assertThat(rig.counter("refused_busy")).isEqualTo(2560 - Updates.MAX_PENDING);
    rig.pass(0);

    rig.register(lamp());
    assertThat(rig.counter("logged")).isEqualTo(Refusals.LINES_A_MINUTE);
    assertThat(rig.counter("not_logged")).isEqualTo(2560 - Refusals.LINES_A_MINUTE);
    assertThat(rig.status()).hasSize(1 + Refusals.KEPT);
    assertThat(rig.status().get(0).gauges()).containsEntry("pending", 0L);
  }
}
