package org.lanspan.mdns.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.mdns.Querier;
import org.lanspan.mdns.internal.cache.RecordCache;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** What enters and leaves the cache (RFC 6762 §10). */
class CacheTest extends EngineFixture {
  private static final String BROWSE = "_ipp._tcp.local. PTR";
  private static final String TYPES = "_services._dns-sd._udp.local. PTR";
  private static final String POINTER = "_ipp._tcp.local. 4500 PTR One._ipp._tcp.local.";
  private static final String GOODBYE = POINTER.replace("4500", "0");
  private static final String LISTING = "_services._dns-sd._udp.local. 4500 PTR _ipp._tcp.local.";
  private static final String ADDRESS = "printer.local. 120 A 192.168.7.20 !";
  private static final int CACHE_BYTES = MdnsEngine.DEFAULT_CACHE_KB * 1024;
  private static final String KILOBYTE = (" " + "x".repeat(255)).repeat(4);
  private static final String SERVICE =
      """
      _ipp._tcp.local. 4500 PTR One._ipp._tcp.local.
      _color._sub._ipp._tcp.local. 4500 PTR One._ipp._tcp.local.
      + One._ipp._tcp.local. 120 SRV 0 0 631 printer.local. !
      + One._ipp._tcp.local. 4500 TXT "a=1" !
      """;

  @Test
  void noTtlMakesADevicesRecordACopy() {
    hear("far.local. 113 A 10.0.0.5 !\nfar.local. 1129 TXT a !");
    assertEquals(2, wholeCache().size());
    assertEquals(0, counter("lent_records_heard"));
  }

  @Test
  void aCopyIsNotCachedNorWhatItsSenderRepeatsOfItWithoutTheMark() {
    hear("far.local. 121 A 10.0.0.5 !\nown.local. 120 A 192.168.7.20 !\n" + COPY_MARK);
    hear("far.local. 121 A 10.0.0.5 !");
    assertEquals(List.of("own.local. 120 A 192.168.7.20"), wholeCache());
    assertEquals(2, counter("lent_records_heard"));
  }

  @Test
  void theGoodbyeOfACopyDoesNotEndItsOriginal() {
    hear(POINTER);
    link.deliver(OTHER_DEVICE, PacketText.response(GOODBYE + "\n" + COPY_MARK));
    clock.advance(5000);
    assertEquals(1, cached(BROWSE).size());
  }

  @Test
  void aRecordIsConfirmedForTwoMinutesAndThenAskedForAgain() {
    hear(ADDRESS.replace("120", "4500"));
    clock.advance(119_999);
    assertTrue(isConfirmed("printer.local. A"));
    clock.advance(1);
    assertFalse(isConfirmed("printer.local. A"));
    ask("printer.local. A");
    assertSent(0, "? printer.local. A");
  }

  @Test
  void aDoubtedPointerIsNoKnownAnswerUntilItIsHeardAgain() {
    hear(POINTER);
    querier.doubt(ZoneText.record(POINTER));
    ask(BROWSE);
    assertSent(0, "? " + BROWSE);
    hear(POINTER);
    assertSent(1000, "? " + BROWSE + "\n" + POINTER.replace("4500", "4499"));
  }

  @Test
  void aRecordLivesForItsTtl() {
    hear(ADDRESS);
    clock.advance(119_999);
    assertEquals(List.of("192.168.7.20"), cached("PRINTER.local. A"));
    clock.advance(1);
    assertEquals(List.of(), wholeCache());
    assertEquals(0, gauge("cache_bytes"));
  }

  @Test
  void theFlushBitEndsOlderRecordsAfterASecond() {
    hear(ADDRESS);
    clock.advance(5000);
    hear("printer.local. 120 A 192.168.7.21 !");
    clock.advance(500);
    hear("printer.local. 120 A 192.168.7.22 !");
    assertEquals(3, cached("printer.local. A").size());
    clock.advance(1000);
    assertEquals(List.of("192.168.7.21", "192.168.7.22"), cached("printer.local. A"));
  }

  @Test
  void theFlushBitOnASharedPointerIsIgnored() {
    hear(POINTER);
    clock.advance(5000);
    hear("_ipp._tcp.local. 4500 PTR Two._ipp._tcp.local. !");
    clock.advance(5000);
    assertEquals(2, cached(BROWSE).size());
  }

  @Test
  void aChangedSrvOrTxtReplacesAtOnceWithoutTheFlushBit() {
    hear(SERVICE);
    hear("One._ipp._tcp.local. 120 SRV 0 0 632 printer.local.\nOne._ipp._tcp.local. 9 TXT a=2");
    assertEquals(List.of("a=2", "0 0 632 printer.local."), cached("One._ipp._tcp.local. ANY"));
  }

  @Test
  void aGoodbyeWithOnlyThePointerTakesTheWholeService() {
    hear(SERVICE + ADDRESS);
    hear(GOODBYE);
    clock.advance(999);
    assertEquals(5, wholeCache().size());
    clock.advance(1);
    assertEquals(List.of("printer.local. 120 A 192.168.7.20"), wholeCache());
  }

  @Test
  void aServiceIsRescuedWithinTheSecondAfterItsGoodbye() {
    hear(SERVICE);
    hear(GOODBYE);
    clock.advance(500);
    hear(POINTER);
    clock.advance(5000);
    assertEquals(4, wholeCache().size());
  }

  @Test
  void aServiceThatComesBackInOtherLetterCaseKeepsTheNewOne() {
    hear(POINTER);
    hear(GOODBYE);
    hear(POINTER.replace("One", "ONE"));
    assertEquals(List.of("ONE._ipp._tcp.local."), cached(BROWSE));
  }

  @Test
  void aTypeLeavesTheListWithItsLastInstance() {
    hear(SERVICE + LISTING);
    hear(GOODBYE);
    clock.advance(1000);
    assertEquals(List.of(), cached(TYPES));
  }

  @Test
  void aWatchedTypeIsAskedForBeforeItLeavesTheList() {
    hear(SERVICE + LISTING);
    ask(TYPES);
    sentWithin(20_000);
    hear(GOODBYE);
    assertSent(1000, "? " + TYPES);
    clock.advance(10_000);
    assertEquals(List.of(), cached(TYPES));
  }

  @Test
  void oneHostsGoodbyeToATypeLeavesItListedForAnother() {
    hear(SERVICE + LISTING + "\n_ipp._tcp.local. 4500 PTR Two._ipp._tcp.local.");
    hear(GOODBYE + "\n" + LISTING.replace("4500", "0"));
    clock.advance(5000);
    assertEquals(List.of("_ipp._tcp.local."), cached(TYPES));
  }

  @Test
  void anNsecDeniesTheTypesItDoesNotList() {
    hear(ADDRESS + "\n+ printer.local. 120 NSEC printer.local. A !");
    assertTrue(denies("printer.local. AAAA"));
    assertFalse(denies("printer.local. A"));
    assertEquals(List.of("192.168.7.20"), cached("printer.local. ANY"));
  }

  @Test
  void anNsecNeverHidesACachedRecord() {
    hear(ADDRESS + "\n+ printer.local. 120 NSEC printer.local. AAAA !");
    assertFalse(denies("printer.local. A"));
    assertEquals(List.of("192.168.7.20"), cached("printer.local. A"));
  }

  @Test
  void aNewRecordEndsItsDenial() {
    hear("printer.local. 120 NSEC printer.local. A !");
    hear("printer.local. 1 AAAA fd00:7::20 !");
    clock.advance(2000);
    assertFalse(denies("printer.local. AAAA"));
  }

  @Test
  void aRecordThatOtherHostsAskForInVainIsKeptButNoLongerConfirmed() {
    hear(POINTER);
    twoQueries("? " + BROWSE);
    assertEquals(1, cached(BROWSE).size());
    assertFalse(isConfirmed(BROWSE));
  }

  @Test
  void aQueryThatExpectsNoMulticastAnswerDropsNothing() {
    hear(POINTER);
    twoQueries("? " + BROWSE + "\n" + POINTER);
    twoQueries("? " + BROWSE + " !");
    twoQueries("? " + BROWSE + "\nTC");
    assertTrue(isConfirmed(BROWSE));
  }

  @Test
  void aDoubtedRecordThatNobodyConfirmsIsDroppedAfterTenSeconds() {
    hear(POINTER);
    querier.reconfirm(ZoneText.record(POINTER), CLIENT);
    assertSent(9999, ("? " + BROWSE + "\n").repeat(4));
    assertEquals(1, cached(BROWSE).size());
    assertSilent(1);
    assertEquals(List.of(), cached(BROWSE));
    assertSilent(60_000);
  }

  @Test
  void aDoubtedRecordThatIsConfirmedStays() {
    hear(POINTER);
    querier.reconfirm(ZoneText.record(POINTER), CLIENT);
    sentWithin(1500);
    hear(POINTER);
    assertSilent(60_000);
    assertEquals(1, cached(BROWSE).size());
  }

  @Test
  void recordsInQueriesAndOutsideLocalAreNotCached() {
    hearQuery("? " + BROWSE + "\n" + POINTER + "\n^ printer.local. 120 A 192.168.7.20");
    hear("bank.example. 120 A 192.168.7.20 !\ngw.home.arpa. 120 A 192.168.7.20 !");
    assertEquals(List.of(), wholeCache());
  }

  @Test
  void aResponseThatRepeatsTheQuestionIsAccepted() {
    hear("? printer.local. A\n" + ADDRESS);
    assertEquals(1, wholeCache().size());
  }

  @Test
  void aNewEpochEmptiesTheCache() {
    hear(ADDRESS);
    link.become(ipv4Only(1));
    assertEquals(List.of(), wholeCache());
  }

  @Test
  void cacheAndStateOutlastTheReplacementOfTheLinkService() {
    hear(ADDRESS);
    engine.setLink(null);
    clock.advance(1999);
    assertEquals(ipv4Only(0), querier.linkState());
    engine.setLink(link);
    clock.advance(5000);
    assertEquals(1, wholeCache().size());
    engine.setLink(null);
    clock.advance(2000);
    assertTrue(querier.linkState() instanceof LinkState.Down);
  }

  @Test
  void aFloodOfNewNamesSparesTheRecordsThatClientsUse() {
    hear(ADDRESS);
    cached("printer.local. A");
    int flood = 10 * MdnsEngine.DEFAULT_CACHE_KB;
    hearEach(flood, "flood-#.local. 4500 TXT" + KILOBYTE);

    assertThat(gauge("cache_bytes")).isBetween(CACHE_BYTES - 2048L, (long) CACHE_BYTES);
    assertEquals(flood + 1 - gauge("cached_records"), counter("cache_evictions"));
    assertEquals(List.of("192.168.7.20"), cached("printer.local. A"));
  }

  @Test
  void aCacheFullOfUsedRecordsRefusesNewOnesUnlessAClientAsks() {
    int flood = 10 * MdnsEngine.DEFAULT_CACHE_KB;
    for (int i = 0; i < flood; i++) {
      hear("flood-" + i + ".local. 4500 TXT" + KILOBYTE);
      cached("flood-" + i + ".local. TXT");
    }

    assertEquals(flood - gauge("cached_records"), counter("cache_refusals"));
    ask("printer.local. TXT");
    hear("printer.local. 4500 TXT" + KILOBYTE);
    assertEquals(1, cached("printer.local. TXT").size());
    assertTrue(gauge("cache_bytes") <= CACHE_BYTES);
  }

  @Test
  void whileMemoryIsShortNewRecordsTakeThePlaceOfUnusedOnes() {
    clock.setMemoryShort(true);
    for (int i = 0; i < 5000; i++) {
      hear("flood-" + i + ".local. 4500 A 10.0.0.1 !");
    }
    hear(ADDRESS);
    assertTrue(gauge("cache_bytes") <= RecordCache.FLOOR_BYTES + 1024);
    assertEquals(List.of("192.168.7.20"), cached("printer.local. A"));
  }

  @Test
  void aFloodOnAWatchedNameLeavesRoomForOthers() {
    ask(BROWSE);
    int flood = 10 * (CACHE_BYTES / 2) / 256; // Each takes more than that in the cache.
    hearEach(
        flood,
        "_ipp._tcp.local. 4500 PTR flood-#."
            + ("x".repeat(60) + ".").repeat(2)
            + "_ipp._tcp.local.");
    assertThat(gauge("cache_bytes")).isBetween(CACHE_BYTES / 2L - 1024, CACHE_BYTES / 2L);
    assertEquals(flood - gauge("cached_records"), counter("cache_refusals"));
    hear(ADDRESS);
    assertEquals(List.of("192.168.7.20"), cached("printer.local. A"));
  }

  @Test
  void observersHearOfEachPacketOnceAndOfRepeatsNever() {
    List<Set<Name>> changes = new ArrayList<>();
    querier.observe(
        new Querier.Observer() {
          @Override
          public void recordsChanged(Set<Name> names) {
            changes.add(Set.copyOf(names));
          }

          @Override
          public void linkChanged(LinkState state) {}
        });
    hear(POINTER + "\n" + ADDRESS);
    hear(POINTER + "\n" + ADDRESS);
    assertEquals(
        List.of(Set.of(Names.parse("_ipp._tcp.local"), Names.parse("printer.local"))), changes);
  }

  private void twoQueries(String lines) {
    clock.advance(5000);
    hearQuery(lines);
    clock.advance(1000);
    hearQuery(lines);
    clock.advance(10_000);
  }
}
