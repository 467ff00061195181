package org.lanspan.share.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a device announces unasked is announced. */
class EventsTest extends EverythingShared {
  @ParameterizedTest
  @ValueSource(longs = {20_000, 10 * MINUTE})
  void aNodeThatWakesAndSaysTheSameIsHeard(long sleptMillis) {
    ScriptedDevice node = printer("node");
    CachelessClient listener = cachelessClient();
    skip(sleptMillis);
    long wokeAt = clock.now();
    node.announce();
    clock.advance(10);
    assertThat(listener.toldBetween(wokeAt, clock.now())).contains(node.resolved());
  }

  @Test
  void anAnnouncementJustAfterAQueryThatListedItIsNoAnswer() {
    ScriptedDevice node = printer("node");
    iot.ask(CLIENT, BROWSE, "_ipp._tcp.local. 4500 PTR node._ipp._tcp.local.");
    skip(200);
    node.announce();
    assertThat(saidWithin(10)).contains("_ipp._tcp.local. 4501 PTR node._ipp._tcp.local.");
  }

  @Test
  void aDeviceThatAnnouncesWithoutEndIsRepeatedEveryTenSeconds() {
    ScriptedDevice node = printer("node");
    LongStream.range(0, 300).forEach(i -> clock.after(2000 * i, node::announce));
    clock.advance(10 * MINUTE);
    assertThat(guest.from(GATEWAY)).hasSizeBetween(60, 65);
  }

  @Test
  void whatADeviceTellsItsOwnLinkCrossesOnceInTwoMinutesAndOnlyWhileAClientCares() {
    printer("p");
    skip(2 * HOUR);
    LongStream.range(0, 120).forEach(i -> clock.after(10_000 * i, () -> iot.ask(CLIENT, BROWSE)));
    clock.advance(10 * MINUTE);
    assertThat(guest.from(GATEWAY))
        .as("its return from being forgotten")
        .hasSizeLessThanOrEqualTo(3);
    guest.ask(CLIENT, BROWSE);
    skip(1000);
    clock.advance(12 * MINUTE);
    assertThat(guest.from(GATEWAY)).hasSizeBetween(1, 6);
  }

  @Test
  void aDeviceThatRestartsAfterAGoodbyeIsListedAgain() {
    ScriptedDevice printer = printer("p");
    OpenBrowser browser = backedOffBrowser();
    printer.sayGoodbye();
    clock.advance(1100);
    guest.ask(CLIENT, "p._ipp._tcp.local SRV");
    clock.advance(1100);
    assertFalse(browser.knows(listed(printer)));
    printer.announce();
    clock.advance(100);
    assertTrue(browser.knows(printer.resolved()));
  }

  @ParameterizedTest
  @ValueSource(strings = {BROWSE, "_color._sub._ipp._tcp.local PTR"})
  void anArrivalJustAfterAQueryIsAnnouncedUnderEveryName(String question) {
    String subtype = "_color._sub._ipp._tcp.local. 4500 PTR L._ipp._tcp.local.";
    guest.ask(CLIENT, question);
    clock.advance(800);
    iot.say(LASER, PTR, subtype, SRV, TXT, ADDRESS);
    assertThat(saidWithin(1000)).containsAll(lent(PTR, subtype));
  }

  @ParameterizedTest
  @CsvSource({"500, 0", "10000, 0", "10000, 25000"})
  void aGoodbyeWhileTheClientsLinkIsDownReachesThemWhenItReturns(long saidAt, long blockedMillis) {
    ScriptedDevice printer = printer("p");
    OpenBrowser browser = backedOffBrowser();
    gateway.nodes.get(guest).loseCarrier(4000, 10 * MINUTE, 10 * MINUTE + blockedMillis);
    clock.after(saidAt, printer::sayGoodbye);
    clock.advance(10 * MINUTE + blockedMillis);
    assertTrue(browser.knows(listed(printer)));
    clock.advance(10_000);
    assertFalse(browser.knows(listed(printer)));
  }

  @Test
  void aGoodbyeThatWaitsIsDroppedIfTheDeviceHasComeToTheClientsLink() {
    ScriptedDevice printer = printer("p");
    gateway.nodes.get(guest).loseCarrier(0, MINUTE, MINUTE);
    printer.sayGoodbye();
    clock.advance(5000);
    printer.plugInto(guest, guest.address(40));
    printer.start();
    assertThat(saidWithin(2 * MINUTE)).isEmpty();
  }

  @Test
  void aTypeKeepsItsListingWhileAnotherOfItsServicesHasOnlyLapsed() {
    List<ScriptedDevice> two = printers(2);
    skip(10 * MINUTE);
    two.get(0).sayGoodbye();
    assertThat(saidWithin(5000)).isNotEmpty().noneMatch(line -> line.startsWith("_services"));
    two.get(1).sayGoodbye();
    assertThat(saidWithin(5000)).containsAll(goodbyes(TYPE));
  }

  @Test
  void anAddressThatGivesWayToALinkLocalOneGetsAGoodbye() {
    iot.say(LASER, PTR, SRV, TXT, ADDRESS);
    skip(5000);
    iot.say(LASER, "laser.local. 120 A 169.254.7.7");
    assertEquals(goodbyes(ADDRESS), saidWithin(5000));
  }
}
