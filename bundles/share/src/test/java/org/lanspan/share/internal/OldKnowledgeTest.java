package org.lanspan.share.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.status.StatusItem;
import org.lanspan.share.internal.ScriptedDevice.Model;
import org.lanspan.share.internal.ScriptedDevice.Quirk;

/** Old knowledge is checked when it is wanted, and a name belongs to whoever answers now. */
class OldKnowledgeTest extends EverythingShared {
  @ParameterizedTest
  @CsvSource({"guest, iot", "lan, iot", "iot, lan", "iot, guest"})
  void aDeviceThatMovesHasItsNewAddressWithinFiveSeconds(String from, String to) {
    gateway.apply(share("iot", "guest"), share("lan", "guest"), share("guest", "iot"));
    ScriptedDevice printer = device(Model.printer("p", Quirk.NONE), link(from));
    OpenBrowser browser = browser(guest);
    skip(20_000);
    ServiceFact before = printer.resolved();
    printer.plugInto(link(to), link(to).address(40));
    printer.start();
    clock.advance(5000);
    assertTrue(browser.knows(printer.resolved()));
    assertFalse(browser.knows(before));

    clock.advance(10 * MINUTE);
    assertEquals(0, printer.renames);
    assertNeverRemoved(browser, printer);
    assertThat(StatusItem.problemsOf(gateway.sharing.status())).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 150, 300, 450, 600, 750, 900})
  void aClientThatKeepsAskingDoesNotDelayAMove(int firstAfterMillis) {
    gateway.apply(share("iot", "guest"), share("guest", "iot"));
    ScriptedDevice printer = device(Model.printer("p", Quirk.NONE), guest);
    skip(20_000);
    guest.ask(CLIENT, "p.local A");
    skip(100);
    printer.plugInto(iot, iot.address(40));
    printer.start();
    List<String> said = new ArrayList<>(saidWithin(firstAfterMillis));
    for (int left = 5000 - firstAfterMillis; left > 0; left -= 1010) {
      guest.ask(CLIENT, "p.local A");
      said.addAll(saidWithin(Math.min(left, 1010)));
    }
    assertThat(said).containsAll(lent("p.local. 120 A 10.0.2.40"));
  }

  @Test
  void ofTwoSourcesThatBothAnswerTheFirstKeepsTheName() {
    gateway.apply(share("iot", "guest"), share("lan", "guest"));
    ScriptedDevice first = printer("p");
    ScriptedDevice second = device(Model.printer("p", Quirk.NONE), lan);
    OpenBrowser browser = browser(guest);
    clock.advance(3 * HOUR);
    assertThat(browser.history.ever()).contains(first.resolved()).doesNotContain(second.resolved());
    assertNeverRemoved(browser, first);
  }

  @Test
  void whenAReflectorStopsNobodyLosesADeviceAndNewBrowsersFindEverything() {
    reflector.reflect(iot, guest);
    reflector.reflect(guest, iot);
    List<ScriptedDevice> all = printers(5);
    OpenBrowser open = browser(guest);
    assertEquals(List.of(), saidWithin(MINUTE));

    reflector.running = false;
    CachelessClient next = cachelessClient();
    clock.advance(1000);
    assertThat(next.toldBetween(0, clock.now()))
        .containsAll(all.stream().map(ScriptedDevice::resolved).toList());
    clock.advance(3 * HOUR);
    all.forEach(device -> assertThat(open.history.spans(device.resolved())).hasSize(1));
    all.forEach(device -> assertNeverRemoved(open, device));
  }

  @Test
  void whenAReflectorHasStoppedTheFirstBrowseOfASubtypeIsAnswered() {
    reflector.reflect(iot, guest);
    iot.say(LASER, PTR, SRV, TXT, ADDRESS);
    skip(30_000);
    reflector.running = false;

    String subtype = "_universal._sub." + PTR;
    guest.ask(CLIENT, "_universal._sub." + BROWSE);
    clock.advance(50);
    iot.say(LASER, subtype, SRV, TXT, ADDRESS);
    assertThat(saidWithin(1000)).containsAll(lent(subtype, SRV, TXT, ADDRESS));
  }

  @Test
  void anUnpluggedDeviceWithLongTtlsIsOfferedForTwoMinutesAndThenIsNoKnownAnswer() {
    ScriptedDevice mac = device(new Model("mac", PRINTERS, Quirk.NONE, 4500, 4500), iot);
    mac.switchOff();
    keepAsking(BROWSE, 10_000, HOUR);
    assertThat(saidWithin(120_000)).isNotEmpty();
    skip(0);
    assertEquals(List.of(), lookUp("mac.local A"));
    assertEquals(List.of(), saidWithin(HOUR));
    assertThat(iot.from(GATEWAY)).isNotEmpty().allMatch(it -> it.packet().answers().isEmpty());
  }

  @Test
  void aDeadDeviceCostsItsNeighboursFewAnswers() {
    ScriptedDevice dead = printer("dead");
    printer("alive");
    dead.switchOff();
    skip(5 * MINUTE);
    for (long at = 0; at < 9 * MINUTE; at += 20_000) {
      clock.after(
          at, () -> guest.ask(CLIENT, BROWSE, "_ipp._tcp.local. 4500 PTR alive._ipp._tcp.local."));
    }
    clock.advance(9 * MINUTE);
    assertThat(iot.from(41)).hasSize(1);
  }

  private VirtualSubnet link(String name) {
    return subnets.stream().filter(it -> it.name.equals(name)).findFirst().orElseThrow();
  }
}
