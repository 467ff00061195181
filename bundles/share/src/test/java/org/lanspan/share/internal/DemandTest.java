package org.lanspan.share.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a client's question leads to. */
class DemandTest extends ShareFixture {
  @Test
  void nothingIsSentWhileNobodyAsksAndNothingHappens() {
    startLaser();
    skip(5000);
    clock.advance(3 * HOUR);

    subnets.forEach(subnet -> assertEquals(List.of(), subnet.from(GATEWAY)));
    assertEquals(0, gateway.status().gauges().get("bytes"));
  }

  @Test
  void aBrowseAsksTheSourceAndWhatIsNewIsAnnounced() {
    laserHasLongBeenOn();
    guest.ask(CLIENT, BROWSE);
    assertEquals(lent(PTR, TYPE, SRV, TXT, ADDRESS, DENIAL), saidWithin(130));
    clock.advance(HOUR / 4);
    assertThat(guest.from(GATEWAY))
        .filteredOn(it -> it.records().containsAll(lent(PTR)))
        .hasSize(2);
    assertEquals(List.of(BROWSE, BROWSE), iot.asked(GATEWAY));
    assertEquals(List.of(), lan.log);
  }

  @Test
  void afterAStartTheNamesOfAServiceAndItsHostAreCheckedTogether() {
    iot.say(LASER, PTR, SRV, TXT, ADDRESS);

    assertEquals(List.of(), saidWithin(399));
    assertEquals(lent(PTR, TYPE, SRV, TXT, ADDRESS, DENIAL), saidWithin(1 + 120));
  }

  @Test
  void aPointerWaitsForTheNamesThatResolveIt() {
    iot.say(LASER, PTR, SRV, TXT, ADDRESS);
    guest.ask(CLIENT, BROWSE);
    assertEquals(List.of(), saidWithin(399));
    assertEquals(lent(PTR, TYPE, SRV, TXT, ADDRESS, DENIAL), saidWithin(2));
  }

  @Test
  void aBrowseIsAnsweredFromTheCacheWithin20Milliseconds() {
    startLaser();
    skip(5000);
    guest.ask(CLIENT, BROWSE);

    assertEquals(lent(PTR, SRV, TXT, ADDRESS, DENIAL), saidWithin(21));
  }

  @Test
  void aNewBrowserGetsWhatHadLapsedAsSoonAsItsDeviceAnswers() {
    startLaser();
    skip(5 * MINUTE);
    guest.ask(CLIENT, BROWSE);
    assertEquals(lent(PTR, SRV, TXT, ADDRESS, DENIAL), saidWithin(124));
    assertEquals(List.of(BROWSE), iot.asked(GATEWAY));
    assertEquals(List.of(), iot.from(GATEWAY).get(0).packet().answers());
  }

  @Test
  void aKnownAnswerIsNotRepeatedAndWakesNoDevice() {
    startLaser();
    skip(5 * MINUTE);
    guest.ask(CLIENT, BROWSE, lent(PTR).get(0));

    assertEquals(List.of(), saidWithin(MINUTE));
    assertEquals(List.of(), iot.from(LASER));
  }

  @Test
  void whatNoRuleShowsIsNeitherAskedNorAnswered() {
    laser.publish(ADDRESS);
    laser.publish(
        "S._ssh._tcp.local. 120 SRV 0 0 22 laser.local.",
        "_ssh._tcp.local. 4500 PTR S._ssh._tcp.local.");
    clock.advance(5000);
    for (String question :
        List.of("_ssh._tcp.local PTR", "S._ssh._tcp.local ANY", "laser.local A")) {
      guest.ask(CLIENT, question);
    }
    lan.ask(CLIENT, BROWSE);

    assertEquals(List.of(), saidWithin(MINUTE));
    assertEquals(List.of(BROWSE, BROWSE), iot.asked(GATEWAY));
    assertEquals(List.of(), lan.from(GATEWAY));
  }

  @Test
  void anInstanceIsResolvedWithoutABrowse() {
    laserHasLongBeenOn();
    guest.ask(CLIENT, RESOLVE);

    assertEquals(lent(SRV, TXT, ADDRESS, DENIAL), saidWithin(1000));
    assertEquals(List.of(RESOLVE, "L._ipp._tcp.local TXT"), iot.asked(GATEWAY));
  }

  @Test
  void aSavedHostNameIsFoundThroughItsService() {
    laserHasLongBeenOn();
    guest.ask(CLIENT, "laser.local A");

    assertTrue(saidWithin(500).containsAll(lent(ADDRESS)));
    assertEquals(List.of(BROWSE), iot.asked(GATEWAY));
  }

  @Test
  void aPlainResolverWaitsForTheSource() {
    startLaser();
    skip(5 * MINUTE);
    List<VirtualSubnet.Heard> replies = new ArrayList<>();
    guest.askAsPlainResolver(CLIENT, "laser.local A", replies::add);
    clock.advance(100);
    assertThat(replies)
        .map(VirtualSubnet.Heard::records)
        .containsExactly(List.of("laser.local. 10 A 10.0.2.20"));
  }

  @Test
  void aNameOfTheClientsOwnLinkIsNotAskedOfTheSource() {
    new ProbingDevice(guest, 30).publish("Own._ipp._tcp.local. 120 SRV 0 0 631 own.local.");
    skip(HOUR);
    guest.ask(CLIENT, "Own._ipp._tcp.local SRV");
    clock.advance(MINUTE);

    assertEquals(List.of(), iot.log);
  }

  @Test
  void theListOfTypesHoldsThoseWithAVisibleService() {
    gateway.apply(share("iot", "guest"));
    laser.publish(
        "empty.local. 120 A 10.0.2.20", "_services._dns-sd._udp.local. 4500 PTR _none._tcp.local.");
    laserHasLongBeenOn();
    guest.ask(CLIENT, "_services._dns-sd._udp.local PTR");

    assertEquals(
        lent(TYPE), saidWithin(1000).stream().filter(it -> it.startsWith("_serv")).toList());
  }

  @Test
  void aSubtypeGoesWithItsService() {
    String subtype = "_color._sub._ipp._tcp.local. 4500 PTR L._ipp._tcp.local.";
    laser.publish(ADDRESS);
    laser.publish(SRV, TXT, PTR, subtype);
    skip(2 * HOUR);
    guest.ask(CLIENT, "_color._sub._ipp._tcp.local PTR");

    assertEquals(lent(subtype, TYPE, SRV, TXT, ADDRESS, DENIAL), saidWithin(1000));
  }

  @Test
  void aPointerThatComesAloneIsResolvedBeforeItIsShown() {
    laserHasLongBeenOn();
    guest.ask(CLIENT, BROWSE);
    iot.say(21, "_ipp._tcp.local. 4500 PTR Bare._ipp._tcp.local.");
    clock.advance(500);
    assertTrue(iot.asked(GATEWAY).contains("Bare._ipp._tcp.local SRV"));
    iot.say(
        21,
        "Bare._ipp._tcp.local. 120 SRV 0 0 1 bare.local.",
        "Bare._ipp._tcp.local. 4500 TXT a=1");
    assertTrue(saidWithin(500).stream().noneMatch(line -> line.contains("Bare")));
    assertTrue(iot.asked(GATEWAY).contains("bare.local A"));
    iot.say(21, "bare.local. 120 A 10.0.2.21");

    assertTrue(saidWithin(520).contains("_ipp._tcp.local. 4501 PTR Bare._ipp._tcp.local."));
  }

  @Test
  void theAskingEndsAfterTheLastClientHasGone() {
    laserHasLongBeenOn();
    keepAsking(BROWSE, 90_000, HOUR);
    keepAsking(RESOLVE, 90_000, HOUR);
    skip(HOUR + MINUTE);
    clock.advance(5 * HOUR);

    subnets.forEach(subnet -> assertEquals(List.of(), subnet.log));
    assertEquals(0, gateway.status().gauges().get("errands"));
  }
}
