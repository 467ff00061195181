package org.lanspan.share.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.policy.Share;

/** What reaches a client that has stopped asking. */
class ChangesTest extends ShareFixture {
  private static final List<String> ARRIVAL = lent(PTR, TYPE, SRV, TXT, ADDRESS, DENIAL);
  private static final List<String> DEPARTURE = goodbyes(PTR, TYPE, SRV, TXT, ADDRESS);

  @Test
  void anArrivalIsAnnouncedAndNoProbeCrosses() {
    startLaser();

    assertEquals(ARRIVAL, saidWithin(MINUTE));
    assertEquals(2, guest.log.stream().filter(it -> it.packet().isResponse()).count());
    assertTrue(guest.log.stream().allMatch(it -> it.packet().authorities().isEmpty()));
    assertEquals(List.of(), iot.from(GATEWAY));
  }

  @Test
  void aChangeIsAnnouncedAlone() {
    Claim service = startLaser();
    skip(10_000);
    service.publish(ProbingDevice.holding(SRV, "L._ipp._tcp.local. 4500 TXT a=2", PTR, TYPE));

    assertEquals(lent("L._ipp._tcp.local. 4500 TXT a=2"), saidWithin(MINUTE));
  }

  @Test
  void aNewAddressIsNeverAnnouncedBesideTheOld() {
    Claim host = laser.publish(ADDRESS);
    laser.publish(SRV, TXT, PTR);
    skip(10_000);
    host.publish(ProbingDevice.holding("laser.local. 120 A 10.0.2.99"));

    assertEquals(lent("laser.local. 120 A 10.0.2.99", DENIAL), saidWithin(MINUTE));
  }

  @Test
  void aRecordThatLapsesAndIsOverheardAgainIsNoNews() {
    startLaser();
    skip(10 * MINUTE);
    iot.ask(CLIENT, BROWSE);

    assertEquals(List.of(), saidWithin(MINUTE));
  }

  @Test
  void aDepartureIsAGoodbyeEvenIfItCarriesOnlyThePointer() {
    startLaser();
    skip(10 * MINUTE);
    laser.node.powered = false;
    iot.say(LASER, goodbyes(PTR).get(0));

    assertEquals(DEPARTURE, saidWithin(1100));
    assertEquals(0, gateway.status().gauges().get("bytes"));
  }

  @Test
  void aHostStaysWhileOneOfItsServicesDoes() {
    String[] second = {SRV.replace("L.", "M."), TXT.replace("L.", "M."), PTR.replace("L.", "M.")};
    startLaser();
    Claim other = laser.publish(second);
    skip(10_000);
    other.cancel();

    assertEquals(goodbyes(second), saidWithin(5000));
  }

  @Test
  void aDeviceThatDiesGetsNoGoodbyeAndIsNoLongerAnsweredFor() {
    startLaser();
    skip(5000);
    keepAsking(RESOLVE, 90_000, HOUR);
    assertTrue(saidWithin(20 * MINUTE).containsAll(lent(SRV, ADDRESS)));
    laser.node.powered = false;
    assertTrue(saidWithin(120_000).stream().noneMatch(DEPARTURE::contains));
    skip(0);
    assertEquals(List.of(), saidWithin(HOUR));
  }

  @Test
  void aNewBrowserIsNotOfferedADeadDevice() {
    startLaser();
    skip(10 * MINUTE);
    laser.node.powered = false;
    keepAsking(BROWSE, 30_000, HOUR);
    assertEquals(List.of(), saidWithin(HOUR));
  }

  @Test
  void aLackOfBudgetEndsNoService() {
    startLaser();
    skip(10 * MINUTE);
    gateway.nodes.get(iot).budgetWaitMillis = HOUR;
    guest.ask(CLIENT, BROWSE);
    assertEquals(List.of(), saidWithin(5 * MINUTE));
    iot.ask(CLIENT, BROWSE);
    assertEquals(lent(PTR, SRV, TXT, ADDRESS, DENIAL), saidWithin(1000));
  }

  @Test
  void bothLinksAreHeardForAsLongAsSomethingIsShared() {
    clock.advance(HOUR);
    assertEquals(List.of(false, true, true), subnets.stream().map(this::isHeard).toList());
    gateway.apply();
    clock.advance(HOUR);
    assertEquals(List.of(false, false, false), subnets.stream().map(this::isHeard).toList());
  }

  @Test
  void aRuleThatGoesSendsGoodbyesAtOnce() {
    startLaser();
    skip(5000);
    gateway.apply();

    assertEquals(DEPARTURE, saidWithin(0));
  }

  @Test
  void aRuleThatNarrowsSendsGoodbyesForWhatItHides() {
    String[] second = {SRV.replace("L.", "M."), TXT.replace("L.", "M."), PTR.replace("L.", "M.")};
    startLaser();
    laser.publish(second);
    skip(5000);
    Share all = share("iot", "guest");
    gateway.apply(new Share("l", "iot", all.to(), List.of(), List.of("l*")));

    assertEquals(goodbyes(second), saidWithin(MINUTE));
  }

  @Test
  void aNewRuleReachesABrowserThatAskedAnHourAgo() {
    gateway.apply();
    laserHasLongBeenOn();
    guest.ask(CLIENT, BROWSE);
    skip(HOUR);
    gateway.apply(share("iot", "guest"));

    assertEquals(ARRIVAL, saidWithin(1000));
  }

  @Test
  void aSourceThatGoesSendsGoodbyesOnlyWhenItsRuleDoes() {
    startLaser();
    skip(5000);
    gateway.sharing.remove(gateway.nodes.get(iot).engine.querier());
    assertEquals(List.of(), saidWithin(10 * MINUTE));
    gateway.apply();
    assertEquals(DEPARTURE, saidWithin(0));
  }

  @Test
  void aSuccessorTakesOverWithoutAGoodbye() {
    startLaser();
    skip(5000);
    gateway.sharing.close();
    gateway.startSharing();
    assertEquals(ARRIVAL, saidWithin(MINUTE));
  }

  @Test
  void neitherAnOutageNorAStopSaysAnything() {
    startLaser();
    skip(5000);
    laser.node.powered = false;
    VirtualSubnet.Node port = gateway.nodes.get(iot);
    port.link.become(port.up(1));
    assertEquals(List.of(), saidWithin(MINUTE));
    gateway.stop();
    assertEquals(List.of(), saidWithin(MINUTE));
  }

  @Test
  void whileMemoryIsShortARouteStopsGrowingAndKeepsWhatItHas() {
    startLaser();
    skip(5000);
    clock.setMemoryShort(true);
    for (int i = 0; i < 200; i++) {
      iot.say(66, "x" + i + "._ipp._tcp.local. 120 SRV 0 0 1 laser.local.");
    }
    skip(MINUTE);
    guest.ask(CLIENT, BROWSE);

    assertEquals(lent(PTR, SRV, TXT, ADDRESS, DENIAL), saidWithin(1000));
    assertTrue(gateway.status().counters().get("refused_services") > 0);
  }

  @Test
  void closingLeavesNoTimer() {
    startLaser();
    clock.advance(1200);
    guest.ask(CLIENT, BROWSE);
    guest.ask(CLIENT, "other.local A");
    clock.advance(5);
    gateway.sharing.close();
    gateway.nodes.values().forEach(node -> node.engine.close());
    laser.node.engine.close();
    clock.advance(1);

    assertEquals(0, clock.pendingTimers());
  }

  private boolean isHeard(VirtualSubnet subnet) {
    return gateway.nodes.get(subnet).link.trafficNeeded();
  }
}
