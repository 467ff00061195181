package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.Transport;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.testkit.VirtualLink;

class LimitsTest extends OnRig {
  private String sendFrom(String source, SrpDevice.Draft update) {
    return rig.exchange(update.signed(), source, Transport.TCP).rcode();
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
  void fullSourceHarmsNoOther() {
    rig.set("max_hosts_per_source", 1);
    rig.register(host());

    assertThat(rig.send(numbered(1))).isEqualTo("REFUSED");
    assertThat(rig.counter("refused_source_full")).isEqualTo(1);
    assertThat(rig.send(lamp())).isEqualTo("NOERROR");
    assertThat(sendFrom("10.9.9.9", numbered(1))).isEqualTo("NOERROR");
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
  void memoryIsBoundedInAll() {
    rig.set("max_kb", 2);
    rig.register(lamp());

    assertThat(rig.send(numbered(1))).isEqualTo("SERVFAIL");
    assertThat(rig.lastReason()).contains("max_kb");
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
    List<String> rcodes =
        IntStream.range(0, 90)
            .mapToObj(i -> rig.send(host().service("s" + i + "._hap._udp", 1, "x".repeat(250))))
            .toList();

    assertThat(rcodes).startsWith("NOERROR").endsWith("REFUSED");
    assertThat(rig.status().get(0).gauges().get("bytes")).isLessThanOrEqualTo(Quota.MAX_HOST_BYTES);
  }

  @Test
  void oversizedUpdateIsRefusedUnread() {
    assertThat(rig.send(host().option(12, new byte[Updates.MAX_BYTES]))).isEqualTo("REFUSED");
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
    rig.pass(0);

    assertThat(rig.counter("refused_busy")).isEqualTo(2560 - Updates.MAX_PENDING);
    assertThat(rig.counter("logged")).isEqualTo(Refusals.LINES_A_MINUTE);
    assertThat(rig.status()).hasSize(1 + Refusals.KEPT);
    assertThat(rig.status().get(0).gauges()).containsEntry("pending", 0L);
  }
}
