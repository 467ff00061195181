package org.lanspan.mdns.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.mdns.internal.responder.NameClaims;
import org.lanspan.mdns.internal.responder.ProbeTieBreak;
import org.lanspan.testkit.VirtualLink.Sent;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.Record;

/** Probing and conflicts (RFC 6762 §8, §9). */
class ProbingTest extends ResponderFixture {
  @Test
  void probesThreeTimesAndAnnouncesTwice() {
    publish(ADDRESS);
    List<Sent> sent = sentWithin(60_000);
    long first = sent.get(0).at();
    assertTrue(first <= 250);
    assertEquals(
        List.of(0L, 250L, 500L, 750L, 1750L), sent.stream().map(s -> s.at() - first).toList());
    assertEquals(
        (PROBE.repeat(3) + ANNOUNCEMENT.repeat(2)).lines().toList(),
        sent.stream().flatMap(s -> PacketText.lines(s.message()).stream()).toList());
    assertEquals(List.of("won"), outcomes);
  }

  @Test
  void namesShareTheirProbesAndEachPacketTakesAGrant() {
    dualStack();
    publish(ADDRESS);
    publish(SERVICE + "\n" + TEXT + "\n" + POINTER);
    List<Sent> round = nextSent();
    assertEquals(List.of(Family.IPV4, Family.IPV6), round.stream().map(Sent::family).toList());
    assertEquals(
        List.of(
            "? lamp.local. ANY",
            "? L._hap._udp.local. ANY",
            "^ " + ADDRESS,
            "^ " + SERVICE,
            "^ " + TEXT),
        PacketText.lines(round.get(1).message()));
    settle();
    assertEquals(6, limiter.grants);
  }

  @Test
  void noNameIsWonWithoutALimiter() {
    engine.setLimiter(null);
    publish(ADDRESS);
    assertSilent(60_000);
    assertTrue(problems().startsWith("probes are waiting"));
    assertEquals(List.of(), outcomes);
  }

  @Test
  void nothingIsSaidBeforeItIsPublished() {
    Claim claim = claim(responder, holding(ADDRESS));
    assertSent(5000, PROBE.repeat(3));
    hearQuery("? lamp.local. A");
    assertSilent(5000);
    claim.publish(holding(ADDRESS));
    assertSent(0, ANNOUNCEMENT);
  }

  @Test
  void anAnswerOfAnyTypeLosesTheName() {
    publish(ADDRESS);
    nextSent();
    hear("LAMP.local. 120 AAAA fd00:7::20 !");
    assertEquals(List.of("lost to 192.168.7.20"), outcomes);
    assertSilent(60_000);
    assertEquals(1, cached("lamp.local. AAAA").size());
  }

  @Test
  void aResponseBeforeTheFirstProbeOrAGoodbyeIsNoConflict() {
    publish(ADDRESS);
    hear(RIVAL + " !");
    nextSent();
    hear(RIVAL.replace("120", "0"));
    clock.advance(750);
    assertEquals(List.of("won"), outcomes);
  }

  @Test
  void theLoserOfATieBreakWaitsASecondAndStartsAgain() {
    publish(ADDRESS);
    nextSent();
    hearQuery("? lamp.local. ANY\n^ " + RIVAL);
    assertSilent(999);
    assertSent(501, PROBE.repeat(3));
  }

  @Test
  void theWinnerOfATieBreakGoesOn() {
    publish(ADDRESS);
    nextSent();
    hearQuery("? lamp.local. ANY\n^ lamp.local. 120 A 9.0.0.1");
    assertSent(750, PROBE.repeat(2) + ANNOUNCEMENT);
  }

  @Test
  void aTieBreakComparesSortedRecordsAndTheLongerListWins() {
    List<Record> both = ZoneText.records("lamp.local. 120 AAAA ::1\n" + ADDRESS);
    assertTrue(ProbeTieBreak.compare(both, ZoneText.records(ADDRESS)) > 0);
    assertTrue(ProbeTieBreak.compare(both, ZoneText.records(RIVAL)) < 0);
  }

  @Test
  void defendsAtOnceButNotTwiceIn250Milliseconds() {
    establishLamp();
    hearQuery("? lamp.local. ANY\n? other.local. ANY\n^ " + RIVAL);
    assertSent(0, ANNOUNCEMENT);
    clock.advance(100);
    hearQuery("? lamp.local. ANY\n^ " + RIVAL);
    assertNextSentAfter(150, 150);
  }

  @Test
  void aQuProbeIsAnsweredByUnicastToo() {
    establishLamp();
    hearQuery("? lamp.local. ANY !\n^ " + RIVAL);
    assertEquals(
        Arrays.asList(Addresses.parseEndpoint(DEVICE), null),
        sentWithin(0).stream().map(Sent::destination).toList());
  }

  @Test
  void aLaterConflictIsProbedAndAnUndefendedNameKept() {
    establishLamp();
    hear(RIVAL + " !");
    hearQuery("? lamp.local. A");
    assertSent(5000, PROBE.repeat(3) + ANNOUNCEMENT.repeat(2));
    assertEquals(List.of("won"), outcomes);
  }

  @Test
  void aLaterConflictThatIsDefendedEndsTheClaimWithoutAGoodbye() {
    Claim service = establishLamp();
    String theirs = SERVICE.replace("80", "81") + " !";
    hear(theirs);
    nextSent();
    hear(theirs);
    assertEquals(List.of("lost to 192.168.7.20"), outcomes);
    service.cancel();
    hearQuery(BROWSE);
    assertSilent(60_000);
  }

  @Test
  void fifteenConflictsInTenSecondsSlowTheProbing() {
    for (int i = 0; i < NameClaims.CONFLICT_LIMIT; i++) {
      publish(ADDRESS);
      assertNextSentAfter(0, 250);
      hear(RIVAL + " !");
    }
    publish(ADDRESS);
    assertNextSentAfter(5000, 5000);
    assertEquals(15, counter("name_conflicts"));
  }

  @Test
  void tenTimesTheConflictsSlowOnlyTheProbingAndNotForLong() {
    establishLamp();
    int names = 10 * NameClaims.CONFLICT_LIMIT;
    numbered(0, names, "h#.local. 120 A 10.0.0.5").lines().forEach(this::publish);
    sentWithin(250);
    hearEach(names, "h#.local. 120 A 192.168.7.20 !");

    assertEquals(names, counter("name_conflicts"));
    hearQuery("? lamp.local. A");
    assertSent(0, ANNOUNCEMENT);
    publish("next.local. 120 A 10.0.0.5");
    assertNextSentAfter(5000, 5000);
    settle();
    publish("last.local. 120 A 10.0.0.5");
    assertNextSentAfter(0, 250);
  }

  @Test
  void aNewEpochIsProbedAgain() {
    publish(ADDRESS);
    settle();
    link.become(new LinkState.Down("unplugged"));
    assertSilent(60_000);
    link.become(ipv4Only(1));
    assertSent(5000, PROBE.repeat(3) + ANNOUNCEMENT.repeat(2));
  }

  @Test
  void aReplacedLinkServiceCostsNoProbeAndLosesNoAnnouncement() {
    Claim claim = publish(ADDRESS);
    settle();
    engine.setLink(null);
    claim.publish(holding(RIVAL));
    clock.advance(500);
    engine.setLink(link);
    assertSent(5000, ANNOUNCEMENT.replace(ADDRESS, RIVAL).repeat(2));
  }

  @Test
  void aNameIsClaimedOnce() {
    Claim claim = publish(ADDRESS);
    assertThrows(IllegalStateException.class, () -> publish(RIVAL));
    assertThrows(IllegalArgumentException.class, () -> claim.publish(holding(SERVICE)));
  }
}
