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
import org.lanspan.srp.internal.update.RejectionLog;
import org.lanspan.srp.internal.update.UpdateProcessor;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.testkit.VirtualLink;
import org.xbill.DNS.Type;

class SrpLimitsTest extends RegistrarFixture {
  private String sendFrom(String source, SrpDevice.Draft update) {
    return srp.exchange(update.signed(), source, Transport.TCP).rcode();
  }

  private static SrpDevice.Draft crowd() {
    return LAMP.named("d" + ManyHosts.NUMBER).update("10.0.0.1");
  }

  private long bytes() {
    return srp.status().get(0).gauges().get("bytes");
  }

  private void assertOnlyTheFirstAreTaken(
      List<String> rcodes, int taken, String refusal, String counter) {
    assertThat(Set.copyOf(rcodes.subList(0, taken))).containsExactly("NOERROR");
    assertThat(Set.copyOf(rcodes.subList(taken, rcodes.size()))).containsExactly(refusal);
    assertThat(srp.counter(counter)).isEqualTo(rcodes.size() - taken);
  }

  private static SrpDevice.Draft numbered(int number) {
    return LAMP.named("d" + number).update("10.0.0.1");
  }

  @Test
  void udpIsRefusedUnlessItsSourceIsAllowed() {
    byte[] update = host().signed();
    assertThat(srp.exchange(update, "10.1.0.1", Transport.UDP).rcode()).isEqualTo("REFUSED");

    srp.set("allow_udp", "10.1.0.0/16");
    assertThat(srp.exchange(update, "10.2.0.1", Transport.UDP).rcode()).isEqualTo("REFUSED");
    assertThat(srp.exchange(update, "10.1.0.1", Transport.UDP).rcode()).isEqualTo("NOERROR");
  }

  @Test
  void linkInAllowUdpStandsForItsPrefixes() {
    VirtualLink link = new VirtualLink("iot", srp.clock);
    link.become(VirtualLink.up(1, "192.168.2.0/24"));
    InetAddress onLink = Addresses.parse("192.168.2.20");
    srp.engine.add(link);
    assertThat(srp.set("allow_udp", "lan").engine.allowsUdp(onLink)).isFalse();
    assertThat(srp.set("allow_udp", "iot").engine.allowsUdp(onLink)).isTrue();

    srp.engine.remove(link);
    assertThat(srp.engine.allowsUdp(onLink)).isFalse();
  }

  @Test
  void linkInAllowUdpDoesNotStandForAnotherWithinItsSubnet() {
    VirtualLink lan = new VirtualLink("lan", srp.clock);
    VirtualLink guest = new VirtualLink("guest", srp.clock);
    lan.become(VirtualLink.up(1, "192.168.0.0/16"));
    guest.become(VirtualLink.up(1, "192.168.3.0/24"));
    srp.engine.add(lan);
    srp.engine.add(guest);
    srp.set("allow_udp", "lan");
    assertThat(srp.engine.allowsUdp(Addresses.parse("192.168.3.20"))).isFalse();

    srp.engine.zone.setRules(new Rules(Map.of("guest", guest.state().prefixes()), List.of()));
    guest.become(new LinkState.Down("its relay is away"));
    assertThat(srp.engine.allowsUdp(Addresses.parse("192.168.3.20"))).isFalse();
    assertThat(srp.engine.allowsUdp(Addresses.parse("192.168.4.20"))).isTrue();
  }

  @Test
  void fullSourceHarmsNoOther() {
    srp.register(host());
    List<String> rcodes = ManyHosts.send(srp, crowd(), 320, number -> TestRegistrar.SOURCE);

    assertOnlyTheFirstAreTaken(rcodes, 31, "REFUSED", "refused_source_full");
    assertThat(srp.send(lamp())).isEqualTo("NOERROR");
    assertThat(sendFrom("10.9.9.9", numbered(1))).isEqualTo("NOERROR");
  }

  @Test
  void tenTimesTheHostsAreHeldToTheLimitAndOneThatIsInStillChanges() {
    srp.register(host());
    List<String> rcodes = ManyHosts.send(srp, crowd(), 20_000, ManyHosts::ownAddress);

    assertOnlyTheFirstAreTaken(rcodes, 1999, "SERVFAIL", "refused_full");
    assertThat(srp.lastReason()).contains("max_hosts");
    assertThat(srp.hostNames()).hasSize(2000);
    srp.register(lamp());
    assertThat(browse()).containsExactly(LIGHT);
  }

  @Test
  void fullRegistryCountsUpdatesUnderWayAndStillRefreshes() {
    srp.set("max_hosts", 2);
    List<TestRegistrar.Exchange> exchanges =
        IntStream.range(0, 4)
            .mapToObj(i -> srp.submit(numbered(i).signed(), "10.0.0." + i, Transport.TCP))
            .toList();
    srp.pass(0);

    assertThat(exchanges)
        .extracting(TestRegistrar.Exchange::rcode)
        .containsExactly("NOERROR", "NOERROR", "SERVFAIL", "SERVFAIL");
    assertThat(sendFrom("10.0.0.0", numbered(0))).isEqualTo("NOERROR");
  }

  @Test
  void tenTimesTheMemoryIsHeldToTheLimitAndRefreshesGoOn() {
    srp.register(lamp());
    long before = bytes();
    SrpDevice.Draft large = crowd();
    IntStream.range(0, 8)
        .forEach(i -> large.service(i + "s" + ManyHosts.NUMBER + "._x._udp", 1, "x".repeat(100)));
    List<String> rcodes = ManyHosts.send(srp, large, 6600, ManyHosts::ownAddress);

    int taken = srp.hostNames().size() - 1;
    assertThat(taken).isLessThanOrEqualTo(660);
    assertOnlyTheFirstAreTaken(rcodes, taken, "SERVFAIL", "refused_full");
    assertThat(srp.lastReason()).contains("max_kb");
    assertThat(bytes()).isBetween(4096 * 1024 - (bytes() - before) / taken, 4096 * 1024L);
    srp.register(lamp());
  }

  @Test
  void maxKbIsTheOperators() {
    srp.set("max_kb", 2);
    srp.register(lamp());

    assertThat(srp.send(numbered(1))).isEqualTo("SERVFAIL");
  }

  @Test
  void whileMemoryIsShortTheRegistryStopsGrowingAndStillRefreshes() {
    srp.set("max_hosts_per_source", 1000);
    srp.clock.setMemoryShort(true);
    List<String> rcodes = IntStream.range(0, 200).mapToObj(i -> srp.send(numbered(i))).toList();

    assertThat(rcodes).startsWith("NOERROR").endsWith("SERVFAIL");
    assertThat(srp.lastReason()).contains("memory is short");
    assertThat(srp.send(numbered(0))).isEqualTo("NOERROR");
  }

  @Test
  void oneHostCannotGrowWithoutEnd() {
    SrpDevice.Draft oneMore =
        host().service("s" + ManyHosts.NUMBER + "._hap._udp", 1, "x".repeat(250));
    List<String> rcodes = ManyHosts.send(srp, oneMore, 750, number -> TestRegistrar.SOURCE);

    assertOnlyTheFirstAreTaken(rcodes, browse().size(), "REFUSED", "refused_too_large");
    assertThat(bytes()).isBetween(63 * 1024L, 64 * 1024L);
    srp.register(OTHER.update("10.0.0.2"));
  }

  @Test
  void answerResolvesOnlyItsFirst32Instances() {
    ManyHosts.send(
        srp,
        crowd().service("s" + ManyHosts.NUMBER + "._hap._udp", 1, ""),
        320,
        ManyHosts::ownAddress);

    Answer.Found found = (Answer.Found) srp.answer("_hap._udp", Type.PTR);
    assertThat(found.records()).hasSize(320);
    assertThat(found.additionals()).filteredOn(record -> record.getType() == Type.SRV).hasSize(32);
  }

  @ParameterizedTest
  @ValueSource(ints = {UpdateProcessor.MAX_BYTES, 65_000})
  void oversizedUpdateIsRefusedUnread(int padding) {
    assertThat(
            srp.submit(
                    host().option(12, new byte[padding]).signed(),
                    TestRegistrar.SOURCE,
                    Transport.TCP)
                .rcode())
        .isEqualTo("REFUSED");
    assertThat(srp.counter("refused_too_large")).isEqualTo(1);
  }

  @Test
  void floodOfForgeriesFillsOnlyItsOwnShareOfTheQueue() {
    byte[] forged = OTHER.blank().signed(numbered(1).message());
    IntStream.range(0, 1000).forEach(i -> srp.submit(forged, "10.6.6.6", Transport.TCP));

    assertThat(srp.send(lamp())).isEqualTo("NOERROR");
    assertThat(srp.counter("refused_signature")).isEqualTo(UpdateProcessor.MAX_PENDING_PER_SOURCE);
    assertThat(srp.counter("refused_busy"))
        .isEqualTo(1000 - UpdateProcessor.MAX_PENDING_PER_SOURCE);
  }

  @Test
  void largeUpdatesFillTheQueueSooner() {
    byte[] forged =
        OTHER
            .blank()
            .signed(numbered(1).option(12, new byte[3 * UpdateProcessor.PENDING_BYTES]).message());
    IntStream.range(0, 320).forEach(i -> srp.submit(forged, "10.6.6.6", Transport.TCP));
    srp.pass(0);

    assertThat(srp.counter("refused_signature"))
        .isEqualTo(UpdateProcessor.MAX_PENDING_PER_SOURCE / 4);
    assertThat(srp.status().get(0).gauges()).containsEntry("pending", 0L);
  }

  @Test
  void queueLogAndStatusAreBoundedInAll() {
    byte[] forged = OTHER.blank().signed(numbered(1).message());
    IntStream.range(0, 2560).forEach(i -> srp.submit(forged, "fd00::" + i, Transport.TCP));
    assertThat(srp.counter("refused_busy")).isEqualTo(2560 - UpdateProcessor.MAX_PENDING);
    srp.pass(0);

    srp.register(lamp());
    assertThat(srp.counter("logged")).isEqualTo(RejectionLog.LINES_A_MINUTE);
    assertThat(srp.counter("not_logged")).isEqualTo(2560 - RejectionLog.LINES_A_MINUTE);
    assertThat(srp.status()).hasSize(1 + RejectionLog.KEPT);
    assertThat(srp.status().get(0).gauges()).containsEntry("pending", 0L);
  }
}
