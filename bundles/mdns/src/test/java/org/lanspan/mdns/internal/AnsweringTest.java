package org.lanspan.mdns.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.mdns.internal.responder.QueryAnswerer;
import org.lanspan.mdns.internal.responder.ResponseQueue;
import org.lanspan.mdns.internal.responder.UnicastAnswers;
import org.lanspan.testkit.VirtualLink.Sent;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsReader;

/** What answers a query, how and when (RFC 6762 §6, §7). */
class AnsweringTest extends ResponderFixture {
  private static final String RESOLVED =
      POINTER + "\n+ " + SERVICE + " !\n+ " + TEXT + " !\n+ " + ANNOUNCEMENT;

  private Claim service;

  @BeforeEach
  void establish() {
    service = establishLamp();
  }

  @Test
  void aUniqueAnswerGoesAtOnceAndDeniesTheOtherFamily() {
    hearQuery("? LAMP.local. A");
    assertSent(0, ANNOUNCEMENT);
  }

  @Test
  void aMissingTypeIsDeniedOnlyOnOurOwnNames() {
    hearQuery("? lamp.local. AAAA");
    hearQuery("? _hap._udp.local. TXT\n? other.local. A");
    assertSent(1000, DENIAL + " !");
  }

  @Test
  void aBrowseIsAnsweredWithAllThatResolvesIt() {
    hearQuery(BROWSE);
    assertSent(120, RESOLVED);
  }

  @Test
  void anyIsAnsweredWithEveryRecord() {
    hearQuery("? L._hap._udp.local. ANY");
    assertSent(0, SERVICE + " !\n" + TEXT + " !\n+ " + ANNOUNCEMENT);
  }

  @Test
  void aSharedAnswerWaits20To120Milliseconds() {
    for (int i = 0; i < 50; i++) {
      hearQuery(BROWSE);
      assertNextSentAfter(20, 120);
      clock.advance(1000);
    }
  }

  @Test
  void aQueryThatOthersMayAnswerTooWaits() {
    hearQuery("? lamp.local. A\n? other.local. A");
    assertNextSentAfter(20, 120);
  }

  @Test
  void answersToQueriesCloseTogetherShareAPacket() {
    String other = "_other._udp.local. 4500 PTR L._other._udp.local.";
    responder.publishShared(ZoneText.records(other));
    settle();
    hearQuery(BROWSE);
    clock.advance(10);
    link.deliver(OTHER_DEVICE, PacketText.query("? _other._udp.local. PTR"));
    List<Sent> sent = sentWithin(1000);
    assertEquals(1, sent.size());
    assertEquals(List.of(POINTER, other), PacketText.lines(sent.get(0).message()).subList(0, 2));
  }

  @Test
  void aRecordIsMulticastAtMostOnceASecond() {
    for (int i = 0; i < 25; i++) {
      hearQuery("? lamp.local. A");
      clock.advance(100);
    }
    assertEquals(List.of(5000L, 6000L, 7000L, 8000L), timesWithin(5000));
  }

  @Test
  void aQuestionThatComesJustAfterItsAnswerIsAnsweredASecondLater() {
    hearQuery("? lamp.local. A");
    clock.advance(300);
    hearQuery("? lamp.local. A");
    assertEquals(List.of(5000L, 6000L), timesWithin(5000));
  }

  @Test
  void aKnownAnswerCountsWithHalfItsTtl() {
    hearQuery(BROWSE + "\n" + POINTER.replace("4500", "2250"));
    assertSilent(1000);
    hearQuery(BROWSE + "\n" + POINTER.replace("4500", "2249"));
    assertSent(120, RESOLVED);
  }

  @Test
  void aUniqueSetThatIsKnownInPartIsSentWhole() {
    String first = "two.local. 120 A 10.0.0.1";
    publish(first + "\ntwo.local. 120 A 10.0.0.2");
    settle();
    hearQuery("? two.local. A\n" + first);
    assertEquals(
        List.of(first + " !", "two.local. 120 A 10.0.0.2 !"), linesWithin(0).subList(0, 2));
  }

  @Test
  void aTruncatedQueryWaits400To500MillisecondsAfterItsLastPart() {
    hearQuery(BROWSE + "\nTC");
    assertSilent(399);
    hearQuery("_hap._udp.local. 4500 PTR X._hap._udp.local.\nTC");
    assertNextSentAfter(400, 500);
  }

  @Test
  void aKnownAnswerInALaterPacketCounts() {
    hearQuery(BROWSE + "\nTC");
    hearQuery(POINTER);
    assertSilent(5000);
  }

  @Test
  void oneHostsKnownAnswerDoesNotSilenceTheAnswerToAnother() {
    hearQuery(BROWSE + "\nTC");
    link.deliver(OTHER_DEVICE, PacketText.query(BROWSE + "\nTC"));
    hearQuery(POINTER);
    assertSent(5000, RESOLVED);
  }

  @Test
  void askersBeyondTheLimitAreAnsweredWithoutTheirWait() {
    dualStack();
    settle();
    for (int i = 0; i < 10 * QueryAnswerer.MAX_WAITING_ASKERS; i++) {
      link.deliver("[fe80::" + i + "]:5353", PacketText.query(BROWSE + "\nTC"));
    }
    assertSent(120, RESOLVED);
    assertEquals(9 * QueryAnswerer.MAX_WAITING_ASKERS, counter("crowded_out_askers"));
  }

  @Test
  void anAnswerThatAnotherHostGivesIsNotRepeated() {
    hearQuery(BROWSE);
    hear(POINTER);
    assertSilent(5000);
  }

  @Test
  void anotherHostsGoodbyeToOurRecordIsCorrected() {
    hear(POINTER.replace("4500", "0"));
    assertSent(999, RESOLVED);
  }

  @Test
  void aQuQuestionIsAnsweredByUnicastWhileCachesAreFresh() {
    hearQuery("? lamp.local. A !");
    assertEquals(Addresses.parseEndpoint(DEVICE), nextSent().get(0).destination());
    hearQuery(BROWSE + " !");
    assertEquals(Addresses.parseEndpoint(DEVICE), nextSent().get(0).destination());
    clock.advance(30_000);
    hearQuery("? lamp.local. A !");
    assertEquals(null, nextSent().get(0).destination());
  }

  @Test
  void aQuQuestionFromAnotherSubnetIsAnsweredByMulticast() {
    link.deliver("10.9.9.9:5353", PacketText.query("? lamp.local. A !"));
    assertEquals(null, nextSent().get(0).destination());
  }

  @Test
  void aPlainResolverGetsAPlainAnswer() {
    byte[] query = PacketText.query("? L._hap._udp.local. SRV");
    query[1] = 77;
    link.deliver("192.168.7.20:40000", query);
    Sent reply = sentWithin(0).get(0);
    assertEquals(Addresses.parseEndpoint("192.168.7.20:40000"), reply.destination());
    assertEquals(77, MdnsReader.read(reply.message()).id());
    assertEquals(
        List.of(
            "? L._hap._udp.local. SRV",
            SERVICE.replace("120", "10"),
            "+ " + ADDRESS.replace("120", "10")),
        PacketText.lines(reply.message()));
  }

  @Test
  void aPlainResolverGetsAnEmptyAnswerForAMissingType() {
    link.deliver("192.168.7.20:40000", PacketText.query("? lamp.local. AAAA"));
    assertSent(0, "? lamp.local. AAAA");
  }

  @Test
  void plainResolversAreAnsweredOnlyOnTheLinkAndWithinALimit() {
    link.deliver("10.9.9.9:40000", PacketText.query(BROWSE));
    assertSilent(0);
    for (int i = 0; i < 500; i++) {
      link.deliver("192.168.7.20:40000", PacketText.query(BROWSE));
    }
    assertEquals(UnicastAnswers.PER_SECOND, sentWithin(0).size());
    assertEquals(450, counter("refused_unicast_answers"));
    hearQuery("? lamp.local. A !");
    assertEquals(null, sentWithin(0).get(0).destination());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFloodOfQueriesOrProbesIsAnsweredInFewerPacketsAndDelaysNoneOfTheOther(boolean probes) {
    int hosts = 10 * (ResponseQueue.ANSWERS_PER_SECOND + ResponseQueue.ANSWER_BURST);
    numbered(0, hosts, "h#.local. 120 A 10.0.0.5").lines().forEach(this::publish);
    sentWithin(60_000);
    long pacedBefore = counter("paced_responses");
    for (int i = 0; i < hosts; i++) {
      askOrProbe("h" + i, probes);
      clock.advance(1);
    }
    askOrProbe("lamp", !probes);
    List<Sent> sent = new ArrayList<>(sentWithin(0));

    assertThat(PacketText.lines(sent.get(sent.size() - 1).message())).contains(ADDRESS + " !");
    sent.addAll(sentWithin(200));
    assertThat(sent)
        .hasSizeLessThanOrEqualTo(ResponseQueue.ANSWERS_PER_SECOND + ResponseQueue.ANSWER_BURST);
    assertEquals(
        hosts + 1,
        sent.stream().mapToInt(it -> MdnsReader.read(it.message()).answers().size()).sum());
    assertThat(counter("paced_responses")).isGreaterThan(pacedBefore);
  }

  @Test
  void aQueryIsAnsweredInItsOwnFamily() {
    dualStack();
    settle();
    link.deliver("[fe80::20]:5353", PacketText.query("? lamp.local. A"));
    assertEquals(List.of(Family.IPV6), sentWithin(1000).stream().map(Sent::family).toList());
  }

  @Test
  void aWithdrawnRecordIsNotSentToThoseWhoWereWaiting() {
    hearQuery(BROWSE);
    service.cancel();
    assertTrue(linesWithin(5000).stream().allMatch(line -> line.contains(" 0 ")));
  }

  private void askOrProbe(String host, boolean probe) {
    hearQuery((probe ? "? lamp.local. ANY\n^ " + RIVAL : "? lamp.local. A").replace("lamp", host));
  }
}
