package org.lanspan.advertise.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.mdns.Origin;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.Verdict;
import org.lanspan.common.service.CurrentService;
import org.lanspan.testkit.VirtualLink;

class AdvertiserTest extends AdvertiserFixture {
  private static final List<String> LAMP =
      List.of(
          "L._hap._udp.local. 120 SRV 0 0 80 lamp.local.",
          "L._hap._udp.local. 3600 TXT id=1",
          "_hap._udp.local. 3600 PTR L._hap._udp.local.",
          "_services._dns-sd._udp.local. 4500 PTR _hap._udp.local.",
          "_x._sub._hap._udp.local. 3600 PTR L._hap._udp.local.",
          ADDRESS);
  private static final List<String> GOODBYES =
      LAMP.stream().map(line -> line.replaceFirst(" \\d+ ", " 0 ")).toList();
  private static final List<String> SERVICE_GOODBYES = GOODBYES.subList(0, 5);

  @Test
  void aRegistrationIsAnnouncedInLocalOnTheChosenLinksOnly() {
    submit(lamp());
    assertEquals(LAMP, answersSent(lan, 5000));
    assertEquals(List.of(), iot.takeSent());
    assertEquals(2, status().gauges().get("advertised_names"));
  }

  @Test
  void theKeyChecksumIsTheSumOfItsWords() {
    assertEquals(
        Optional.of(new Origin(0x102, 0)), AdvertisedHost.of(lamp()).holdings().get(1).origin());
  }

  @Test
  void aHostWithOnlyLinkLocalAddressesIsNotAdvertised() {
    assertEquals(List.of(Verdict.ACCEPTED), submit(host("lamp", List.of(), service("L", "lamp"))));
    clock.advance(5000);
    assertEquals(List.of(), lan.takeSent());
  }

  @Test
  void aNewNameWaitsForItsProbes() {
    List<Verdict> verdicts = submit(lamp());
    clock.advance(749);
    assertEquals(List.of(), verdicts);
    clock.advance(251);
    assertEquals(List.of(Verdict.ACCEPTED), verdicts);
  }

  @Test
  void aRefreshIsAcceptedAtOnceAndSendsNothing() {
    establish(lamp());
    assertEquals(List.of(Verdict.ACCEPTED), submit(lamp()));
    clock.advance(5000);
    assertEquals(List.of(), lan.takeSent());
  }

  @Test
  void aNewAddressIsAnnouncedAlone() {
    establish(lamp());
    submit(host("lamp", List.of("10.0.0.6"), service("L", "lamp")));
    assertEquals(List.of("lamp.local. 120 A 10.0.0.6"), answersSent(lan, 5000));
  }

  @Test
  void aRemovedServiceGetsItsGoodbyes() {
    establish(lamp());
    submit(host("lamp", List.of("10.0.0.5")));
    assertEquals(SERVICE_GOODBYES, answersSent(lan, 5000));
  }

  @Test
  void aRemovedHostLeavesNothing() {
    establish(lamp());
    advertiser.removed(lamp().host());
    assertEquals(GOODBYES, answersSent(lan, 5000));
    assertEquals(0, claimedNames());
  }

  @Test
  void aHostNameThatADeviceHoldsIsVetoed() {
    List<Verdict> verdicts = submit(lamp());
    deviceHolds(RIVAL_HOST);
    assertEquals(List.of(new Verdict.Conflict(HOST_CONFLICT)), verdicts);
    assertEquals(List.of(), answersSent(lan, 600_000));
    assertEquals(0, claimedNames());
  }

  @Test
  void aVetoedServiceLeavesTheEarlierRegistrationAsItWas() {
    establish(host("lamp", List.of("10.0.0.5")));
    List<Verdict> verdicts = submit(host("lamp", List.of("10.0.0.6"), service("L", "lamp")));
    deviceHolds(RIVAL_SERVICE);
    assertEquals(
        List.of(new Verdict.Conflict("L._hap._udp.local is in use on link lan by 192.168.7.20")),
        verdicts);
    assertEquals(List.of(), answersSent(lan, 5000));
    assertEquals(1, claimedNames());
  }

  @Test
  void aConflictOnOneLinkIsAnnouncedOnNone() {
    advertiser.setLinkNames(List.of("lan", "iot"));
    submit(lamp());
    deviceHolds(RIVAL_HOST);
    assertEquals(List.of(), answersSent(iot, 5000));
  }

  @Test
  void aHostNameLostLaterTakesItsServicesAndVetoesTheNextUpdate() {
    establish(lamp());
    deviceHolds(RIVAL_HOST);
    assertEquals(SERVICE_GOODBYES, answersSent(lan, 5000));
    assertEquals(List.of(HOST_CONFLICT), status().problems());
    List<Verdict> verdicts = submit(lamp());
    deviceHolds(RIVAL_HOST);
    assertEquals(List.of(new Verdict.Conflict(HOST_CONFLICT)), verdicts);
    assertEquals(List.of(), answersSent(lan, 5000));
    assertEquals(List.of(HOST_CONFLICT), conflicts);
  }

  @Test
  void ofAHundredConflictsTenAreShownAndAnotherNameIsAdvertised() {
    for (int i = 0; i < 100; i++) {
      store(host("h" + i, List.of("10.0.0.5")));
    }
    clock.advance(300);
    for (int i = 0; i < 100; i++) {
      deviceSays(RIVAL_HOST.replace("lamp", "h" + i));
    }

    assertEquals(10, status().problems().size());
    assertEquals(100, status().gauges().get("names_in_conflict"));
    submit(lamp());
    assertEquals(LAMP, answersSent(lan, 10_000));
  }

  @Test
  void aLostNameIsTriedAgainAtGrowingIntervals() {
    establish(lamp());
    deviceHolds(RIVAL_HOST);
    clock.advance(AdvertisedName.FIRST_RETRY_MILLIS);
    deviceHolds(RIVAL_HOST);
    lan.takeSent();
    assertEquals(List.of(), answersSent(lan, 2 * AdvertisedName.FIRST_RETRY_MILLIS));
    assertEquals(LAMP, answersSent(lan, 5000));
    assertEquals(List.of(), status().problems());
  }

  @Test
  void aLostServiceDoesNotBlockTheUpdateThatRenamesIt() {
    Registration first = lamp();
    establish(first);
    deviceHolds(RIVAL_SERVICE);
    List<Verdict> verdicts =
        submit(host("lamp", List.of("10.0.0.5"), first.services().get(0), service("M", "lamp")));
    deviceHolds(RIVAL_SERVICE);
    clock.advance(1000);
    assertEquals(List.of(Verdict.ACCEPTED), verdicts);
  }

  @Test
  void aServiceMovesBetweenADevicesHostsWithoutAGoodbye() {
    establish(lamp());
    establish(host("light", List.of("10.0.0.5"), service("L", "light")));
    advertiser.removed(lamp().host());
    assertEquals(List.of("lamp.local. 0 A 10.0.0.5"), answersSent(lan, 5000));
  }

  @Test
  void anExpiryDuringAReviewDoesNotEndIt() {
    Registration first = host("lamp", List.of("10.0.0.5"));
    establish(first);
    List<Verdict> verdicts = submit(lamp());
    store(first);
    clock.advance(1000);
    assertEquals(List.of(Verdict.ACCEPTED), verdicts);
  }

  @Test
  void aDeviceThatMovesAwayAndBackIsNeverInConflict() {
    establish(lamp());
    Advertiser other = new Advertiser(clock);
    other.addResponder(engine(lan, "lan").responder());
    other.setLinkNames(List.of("lan"));
    other.changed(host("lamp", List.of("10.0.0.6"), service("L", "lamp")));
    List<String> said = answersSent(lan, 600_000);
    assertTrue(said.contains("lamp.local. 120 A 10.0.0.6"));
    assertTrue(said.stream().noneMatch(line -> line.equals(ADDRESS) || GOODBYES.contains(line)));
    assertEquals(2, status().gauges().get("superseded_names"));

    submit(lamp());
    assertEquals(LAMP, answersSent(lan, 5000));
    assertEquals(2, other.status().get(0).gauges().get("superseded_names"));
    assertEquals(List.of(), conflicts);
  }

  @Test
  void aLinkThatIsDownDelaysNoUpdateAndCatchesUp() {
    lan.become(new LinkState.Down("unplugged"));
    assertEquals(List.of(Verdict.ACCEPTED), submit(lamp()));
    clock.advance(5000);
    lan.become(VirtualLink.up(1, "192.168.7.0/24"));
    assertEquals(LAMP, answersSent(lan, 5000));
  }

  @Test
  void aChangeOfLinksMovesTheRegistrations() {
    establish(lamp());
    advertiser.setLinkNames(List.of("iot", "attic"));
    assertEquals(GOODBYES, answersSent(lan, 5000));
    assertEquals(LAMP, answersSent(iot, 0));
    assertTrue(advertiser.status().get(1).problems().get(0).startsWith("no link has this name"));
  }

  @Test
  void aResponderThatIsReplacedDuringAReviewBlocksNothing() {
    List<Verdict> verdicts = submit(lamp());
    advertiser.addResponder(engine(lan, "lan").responder());
    advertiser.removeResponder(lanEngine.responder());
    assertEquals(List.of(Verdict.ACCEPTED), verdicts);
    assertEquals(LAMP, answersSent(lan, 5000));
    assertEquals(0, claimedNames());
  }

  @Test
  void aRegistrarThatIsReplacedCausesNoPacket() {
    establish(lamp());
    attachment.cancel();
    clock.advance(CurrentService.REGISTRAR_SUCCESSOR_MILLIS - 1);
    advertiser.attach(this);
    clock.advance(60_000);
    assertEquals(List.of(), lan.takeSent());
  }

  @Test
  void aRegistrarThatStaysAwayEndsTheAdvertising() {
    establish(lamp());
    attachment.cancel();
    assertEquals(GOODBYES, answersSent(lan, CurrentService.REGISTRAR_SUCCESSOR_MILLIS));
  }

  @Test
  void closingLeavesNoTimer() {
    establish(lamp());
    deviceHolds(RIVAL_SERVICE);
    advertiser.close();
    attachment.cancel();
    lanEngine.close();
    assertEquals(0, clock.pendingTimers());
  }
}
