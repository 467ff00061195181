package org.lanspan.mdns.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.mdns.Origin;
import org.lanspan.testkit.VirtualLink.Sent;
import org.lanspan.wire.MdnsReader;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Section;

/** Conflicts decided by Time Since Received (draft-ietf-dnssd-tsr). */
class TsrTest extends ResponderFixture {
  private static final int KEY = 0xCAFE0001;
  private static final Optional<Origin> A_MINUTE_OLD = Optional.of(new Origin(KEY, -60_000));

  @Test
  void eachNameCarriesOneOptionInMdnsRespondersLayout() {
    publish(holding(SERVICE + "\n" + TEXT + "\n" + POINTER, A_MINUTE_OLD));
    publish(holding(ADDRESS, Optional.of(new Origin(KEY, -700_000_000))));
    assertEquals(
        List.of("65002 0000003ccafe00010000", "65002 00093a80cafe00010002"), options(nextSent()));
    clock.advance(10_000 - clock.now());
    link.takeSent();
    hearQuery(BROWSE);
    assertEquals(
        List.of("65002 00000046cafe00010001", "65002 00093a80cafe00010003"), options(nextSent()));
  }

  @Test
  void aNewerProbeOfTheSameKeySilencesUsWithoutAGoodbye() {
    establish();
    link.deliver(DEVICE, stamped(PacketText.query("? lamp.local. ANY\n^ " + RIVAL), 0, KEY, 0));
    assertEquals(List.of("superseded by 192.168.7.20"), outcomes);
    hearQuery("? lamp.local. A");
    assertSilent(60_000);
  }

  @Test
  void aNewerAnswerSilencesUsAndIsCached() {
    establish();
    link.deliver(DEVICE, stamped(PacketText.response(ADDRESS + " !"), 0, KEY, 0));
    assertEquals(List.of("superseded by 192.168.7.20"), outcomes);
    assertEquals(List.of(ADDRESS), wholeCache());
  }

  @Test
  void staleRecordsNeitherBlockAProbeNorEnterTheCache() {
    publish(holding(ADDRESS, A_MINUTE_OLD));
    nextSent();
    link.deliver(DEVICE, stamped(PacketText.response(RIVAL + " !"), 600, KEY, 0));
    link.deliver(DEVICE, stamped(PacketText.query("? lamp.local. ANY\n^ " + RIVAL), 600, KEY, 0));
    assertEquals(List.of(), wholeCache());
    clock.advance(750);
    assertEquals(List.of("won"), outcomes);
  }

  @Test
  void aStaleProbeIsAnswered() {
    establish();
    link.deliver(DEVICE, stamped(PacketText.query(PROBE), 600, KEY, 0));
    assertSent(0, ANNOUNCEMENT);
  }

  @Test
  void anotherKeyIsAConflictEvenWithTheSameRecords() {
    publish(holding(ADDRESS, A_MINUTE_OLD));
    nextSent();
    link.deliver(DEVICE, stamped(PacketText.response(ADDRESS + " !"), 0, KEY + 1, 0));
    assertEquals(List.of("lost to 192.168.7.20"), outcomes);
  }

  @Test
  void timesWithinTwoSecondsAreTheSame() {
    establish();
    link.deliver(DEVICE, stamped(PacketText.response(RIVAL + " !"), 63, KEY, 0));
    assertSilent(0);
    assertEquals(List.of(), outcomes);
    link.deliver(DEVICE, stamped(PacketText.response(RIVAL + " !"), 62, KEY, 0));
    assertEquals(List.of("superseded by 192.168.7.20"), outcomes);
  }

  @Test
  void anOptionThatPointsAtNoRecordIsIgnored() {
    establish();
    link.deliver(DEVICE, stamped(PacketText.response(ADDRESS + " !"), 0, KEY, 65535));
    assertSilent(5000);
    assertEquals(List.of(), outcomes);
  }

  @Test
  void aStaleAnswerDoesNotSuppressOurs() {
    establish();
    hearQuery("? lamp.local. A\n? other.local. A");
    link.deliver(DEVICE, stamped(PacketText.response(ADDRESS + " !"), 600, KEY, 0));
    assertSent(120, ANNOUNCEMENT);
  }

  @Test
  void aRefreshChangesTheTimeAndSendsNothing() {
    establish().publish(holding(ADDRESS, Optional.of(new Origin(KEY, clock.now()))));
    assertSilent(3000);
    hearQuery("? lamp.local. A");
    assertEquals(List.of("65002 00000003cafe00010000"), options(nextSent()));
  }

  @Test
  void aReflectorThatDropsTheOptionCausesNoConflict() {
    Claim claim = publish(holding(ADDRESS, A_MINUTE_OLD));
    int packets = 0;
    for (int step = 0; step < 100; step++) {
      List<Sent> sent = sentWithin(100);
      if (step == 15) {
        claim.publish(holding(RIVAL, Optional.of(new Origin(KEY, clock.now()))));
        hear(ANNOUNCEMENT);
      }
      for (Sent each : sent) {
        packets++;
        String lines = String.join("\n", PacketText.lines(each.message()));
        link.deliver(
            DEVICE, lines.startsWith("?") ? PacketText.query(lines) : PacketText.response(lines));
      }
    }
    assertEquals(List.of("won"), outcomes);
    assertEquals(3 + 1 + 2, packets);
    assertEquals(List.of(), wholeCache());
  }

  @Test
  void aSecondLegOnTheSameLinkCausesNoConflict() {
    Holding holding = holding(ADDRESS, A_MINUTE_OLD);
    publish(holding);
    claim(secondEngine().responder(), holding).publish(holding);
    assertTrue(sentWithin(60_000).size() <= 10);
    assertEquals(List.of("won", "won"), outcomes);
  }

  @Test
  void aDeviceMovesToAnotherProxyAndKeepsItsName() {
    establish();
    Holding moved = holding(RIVAL, Optional.of(new Origin(KEY, clock.now())));
    claim(secondEngine().responder(), moved).publish(moved);
    clock.advance(5000);
    assertEquals(List.of("superseded by 192.168.7.1", "won"), outcomes);
    assertEquals(List.of(RIVAL), wholeCache());
  }

  private Claim establish() {
    Claim claim = publish(holding(ADDRESS, A_MINUTE_OLD));
    settle();
    return claim;
  }

  private MdnsEngine secondEngine() {
    MdnsEngine second = new MdnsEngine("iot", clock, clock::isMemoryShort, new SplittableRandom(2));
    second.setLink(link);
    second.setLimiter(limiter);
    return second;
  }

  /** The message, which has no additionals, with a TSR option. */
  private static byte[] stamped(byte[] message, int age, int key, int index) {
    byte[] data = HexFormat.of().parseHex("%08x%08x%04x".formatted(age, key, index));
    byte[] opt =
        new OPTRecord(1440, 0, 0, 0, new GenericEDNSOption(65002, data)).toWire(Section.ADDITIONAL);
    ByteBuffer whole = ByteBuffer.allocate(message.length + opt.length).put(message).put(opt);
    return whole.putShort(10, (short) 1).array();
  }

  private static List<String> options(List<Sent> sent) {
    return MdnsReader.read(sent.get(0).message()).options().stream()
        .map(option -> option.code() + " " + HexFormat.of().formatHex(option.data()))
        .toList();
  }
}
