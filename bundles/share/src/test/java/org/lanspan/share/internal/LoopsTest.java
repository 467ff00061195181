package org.lanspan.share.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.policy.Share;

/** Other gateways and reflectors on the same links. */
class LoopsTest extends ShareFixture {
  private static final int SECOND = 2;
  private static final Share[] BOTH_WAYS = {share("iot", "guest"), share("guest", "iot")};

  /** No subnet gives such a device away, as with one behind a Thread border router. */
  private static final String FAR_ADDRESS = "laser.local. 120 A 172.16.0.20";

  @Test
  void nothingGoesBackOrOnward() {
    gateway.apply(share("iot", "guest"), share("guest", "iot"), share("guest", "lan"));
    startFarLaser(4500);
    clock.advance(5000);
    subnets.forEach(subnet -> subnet.ask(CLIENT, BROWSE));

    assertTrue(saidWithin(MINUTE).containsAll(lent(PTR, FAR_ADDRESS)));
    assertEquals(List.of(), iot.said(GATEWAY));
    assertEquals(List.of(), lan.said(GATEWAY));
  }

  @Test
  void aSecondGatewayDoesNotPassOnWhatTheFirstHasLent() {
    Gateway second = gateway(SECOND);
    second.apply(share("guest", "lan"));
    startFarLaser(4500);
    clock.advance(5000);
    lan.ask(CLIENT, BROWSE);
    clock.advance(MINUTE);

    assertEquals(List.of(), lan.from(SECOND));
    assertEquals(List.of(), second.nodes.get(guest).engine.querier().all());
  }

  @Test
  void whatAReflectorBringsFromAnotherOfOurLinksIsNotPassedOn() {
    reflector.reflect(lan, iot);
    ProbingDevice office = new ProbingDevice(lan, 20);
    office.publish("laser.local. 120 A 10.0.1.20");
    office.publish(SRV, TXT, PTR);
    clock.advance(5000);
    guest.ask(CLIENT, BROWSE);

    assertEquals(List.of(), saidWithin(MINUTE));
  }

  @Test
  void oneOfTwoGatewaysAnswersAndCoversForTheOther() {
    gateway(SECOND);
    startLaser();
    skip(5000);
    guest.ask(CLIENT, BROWSE);
    clock.advance(5000);
    assertEquals(1, guest.from(GATEWAY).size() + guest.from(SECOND).size());
    skip(0);
    gateway.apply();
    clock.advance(999);

    assertEquals(lent(PTR, TYPE, SRV, TXT, ADDRESS, DENIAL), guest.said(SECOND));
  }

  @Test
  void twoGatewaysDoNotTakeBackEachOthersGoodbyes() {
    gateway(SECOND);
    Claim service = startLaser();
    skip(5000);
    service.cancel();

    assertEquals(goodbyes(PTR, TYPE, SRV, TXT, ADDRESS), saidWithin(MINUTE));
    assertEquals(guest.said(GATEWAY), guest.said(SECOND));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void trafficEndsWithTheLastClient(boolean byReflector) {
    addNeighbour(byReflector);
    startFarLaser(120);
    ProbingDevice other = new ProbingDevice(guest, 30);
    other.publish("other.local. 120 A 10.0.3.30");
    other.publish(
        "O._ipp._tcp.local. 120 SRV 0 0 1 other.local.",
        "_ipp._tcp.local. 120 PTR O._ipp._tcp.local.");
    keepAsking(BROWSE, 90_000, 10 * MINUTE);
    keepAsking(RESOLVE, 90_000, 10 * MINUTE);
    clock.advance(HOUR);
    assertTrue(guest.log.size() < 200, guest.log.size() + " packets");
    skip(0);
    clock.advance(5 * HOUR);

    subnets.forEach(subnet -> assertEquals(List.of(), subnet.log));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDeadDeviceIsNotKeptAlive(boolean byReflector) {
    addNeighbour(byReflector);
    startFarLaser(120);
    for (String question : List.of(BROWSE, RESOLVE, "laser.local A")) {
      keepAsking(question, 20_000, 3 * HOUR);
    }
    clock.advance(10 * MINUTE);
    assertTrue(guest.log.stream().anyMatch(it -> it.records().toString().contains("172.16.0.20")));
    laser.node.powered = false;
    skip(5 * MINUTE);
    clock.advance(2 * HOUR);

    assertTrue(
        subnets.stream().flatMap(it -> it.log.stream()).noneMatch(it -> it.packet().isResponse()));
  }

  @Test
  void aReflectorThatReplaysOurOwnWordsKeepsNothingAlive() {
    startFarLaser(120);
    skip(5000);
    laser.node.powered = false;
    // It has heard only us, and carries one way, so it never makes us go quiet.
    reflector.reflect(guest, iot);
    for (String question : List.of(BROWSE, RESOLVE, "laser.local A")) {
      keepAsking(question, 20_000, HOUR);
    }
    clock.advance(5 * MINUTE);
    assertTrue(iot.said(Reflector.HOST).containsAll(lent(FAR_ADDRESS)));
    skip(0);

    assertEquals(List.of(), saidWithin(HOUR));
  }

  @Test
  void besideAReflectorNothingIsSaidTwice() {
    addNeighbour(true);
    startLaser();
    clock.advance(5000);
    keepAsking(BROWSE, 200_000, HOUR);

    assertEquals(List.of(), saidWithin(HOUR));
    assertEquals(List.of(), laser.lostTo);
    assertEquals(List.of(), gateway.status().problems());
  }

  private void startFarLaser(int pointerTtl) {
    laser.publish(FAR_ADDRESS);
    laser.publish(SRV, TXT, PTR.replace("4500", "" + pointerTtl));
  }

  private void addNeighbour(boolean byReflector) {
    gateway.apply(BOTH_WAYS);
    if (byReflector) {
      reflector.reflect(iot, guest);
      reflector.reflect(guest, iot);
    } else {
      gateway(SECOND).apply(BOTH_WAYS);
    }
  }
}
