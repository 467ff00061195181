package org.lanspan.sleep.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.WireText.hex;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;
import org.lanspan.sleep.internal.frame.Frame;
import org.lanspan.sleep.internal.frame.FrameLayout;
import org.lanspan.sleep.internal.frame.FrameReader;
import org.lanspan.sleep.internal.frame.FrameWriter;
import org.lanspan.sleep.internal.frame.Mac;
import org.lanspan.sleep.internal.frame.PacketSocket;
import org.lanspan.sleep.internal.linux.BpfCompiler;

class FramesTest {
  private static final Mac PEER = VirtualEthernet.mac(10);
  private static final InetAddress OWN = Addresses.parse("fd00:7::1");
  private static final InetAddress V4 = Addresses.parse(SleepFixture.V4);
  private static final InetAddress V6 = Addresses.parse(SleepFixture.V6);
  private static final FrameWriter WRITER = new FrameWriter(VirtualEthernet.GATEWAY);
  private static final byte[] FILTER =
      BpfCompiler.compile(new PacketSocket.Filter(Set.of(V4, V6), Set.of(), Set.of()));

  @ParameterizedTest
  @ValueSource(strings = {"", "01:02:03:04", "01:02:03:04:05:06"})
  void theMagicPacketHasTheWakeupMacSixteenTimesAndThePassword(String password) {
    byte[] frame =
        WRITER.magicPacket(PEER, new Owner(0, "02:00:00:00:00:99", "02:00:00:00:00:20", password));

    assertThat(hex(frame))
        .isEqualTo(
            hex(
                "020000000010 020000000001 0842 ffffffffffff"
                    + " 020000000020".repeat(16)
                    + password.replace(":", "")));
  }

  @Test
  void anArpAnnouncementIsARequestForItsOwnSender() {
    assertThat(hex(WRITER.announcement(V4, V4, PEER)))
        .isEqualTo(
            hex(
                "ffffffffffff 020000000001 0806 0001 0800 06 04 0001 020000000010 c0a80714 000000000000 c0a80714"
                    + "00".repeat(18)));
  }

  @Test
  void aProxysAdvertisementYieldsToTheOwnersAndAnAnnouncementOverrides() {
    int flags = 58;

    assertThat(WRITER.answer(new Frame.NeighborQuery(PEER, OWN, V6, true), OWN)[flags])
        .isEqualTo((byte) 0x40);
    assertThat(
            WRITER
                .answer(new Frame.NeighborQuery(PEER, Addresses.parse("::"), V6, true), OWN)[flags])
        .isZero();
    assertThat(WRITER.announcement(OWN, V6, PEER)[flags]).isEqualTo((byte) 0x20);
  }

  @ParameterizedTest(name = "byte {0}")
  @ValueSource(ints = {19, 21, 55, 56, 79})
  void aSolicitationWithAWrongLengthHopLimitCodeChecksumOrOptionIsIgnored(int at) {
    byte[] frame = WRITER.question(Mac.BROADCAST, OWN, V6);
    assertThat(FrameReader.read(frame))
        .isEqualTo(new Frame.NeighborQuery(VirtualEthernet.GATEWAY, OWN, V6, true));

    frame[at] ^= 1;
    if (at != 56) {
      frame[56] = 0;
      frame[57] = 0;
      int checksum = FrameLayout.checksum(frame, frame.length);
      frame[56] = (byte) (checksum >> 8);
      frame[57] = (byte) checksum;
    }

    assertThat(FrameReader.read(frame)).isInstanceOf(Frame.Other.class);
  }

  @Test
  void theFilterLetsThroughEverySynAndUdpPacketAndNoDamagedFrameThrows() {
    List<byte[]> samples =
        List.of(
            IpFrames.tcp(PEER, SleepFixture.V4, IpFrames.SYN),
            IpFrames.tcp(PEER, SleepFixture.V6, IpFrames.SYN),
            IpFrames.udp(PEER, SleepFixture.V4),
            IpFrames.udp(PEER, SleepFixture.V6),
            WRITER.question(PEER, V4, V4),
            WRITER.question(PEER, OWN, V6));
    Random random = new Random(1);
    int packets = 0;
    for (int i = 0; i < 50_000; i++) {
      byte[] sample = samples.get(i % samples.size());
      byte[] frame =
          Arrays.copyOf(sample, random.nextBoolean() ? sample.length : 1 + random.nextInt(100));
      frame[random.nextInt(frame.length)] = (byte) random.nextInt();
      if (FrameReader.read(frame) instanceof Frame.SynOrUdp packet
          && Set.of(V4, V6).contains(packet.destination())) {
        packets++;
        assertThat(BpfInterpreter.keeps(FILTER, frame, false)).as(() -> hex(frame)).isTrue();
      }
    }
    assertThat(packets).isGreaterThan(10_000);
  }

  @Test
  void ordinaryTrafficAndOtherVlansStayInTheKernel() {
    for (String address : List.of(SleepFixture.V4, SleepFixture.V6)) {
      assertThat(BpfInterpreter.keeps(FILTER, IpFrames.tcp(PEER, address, IpFrames.ACK), false))
          .isFalse();
      assertThat(BpfInterpreter.keeps(FILTER, IpFrames.ping(PEER, address), false)).isFalse();
      assertThat(BpfInterpreter.keeps(FILTER, IpFrames.udp(PEER, address + "0"), false)).isFalse();
      assertThat(BpfInterpreter.keeps(FILTER, IpFrames.udp(PEER, address), true)).isFalse();
    }
  }

  @Test
  void aFullLinkFitsInOneFilter() {
    Set<InetAddress> addresses =
        IntStream.range(0, SleepLink.MAX_ADDRESSES)
            .mapToObj(n -> Addresses.parse("fd00:7::" + n))
            .collect(Collectors.toSet());
    Set<Mac> macs =
        IntStream.range(20, 20 + SleepLink.MAX_HOSTS)
            .mapToObj(VirtualEthernet::mac)
            .collect(Collectors.toSet());

    byte[] filter = BpfCompiler.compile(new PacketSocket.Filter(addresses, macs, addresses));

    assertThat(addresses)
        .allMatch(
            it -> BpfInterpreter.keeps(filter, IpFrames.udp(PEER, Addresses.text(it)), false));
    assertThat(macs)
        .allMatch(it -> BpfInterpreter.keeps(filter, IpFrames.ping(it, SleepFixture.V4), false));
  }
}
