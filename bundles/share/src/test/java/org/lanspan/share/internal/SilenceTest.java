package org.lanspan.share.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.share.internal.ScriptedDevice.Model;
import org.lanspan.share.internal.ScriptedDevice.Quirk;

/** Only the device or the operator withdraws. */
class SilenceTest extends EverythingShared {
  @Test
  void aDeviceThatIsDeafWhileItsOwnLinkBrowsesStaysListed() {
    ScriptedDevice printer = printer("p");
    OpenBrowser browser = backedOffBrowser();
    printer.beDeafFor(4000);
    LongStream.of(0, 1000, 3000).forEach(at -> clock.after(at, () -> iot.ask(CLIENT, BROWSE)));
    clock.advance(2 * HOUR);
    assertNeverRemoved(browser, printer);
  }

  @Test
  void aDeviceThatIsDeafWhileAClientResolvesItResolvesOnceItWakes() {
    ScriptedDevice printer = printer("q");
    skip(10 * MINUTE);
    printer.beDeafFor(5000);
    guest.ask(CLIENT, "q._ipp._tcp.local SRV");
    assertEquals(List.of(), saidWithin(6999));
    assertThat(saidWithin(200))
        .contains("q._ipp._tcp.local. 121 SRV 0 0 631 q.local.", "q.local. 121 A 10.0.2.40");
    assertThat(saidWithin(HOUR)).noneMatch(line -> line.contains(". 0 "));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.3})
  void devicesThatDozeAreNeverRemoved(double loss) {
    List<ScriptedDevice> all =
        IntStream.range(0, 10)
            .mapToObj(
                i -> device(Model.printer("p" + i, i % 2 == 0 ? Quirk.DOZES : Quirk.NONE), iot))
            .toList();
    iot.lose(loss, 1);
    OpenBrowser browser = browser(guest);
    browser(iot);
    clock.advance(5 * HOUR);
    all.forEach(device -> assertNeverRemoved(browser, device));
  }

  @ParameterizedTest
  @ValueSource(longs = {4000, 17_000, 30_000})
  void aLossOfCarrierRemovesNothingAndWhatCameMeanwhileIsLearnt(long forwardsAfter) {
    List<ScriptedDevice> all = printers(10);
    OpenBrowser browser = backedOffBrowser();
    gateway.nodes.get(iot).loseCarrier(2000, 6000, 6000 + forwardsAfter);
    ScriptedDevice late = printer("late");
    clock.advance(1000 + forwardsAfter + 10_000);
    assertTrue(browser.knows(late.resolved()));
    clock.advance(200_000);
    all.forEach(device -> assertNeverRemoved(browser, device));
  }

  @Test
  void aGatewayThatIsDownForAMinuteRemovesNothingAndMendsWhatChanged() {
    ScriptedDevice printer = printer("p");
    OpenBrowser browser = backedOffBrowser();
    gateway.stop();
    printer.setText("v=1");
    clock.advance(MINUTE);
    gateway.start();
    clock.advance(2000);
    assertTrue(browser.knows(printer.resolved()));
    assertNeverRemoved(browser, printer);
  }

  @Test
  void ourQueriesOnTheClientsLinkDoNotMakeThemFlushWhatWeLendThere() {
    gateway.apply(share("iot", "guest"), share("guest", "iot"));
    ScriptedDevice printer = printer("p");
    OpenBrowser browser = backedOffBrowser();
    printer.switchOff();
    for (int phone = 0; phone < 10; phone++) {
      browser(iot);
      iot.ask(CLIENT, "p._ipp._tcp.local TXT");
      clock.advance(70_000);
    }
    assertThat(guest.asked(GATEWAY)).filteredOn(BROWSE::equals).hasSizeGreaterThan(20);
    assertNeverRemoved(browser, printer);
  }

  @Test
  void anEvictionFromTheCacheIsNoGoodbye() {
    ScriptedDevice printer = printer("p");
    OpenBrowser browser = backedOffBrowser();
    gateway.nodes.get(iot).engine.setCacheKb(0);
    gateway.nodes.get(iot).engine.setCacheKb(2048);
    clock.advance(2 * HOUR);
    assertNeverRemoved(browser, printer);
  }

  @Test
  void afterTheRoundAtAStartAnIdleNetworkIsSilent() {
    printers(3);
    gateway.stop();
    gateway.start();
    skip(10_000);
    clock.advance(5 * HOUR);
    subnets.forEach(subnet -> assertEquals(List.of(), subnet.log));
  }
}
