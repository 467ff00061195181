package org.lanspan.lab.cases;

import static org.lanspan.lab.cases.CaseNetwork.pause;
import static org.lanspan.lab.cases.FieldCase.forBoth;

import java.time.Duration;
import java.util.List;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.BrowserOutput;
import org.lanspan.lab.scripted.AnswerStyle;
import org.lanspan.lab.scripted.ScriptedClient;
import org.lanspan.lab.scripted.ScriptedResponder;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Type;

/** Field cases in which a device's unsolicited announcements must reach other links. */
final class EventCases {
  private static final String SUBTYPE = "_universal._sub." + CaseNetwork.TYPE;

  static final List<FieldCase> ALL =
      List.of(
          forBoth(
              "wake",
              "A device that wakes and announces the same records is heard, within a rate limit",
              EventCases::wake),
          forBoth(
              "reboot",
              "After a goodbye, a client's SRV query and two announcements, it is listed again",
              EventCases::reboot),
          forBoth(
              "after-subtype",
              "A printer that arrives 0.8 s after a query for its subtype is announced under both names",
              site -> arrivalAfterQuery(site, SUBTYPE)),
          forBoth(
              "after-type",
              "The same after a query for its type",
              site -> arrivalAfterQuery(site, CaseNetwork.TYPE)),
          forBoth(
              "goodbye-unheard",
              "A goodbye while the clients' link is down reaches them when it returns",
              EventCases::goodbyeUnheard));

  private EventCases() {}

  private static void wake(CaseNetwork site) {
    ServiceRecords printer = CaseNetwork.printer(site.iot, 1);
    ScriptedResponder device = site.serve(printer);
    ScriptedClient hub = site.client(site.lan);
    site.start();
    Expect.that(hub.finds(List.of(printer)), "not found at first");
    CaseNetwork.awaitStartupTraffic();

    hub.forget();
    device.announceTwice();
    Expect.within(3, () -> hub.heardWhole(printer), "not heard");

    pause(3);
    hub.forget();
    for (int i = 0; i < 50; i++) {
      device.announce(Duration.ofMillis(100L * i));
    }
    pause(7);
    int repeats = hub.heard(printer.nameIn("local."), Type.SRV).size();
    // RFC 6762 §6 asks for a second between them; avahi keeps to half of that.
    Expect.that(repeats <= 12, repeats + " of 50 announcements in 5 s were repeated");
  }

  private static void reboot(CaseNetwork site) {
    ServiceRecords printer = CaseNetwork.printer(site.iot, 1);
    ScriptedResponder before = site.serve(printer);
    ScriptedClient client = site.client(site.lan);
    site.start();
    BrowserOutput browser = site.openBrowser(List.of(printer));

    before.unplug();
    before.sayGoodbye();
    Expect.within(5, () -> browser.present().isEmpty(), "not removed");
    client.ask(printer.nameIn("local."), Type.SRV);
    pause(1);
    site.serve(printer).announceTwice();

    Expect.listed(5, browser, List.of(printer));
    pause(5);
    Expect.listed(0, browser, List.of(printer));
  }

  private static void arrivalAfterQuery(CaseNetwork site, String asked) {
    ServiceRecords printer = CaseNetwork.printer(site.iot, 1);
    ScriptedClient client = site.client(site.lan);
    site.devices(site.iot);
    site.start();
    CaseNetwork.awaitStartupTraffic();

    client.ask(asked + ".local.", Type.PTR);
    Wait.pause(Duration.ofMillis(800));
    String subtype = SUBTYPE + ".local. 4500 PTR " + printer.nameIn("local.");
    site.serve(site.iot, printer.address(), AnswerStyle.ORDINARY, printer.listedRecords(subtype))
        .announceTwice();

    for (String name : List.of(CaseNetwork.TYPE, SUBTYPE)) {
      Expect.within(
          4,
          () -> client.heardInstances(name).contains(printer.instance()),
          "not announced as `" + name + "`");
    }
  }

  private static void goodbyeUnheard(CaseNetwork site) {
    List<ServiceRecords> printers = site.printers(2);
    List<ScriptedResponder> devices = printers.stream().map(site::serve).toList();
    site.start();
    BrowserOutput browser = site.openBrowser(printers);

    site.lan.disconnect(site.gateway);
    pause(3);
    devices.get(0).unplug();
    devices.get(0).sayGoodbye();
    pause(3);
    site.lan.reconnect(site.gateway, Duration.ZERO);

    Expect.within(10, () -> !browser.removals().isEmpty(), "not removed");
    pause(2);
    Expect.that(browser.removals().equals(List.of("unit-1")), "removed: " + browser.removals());
  }
}
