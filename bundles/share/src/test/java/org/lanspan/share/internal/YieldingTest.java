package org.lanspan.share.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Holding;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Section;

/** A device on the link that is shared to always keeps its name. */
class YieldingTest extends ShareFixture {
  private static final String RIVAL_HOST = "laser.local. 120 A 10.0.3.30";
  private static final String RIVAL_SERVICE = "L._ipp._tcp.local. 120 SRV 0 0 631 other.local.";

  private final ProbingDevice local = new ProbingDevice(guest, 30);

  @Test
  void aHolderThatWasNeverHeardIsFoundBeforeItsNameIsUsed() {
    local.publish(RIVAL_HOST);
    skip(HOUR);
    startLaser();

    assertTrue(saidWithin(MINUTE).stream().allMatch(line -> line.contains(" 0 PTR ")));
    assertEquals(0, local.node.engine.status().build().counters().get("name_conflicts"));
    assertEquals(
        List.of("laser.local is not shared: that name is in use on link guest"),
        gateway.status().problems());
  }

  @Test
  void noNameIsUsedUntilTheLinkCouldBeAsked() {
    gateway.nodes.get(guest).budgetWaitMillis = HOUR;
    startLaser();
    clock.advance(5000);
    guest.ask(CLIENT, BROWSE);
    assertEquals(List.of(), saidWithin(MINUTE));
  }

  @Test
  void aDeviceThatProbesForALentHostNameWinsAndTheServiceLeaves() {
    startLaser();
    skip(5000);
    local.publish(RIVAL_HOST);
    clock.advance(300);
    keepAsking(BROWSE, 200, 5000);
    keepAsking("laser.local A", 200, 5000);

    assertEquals(goodbyes(PTR, TYPE, SRV, TXT), saidWithin(MINUTE));
    assertEquals(List.of(), local.lostTo);
  }

  @Test
  void aDeviceThatProbesForALentInstanceWinsWithNoGoodbyeToItsPointer() {
    startLaser();
    skip(5000);
    local.publish(RIVAL_SERVICE, PTR);
    clock.advance(300);
    keepAsking(BROWSE, 200, 5000);

    assertEquals(List.of(), saidWithin(MINUTE));
    assertEquals(List.of(), local.lostTo);
  }

  @Test
  void aProbeWithOnlyThePointerIsAClaim() {
    startLaser();
    skip(5000);
    PacketBuilder probe = VirtualSubnet.query(BROWSE);
    probe.add(Section.AUTHORITY, ZoneText.record(PTR), 4500, false);
    guest.send(30, probe.toBytes());
    guest.ask(CLIENT, RESOLVE);

    assertEquals(List.of(), saidWithin(MINUTE));
  }

  @ParameterizedTest
  @ValueSource(ints = {-3000, -800, -100, 0, 100, 400, 700, 1000, 5000})
  void aHostOnBothLinksKeepsItsNamesWhicheverLegComesFirst(int guestLegLaterBy) {
    clock.after(3000, this::startLaser);
    clock.after(
        3000 + guestLegLaterBy,
        () -> {
          local.publish(RIVAL_HOST);
          local.publish(SRV, TXT, PTR);
        });
    skip(20_000);
    keepAsking(BROWSE, 100_000, HOUR);

    assertEquals(List.of(), saidWithin(HOUR));
    assertEquals(List.of(), local.lostTo);
    assertEquals(List.of(), gateway.status().problems());
  }

  @Test
  void aHostOnBothLinksThatWasMissedAtFirstGetsNoGoodbye() {
    local.publish(RIVAL_HOST);
    local.publish(SRV, TXT, PTR);
    skip(HOUR);
    gateway.nodes.get(guest).forwarding = false;
    startLaser();
    skip(10_000);
    gateway.nodes.get(guest).forwarding = true;
    guest.say(30, RIVAL_HOST);
    assertEquals(List.of(), saidWithin(MINUTE));
    assertEquals(List.of(), gateway.status().problems());
  }

  @Test
  void aHostOnBothLinksThatMissesOneQueryIsNoProblem() {
    local.publish(RIVAL_HOST);
    local.publish(SRV, TXT, PTR);
    startLaser();
    skip(20_000);
    local.node.powered = false;
    guest.ask(CLIENT, BROWSE);
    clock.after(900, () -> local.node.powered = true);
    assertEquals(List.of(), saidWithin(MINUTE));
    assertEquals(List.of(), gateway.status().problems());
  }

  @Test
  void theNameIsLentAgainOnceItsHolderHasSaidGoodbye() {
    Claim rival = local.publish(RIVAL_HOST);
    startLaser();
    skip(10_000);
    rival.cancel();

    assertEquals(lent(PTR, TYPE, SRV, TXT, ADDRESS, DENIAL), saidWithin(5000));
  }

  @Test
  void theNameIsLentAgainOnDemandOnceItsHolderHasDied() {
    local.publish(RIVAL_HOST);
    startLaser();
    skip(10 * MINUTE);
    local.node.powered = false;
    guest.ask(CLIENT, BROWSE);

    assertTrue(saidWithin(2000).containsAll(lent(PTR, SRV, ADDRESS)));
  }

  @Test
  void aDeadHoldersCachedRecordsDoNotKeepTheName() {
    local.publish(RIVAL_SERVICE.replace("120", "3600"), TXT);
    clock.advance(5000);
    startLaser();
    skip(3 * MINUTE);
    guest.ask(CLIENT, BROWSE, PTR);
    assertEquals(List.of(), saidWithin(3 * MINUTE));
    local.node.powered = false;
    guest.ask(CLIENT, BROWSE);

    assertTrue(saidWithin(2000).containsAll(lent(PTR, SRV, TXT)));
  }

  @Test
  void aRegistrationThatIsAdvertisedThereWins() {
    startLaser();
    skip(5000);
    Holding holding = ProbingDevice.holding(RIVAL_HOST);
    gateway.nodes.get(guest).engine.responder().claim(holding, local).publish(holding);
    skip(5000);
    guest.ask(CLIENT, "laser.local A");

    assertEquals(List.of(RIVAL_HOST, DENIAL), saidWithin(1000));
  }

  @Test
  void ofTwoSourcesWithOneNameTheFirstIsShownUntilItLeaves() {
    gateway.apply(share("iot", "guest", "_ipp._tcp"), share("lan", "guest", "_ipp._tcp"));
    Claim first = startLaser();
    skip(5000);
    String[] service = {SRV.replace("L.", "M."), TXT.replace("L.", "M."), PTR.replace("L.", "M.")};
    ProbingDevice second = new ProbingDevice(lan, 20);
    second.publish("laser.local. 120 A 10.0.1.20");
    second.publish(service);
    assertEquals(List.of(), saidWithin(10_000));
    first.cancel();

    assertTrue(saidWithin(5000).containsAll(lent("laser.local. 120 A 10.0.1.20", service[2])));
  }

  @Test
  void aLinkThatWasAwayIsAskedAgainBeforeAnythingIsSaid() {
    startLaser();
    skip(5000);
    VirtualSubnet.Node port = gateway.nodes.get(guest);
    port.link.become(new LinkState.Down("unplugged"));
    local.publish(RIVAL_HOST);
    skip(5000);
    port.link.become(port.up(1));

    assertTrue(saidWithin(MINUTE).stream().noneMatch(line -> line.startsWith("laser.local.")));
    assertEquals(0, local.node.engine.status().build().counters().get("name_conflicts"));
  }

  @Test
  void unusableAddressesAreLeftOutAndAHostWithNoOtherIsNotShown() {
    laser.publish(ADDRESS, "laser.local. 120 A 169.254.1.1", "laser.local. 120 AAAA fe80::20");
    laser.publish(SRV, TXT, PTR);
    laser.publish("near.local. 120 AAAA fe80::21");
    laser.publish("N._ipp._tcp.local. 120 SRV 0 0 1 near.local.", PTR.replace("L.", "N."));
    clock.advance(5000);
    guest.ask(CLIENT, BROWSE);

    assertEquals(lent(PTR, TYPE, SRV, TXT, ADDRESS, DENIAL), saidWithin(MINUTE));
  }
}
