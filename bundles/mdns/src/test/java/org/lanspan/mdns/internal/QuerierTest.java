package org.lanspan.mdns.internal;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.mdns.internal.querier.QuerySender;
import org.lanspan.mdns.internal.querier.QuestionQuota;
import org.lanspan.testkit.VirtualLink.Sent;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;

/** When questions are sent, and with which known answers (RFC 6762 §5, §7). */
class QuerierTest extends EngineFixture {
  private static final String BROWSE = "_ipp._tcp.local. PTR";
  private static final String POINTER = "_ipp._tcp.local. 4500 PTR One._ipp._tcp.local.";

  @Test
  void aMaintainedQuestionOnlyRefreshes() {
    assertTrue(querier.maintain(question("_ipp._tcp.local PTR"), CLIENT).isPresent());
    assertSilent(60_000);
    hear("_ipp._tcp.local. 100 PTR A._ipp._tcp.local.");
    assertSilent(79_000);
    assertEquals(4, sentWithin(21_000).size());
    assertSilent(3_600_000);
  }

  @Test
  void sendsNothingWhileNobodyAsks() {
    hear(POINTER);
    cached(BROWSE);
    assertSilent(10_000_000);
    assertEquals(0, clock.pendingTimers());
  }

  @Test
  void firstQueryIsQmAndGoesOutWithoutDelay() {
    ask(BROWSE);
    assertSent(0, "? " + BROWSE);
  }

  @Test
  void intervalsDoubleFromASecondToAnHour() {
    ask(BROWSE);
    List<Long> times = timesWithin(12_000_000);
    assertEquals(List.of(0L, 1000L, 3000L, 7000L, 15_000L), times.subList(0, 5));
    assertEquals(3_600_000, times.get(times.size() - 1) - times.get(times.size() - 2));
  }

  @Test
  void askersOfOneQuestionShareItsPackets() {
    ask(BROWSE);
    clock.advance(300);
    assertEquals(0, ask("_IPP._tcp.local. PTR").lastSentAt());
    assertEquals(List.of(0L, 1000L), timesWithin(1500));
  }

  @Test
  void closingAndOpeningAQuestionDoesNotHurryIt() {
    for (int i = 0; i < 15; i++) {
      Inquiry inquiry = ask(BROWSE);
      clock.advance(100);
      inquiry.cancel();
    }
    assertEquals(List.of(0L, 1000L), timesWithin(60_000));
  }

  @Test
  void aUniqueAnswerEndsTheRetransmissions() {
    ask("printer.local. A");
    clock.advance(10);
    hear("printer.local. 120 A 192.168.7.20 !");
    assertEquals(List.of(0L), timesWithin(90_000));
  }

  @Test
  void aDenialEndsTheRetransmissions() {
    ask("printer.local. AAAA");
    clock.advance(10);
    hear("printer.local. 120 NSEC printer.local. A !");
    assertEquals(List.of(0L), timesWithin(90_000));
  }

  @Test
  void refreshesAWatchedRecordAt80To95Percent() {
    hear("printer.local. 100 A 192.168.7.20 !");
    ask("printer.local. A");
    List<Long> times = timesWithin(99_999);
    assertEquals(4, times.size());
    for (int i = 0; i < 4; i++) {
      long late = times.get(i) - (80_000 + 5000L * i);
      assertTrue(late >= 0 && late <= 2000, times.toString());
    }
  }

  @Test
  void listsKnownAnswersWithMoreThanHalfTheirLifeLeft() {
    hear(POINTER + "\n_ipp._tcp.local. 100 PTR Two._ipp._tcp.local.");
    clock.advance(60_000);
    ask(BROWSE);
    assertSent(0, "? " + BROWSE + "\n" + POINTER.replace("4500", "4440"));
  }

  @Test
  void splits135KnownAnswersWithTc() {
    hear(pointers(135));
    ask(BROWSE);
    List<Sent> train = sentWithin(0);
    assertTrue(train.size() > 1);
    int listed = 0;
    for (int i = 0; i < train.size(); i++) {
      MdnsPacket packet = MdnsReader.read(train.get(i).message());
      assertTrue(train.get(i).message().length <= 1452);
      assertEquals(i == 0 ? 1 : 0, packet.questions().size());
      assertEquals(i < train.size() - 1, packet.isTruncated());
      listed += packet.answers().size();
    }
    assertEquals(135, listed);
    assertEquals(train.size(), limiter.grants);
  }

  @Test
  void tenTimesTheQuestionsOfALinkLeavePlacesForClientsWithFew() {
    long taken =
        IntStream.range(0, 10 * QuestionQuota.PER_LINK)
            .filter(
                i ->
                    querier
                        .ask(
                            question("flood-" + i + ".local. A"),
                            Addresses.parse("10.0.0." + i % 20),
                            () -> {})
                        .isPresent())
            .count();
    assertEquals(QuestionQuota.PER_LINK - QuestionQuota.RESERVED, taken);
    assertEquals(10 * QuestionQuota.PER_LINK - taken, counter("refused_questions"));
    assertTrue(querier.ask(question(BROWSE), CLIENT, () -> {}).isPresent());
  }

  @Test
  void manyClientsWithFewQuestionsFillTheLinkUntilOneLeaves() {
    Inquiry first = ask(BROWSE);
    for (int i = 1; i < 10 * QuestionQuota.PER_LINK; i++) {
      querier.ask(
          question("flood-" + i + ".local. A"),
          Addresses.parse("10.0." + i / 256 + "." + i % 256),
          () -> {});
    }

    assertEquals(QuestionQuota.PER_LINK, gauge("open_questions"));
    assertEquals(9 * QuestionQuota.PER_LINK, counter("refused_questions"));
    first.cancel();
    assertTrue(querier.ask(question(BROWSE), CLIENT, () -> {}).isPresent());
  }

  @Test
  void whileMemoryIsShortAClientWithManyQuestionsIsRefusedSooner() {
    clock.setMemoryShort(true);
    IntStream.range(0, QuestionQuota.RESERVED).forEach(i -> ask("flood-" + i + ".local. A"));
    assertTrue(querier.ask(question(BROWSE), CLIENT, () -> {}).isEmpty());
    assertTrue(querier.ask(question(BROWSE), Addresses.parse("10.0.0.1"), () -> {}).isPresent());
  }

  @Test
  void aKnownAnswerListHasAnEnd() {
    hearEach(
        4000, "_ipp._tcp.local. 4500 PTR The-printer-on-floor-#._ipp._tcp.local."); // 100 packets
    ask(BROWSE);
    List<Sent> train = sentWithin(0);
    assertEquals(1 + QuerySender.MAX_CONTINUATIONS, train.size());
    assertFalse(MdnsReader.read(train.get(train.size() - 1).message()).isTruncated());
    assertEquals(1, counter("shortened_known_answer_lists"));
    ask("a.local. A");
    assertSent(0, "? a.local. A");
  }

  @Test
  void eachFamilyTakesAGrantOfItsOwn() {
    dualStack();
    limiter.waitMillis = 50;
    ask(BROWSE);
    List<Sent> sent = sentWithin(500);
    assertEquals(List.of(Family.IPV4, Family.IPV6), sent.stream().map(Sent::family).toList());
    assertEquals(List.of(50L, 100L), sent.stream().map(Sent::at).toList());
  }

  @Test
  void waitingQuestionsShareAPacket() {
    limiter.waitMillis = 50;
    ask("a.local. A");
    clock.advance(20);
    ask("b.local. AAAA");
    assertSent(500, "? a.local. A\n? b.local. AAAA");
    assertEquals(1, limiter.grants);
  }

  @Test
  void aFloodFromOneClientDoesNotDelayAnother() {
    limiter.waitMillis = 50;
    IntStream.range(0, 2000).forEach(i -> ask("flood-" + i + ".local. A"));
    sentWithin(60);
    InetAddress other = Addresses.parse("192.168.1.51");
    assertTrue(querier.ask(question(BROWSE), other, () -> {}).isPresent());
    assertTrue(linesWithin(50).contains("? " + BROWSE));
  }

  @Test
  void aClientWithTooManyQuestionsIsRefusedAlone() {
    for (int i = 0; i < 10 * QuestionQuota.PER_CLIENT; i++) {
      assertEquals(
          i < QuestionQuota.PER_CLIENT,
          querier.ask(question("flood-" + i + ".local. A"), CLIENT, () -> {}).isPresent());
    }
    assertTrue(querier.ask(question(BROWSE), CLIENT, () -> {}).isEmpty());
    assertTrue(querier.ask(question(BROWSE), Addresses.parse("10.0.0.1"), () -> {}).isPresent());
    assertEquals(9 * QuestionQuota.PER_CLIENT + 1, counter("refused_questions"));
  }

  @Test
  void queriesWaitForALimiter() {
    engine.setLimiter(null);
    ask(BROWSE);
    assertSilent(5000);
    assertTrue(problems().contains("rate limiter"));
    engine.setLimiter(limiter);
    assertSent(0, "? " + BROWSE);
  }

  @Test
  void anotherHostsQuestionStandsInForOurs() {
    List<Long> told = new ArrayList<>();
    assertTrue(querier.ask(question(BROWSE), CLIENT, () -> told.add(clock.now())).isPresent());
    sentWithin(900);
    hearQuery("? " + BROWSE);
    assertSilent(1900);
    assertEquals(List.of(0L, 900L), told);
  }

  @Test
  void aQuestionThatIsQuOrListsMoreThanWeKnowDoesNotStandIn() {
    ask(BROWSE);
    sentWithin(900);
    hearQuery("? " + BROWSE + " !");
    hearQuery("? " + BROWSE + "\n" + POINTER);
    assertSent(100, "? " + BROWSE);
  }

  @Test
  void aQuestionStartsAgainWhenTheLinkIsBack() {
    ask(BROWSE);
    sentWithin(100_000);
    link.become(new LinkState.Down("unplugged"));
    assertSilent(100_000);
    link.become(ipv4Only(1));
    assertEquals(List.of(200_000L, 201_000L), timesWithin(2000));
  }

  @Test
  void needsTheLinksTrafficOnlyWhileItIsUsed() {
    assertFalse(link.trafficNeeded());
    Inquiry inquiry = ask(BROWSE);
    clock.advance(2 * LinkAttachment.USE_MILLIS);
    assertTrue(link.trafficNeeded());
    inquiry.cancel();
    clock.advance(LinkAttachment.USE_MILLIS);
    assertFalse(link.trafficNeeded());
  }

  @Test
  void closingLeavesNoTimer() {
    hear(POINTER);
    Inquiry inquiry = ask(BROWSE);
    clock.advance(10);
    engine.close();
    assertEquals(0, clock.pendingTimers());
    inquiry.cancel();
    ask("late.local. A");
    assertEquals(0, clock.pendingTimers());
  }

  private static String pointers(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "_ipp._tcp.local. 4500 PTR Printer-on-floor-" + i + "._ipp._tcp.local.")
        .collect(joining("\n"));
  }
}
