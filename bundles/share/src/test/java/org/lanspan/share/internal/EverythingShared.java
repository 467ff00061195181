package org.lanspan.share.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lanspan.share.internal.ScriptedDevice.Model;
import org.lanspan.share.internal.ScriptedDevice.Quirk;

/** Scripted devices on iot, all of which is shared with scripted clients on guest. */
abstract class EverythingShared extends ShareFixture {
  static final String PRINTERS = "_ipp._tcp";

  private int devices = 40;
  private int clients = 100;

  EverythingShared() {
    gateway.apply(share("iot", "guest"));
    skip(ROUND);
  }

  /** It has started and announced itself. */
  ScriptedDevice device(Model model, VirtualSubnet link) {
    ScriptedDevice device = new ScriptedDevice(clock, model, devices++, link).start();
    skip(5000);
    return device;
  }

  ScriptedDevice printer(String label) {
    return device(Model.printer(label, Quirk.NONE), iot);
  }

  List<ScriptedDevice> printers(int count) {
    return IntStream.range(0, count).mapToObj(i -> printer("p" + i)).toList();
  }

  OpenBrowser browser(VirtualSubnet link) {
    return new OpenBrowser(clock, link, clients++, PRINTERS);
  }

  /** One on guest whose next query is more than half an hour away. */
  OpenBrowser backedOffBrowser() {
    OpenBrowser browser = browser(guest);
    skip(35 * MINUTE);
    return browser;
  }

  CachelessClient cachelessClient() {
    return CachelessClient.listening(clock, guest, clients++, PRINTERS);
  }

  CachelessClient oneShot() {
    return CachelessClient.oneShot(clock, guest, clients++, PRINTERS);
  }

  /** The records that a plain resolver is sent within two seconds. */
  List<String> lookUp(String question) {
    List<String> records = new ArrayList<>();
    guest.askAsPlainResolver(clients++, question, reply -> records.addAll(reply.records()));
    clock.advance(2000);
    return records;
  }

  static ServiceFact listed(ScriptedDevice device) {
    return new ServiceFact.Listed(device.model.instance());
  }

  static void assertNeverRemoved(OpenBrowser browser, ScriptedDevice device) {
    assertThat(browser.history.spans(listed(device)))
        .as(device.model.label())
        .singleElement()
        .returns(Long.MAX_VALUE, FactHistory.Span::end);
  }
}
