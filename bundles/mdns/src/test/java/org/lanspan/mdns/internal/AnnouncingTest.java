package org.lanspan.mdns.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Origin;
import org.lanspan.mdns.internal.responder.ResponseQueue;
import org.lanspan.testkit.VirtualLink.Sent;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;

/** Announcements and goodbyes (RFC 6762 §8.3, §10.1). */
class AnnouncingTest extends ResponderFixture {
  private static final String LISTING = "_services._dns-sd._udp.local. 4500 PTR _hap._udp.local.";
  private static final String GOODBYES =
      """
      L._hap._udp.local. 0 SRV 0 0 80 lamp.local.
      L._hap._udp.local. 0 TXT id=1
      _hap._udp.local. 0 PTR L._hap._udp.local.
      """;

  @Test
  void sharedRecordsAreAnnouncedWithoutProbing() {
    responder.publishShared(ZoneText.records(LISTING));
    assertEquals(List.of(0L, 1000L), timesWithin(60_000));
  }

  @Test
  void aSharedRecordLeavesWithItsLastHolder() {
    Cancellable first = responder.publishShared(ZoneText.records(LISTING));
    Cancellable second = responder.publishShared(ZoneText.records(LISTING));
    settle();
    first.cancel();
    first.cancel();
    assertSilent(5000);
    second.cancel();
    assertSent(5000, LISTING.replace("4500", "0"));
  }

  @Test
  void cancellingSaysGoodbye() {
    establishLamp().cancel();
    assertSent(5000, GOODBYES);
  }

  @Test
  void cancellingWhileTheNameIsProbedAgainStillSaysGoodbye() {
    Claim service = establishLamp();
    hear(SERVICE.replace("80", "81"));
    service.cancel();
    assertSent(5000, GOODBYES);
  }

  @Test
  void aRecordThatIsPublishedAgainInTimeGetsNoGoodbye() {
    responder.publishShared(ZoneText.records(LISTING)).cancel();
    responder.publishShared(ZoneText.records(LISTING));
    assertSent(5000, LISTING + "\n" + LISTING);
  }

  @Test
  void onlyWhatChangedIsAnnouncedAndNothingIsProbed() {
    Claim service = establishLamp();
    service.publish(holding(SERVICE + "\n" + TEXT + "\n" + POINTER));
    assertSilent(5000);
    service.publish(holding(SERVICE + "\n" + TEXT + "2\n" + POINTER));
    assertSent(5000, (TEXT + "2 !\n").repeat(2));
  }

  @Test
  void aTypeThatIsDroppedGetsAGoodbye() {
    Claim host = publish(ADDRESS + "\nlamp.local. 120 AAAA ::5");
    settle();
    host.publish(holding(ADDRESS));
    assertSent(5000, "lamp.local. 0 AAAA 0:0:0:0:0:0:0:5");
    hearQuery("? lamp.local. AAAA");
    assertSent(0, DENIAL + " !");
  }

  @Test
  void closingSaysGoodbyeAtOnceAndLeavesNoTimer() {
    Claim service = establishLamp();
    hearQuery(BROWSE);
    engine.close();
    service.cancel();
    assertEquals(0, clock.pendingTimers());
    List<String> lines = linesWithin(0);
    assertEquals(POINTER.replace("4500", "0"), lines.get(0));
    assertEquals(4, lines.size());
  }

  @Test
  void anOversizeRecordIsSentAlone() {
    String large = TEXT + (" " + "x".repeat(250)).repeat(8);
    publish(holding(SERVICE + "\n" + large, Optional.of(new Origin(1, 0))));
    List<MdnsPacket> oversize =
        sentWithin(5000).stream()
            .filter(sent -> sent.message().length > 1452)
            .map(sent -> MdnsReader.read(sent.message()))
            .toList();
    assertEquals(2, oversize.size());
    assertEquals(1, oversize.get(0).answers().size());
    assertEquals(List.of(), oversize.get(0).additionals());
    assertEquals(List.of(), oversize.get(0).options());
  }

  @Test
  void aSetLargerThanAPacketGoesInOneBurst() {
    publish(
        IntStream.range(0, 80)
            .mapToObj(i -> "lamp.local. 120 AAAA fd00::" + i)
            .collect(Collectors.joining("\n")));
    settle();
    hearQuery("? lamp.local. AAAA");
    List<Sent> burst = sentWithin(0);
    assertEquals(2, burst.size());
    assertEquals(
        80, burst.stream().mapToInt(s -> MdnsReader.read(s.message()).answers().size()).sum());
  }

  @Test
  void aThousandHostsArePackedAndPaced() {
    publishHosts(1000);
    List<Sent> sent = sentWithin(120_000);
    assertTrue(sent.stream().allMatch(each -> each.message().length <= 1452));
    List<Sent> announcements = sent.stream().filter(each -> each.message()[2] < 0).toList();
    assertEquals(
        2 * 4000,
        announcements.stream().mapToInt(s -> MdnsReader.read(s.message()).answers().size()).sum());
    assertThat(announcements).hasSizeBetween(10 * ResponseQueue.ANNOUNCEMENTS_PER_SECOND, 219);
    assertTrue(counter("paced_responses") > announcements.size() / 2);
    int most = ResponseQueue.ANNOUNCEMENTS_PER_SECOND + ResponseQueue.ANNOUNCEMENT_BURST;
    for (int i = most; i < announcements.size(); i++) {
      assertTrue(announcements.get(i).at() - announcements.get(i - most).at() >= 1000);
    }
    assertEquals(2000, gauge("held_names"));
  }

  @Test
  void goodbyesBeyondTheLimitAreDroppedAndDelayNoAnswer() {
    establishLamp();
    int all = 10 * ResponseQueue.MAX_WAITING_GOODBYES;
    publishAndWithdraw(all);

    assertEquals(all - ResponseQueue.MAX_WAITING_GOODBYES, counter("dropped_goodbyes"));
    hearQuery("? lamp.local. A");
    assertTrue(linesWithin(0).contains(ADDRESS + " !"));
  }

  @Test
  void aStopSendsOnlySomePacketsOfGoodbyes() {
    publishAndWithdraw(
        10 * ResponseQueue.MAX_CLOSING_PACKETS * 20); // Fewer than twenty fit a packet.
    engine.close();

    assertEquals(ResponseQueue.MAX_CLOSING_PACKETS, sentWithin(0).size());
  }

  @Test
  void aQueueOfAnnouncementsDelaysNoAnswer() {
    publishHosts(300);
    sentWithin(1100);
    hearQuery("? host299.local. A");
    assertTrue(linesWithin(0).contains("host299.local. 120 A 10.0.0.5 !"));
  }

  @Test
  void aNameThatIsAwaitedIsProbedAheadOfAQueue() {
    limiter.waitMillis = 50;
    publishHosts(300);
    clock.advance(300);
    Claim awaited = claim(responder, holding(ADDRESS));
    clock.advance(1200);
    awaited.publish(holding(ADDRESS));
    link.takeSent();
    hearQuery("? lamp.local. A");
    assertTrue(linesWithin(0).contains(ADDRESS + " !"));
    assertTrue(gauge("probing_names") > 0);
  }

  @Test
  void whatWeSpeakForIsNotCached() {
    hear(SERVICE + " !\n" + POINTER);
    establishLamp();
    assertEquals(List.of(), wholeCache());
    hear(SERVICE + " !\n" + POINTER + "\n" + ANNOUNCEMENT);
    assertEquals(List.of(), wholeCache());
  }

  @Test
  void aDevicesTypeIsCachedThoughWeListItToo() {
    responder.publishShared(ZoneText.records(LISTING));
    hear(LISTING);
    assertEquals(List.of(LISTING), wholeCache());
  }

  private void publishAndWithdraw(int count) {
    Name type = Names.parse("_hap._udp.local");
    for (int i = 0; i < count; i++) {
      Name instance = Names.child(("x".repeat(57) + i).getBytes(UTF_8), type).orElseThrow();
      responder.publishShared(List.of(new PTRRecord(type, DClass.IN, 4500, instance))).cancel();
    }
  }

  private void publishHosts(int count) {
    Optional<Origin> origin = Optional.of(new Origin(1, 0));
    for (int i = 0; i < count; i++) {
      String service = String.join("\n", SERVICE, TEXT, POINTER).replace("L._", "L" + i + "._");
      publish(holding(ADDRESS.replace("lamp", "host" + i), origin));
      publish(holding(service.replace("lamp", "host" + i), origin));
    }
  }
}
