package org.lanspan.lab.cases;

import static org.lanspan.lab.cases.CaseNetwork.pause;
import static org.lanspan.lab.cases.FieldCase.forBoth;

import java.time.Duration;
import java.util.List;
import org.lanspan.lab.Program;
import org.lanspan.lab.programs.BrowserOutput;
import org.lanspan.lab.scripted.AnswerStyle;
import org.lanspan.lab.scripted.ScriptedClient;
import org.lanspan.lab.scripted.ScriptedResponder;
import org.lanspan.lab.scripted.ServiceRecords;

/** Field cases in which a device or link falls silent, and must not be withdrawn for it. */
final class SilenceCases {
  static final List<FieldCase> ALL =
      List.of(
          forBoth(
              "dozing",
              "Devices that are deaf 6 s in every 10 stay listed",
              site -> dozing(site, 0)),
          forBoth(
              "dozing-lossy",
              "The same, with 30% of packets lost each way",
              site -> dozing(site, 30)),
          forBoth(
              "gateway-down",
              "After a minute with no gateway, an open browser has the device within 10 s",
              SilenceCases::gatewayDown),
          forBoth(
              "arrival-unseen",
              "An open browser gets a device that came while the gateway was down",
              SilenceCases::arrivalUnseen),
          forBoth(
              "carrier-slow",
              "No device goes when the gateway's port loses carrier for 6 s and forwards 30 s later",
              site -> carrier(site, 30)),
          forBoth("carrier", "The same, when it forwards 4 s later", site -> carrier(site, 4)),
          forBoth(
              "deaf-browsed",
              "A device that is deaf for 4 s while its own link browses stays listed",
              SilenceCases::deafWhileBrowsed),
          forBoth(
              "deaf-resolved",
              "One that is deaf for 5 s while it is resolved stays listed, and resolves once it wakes",
              SilenceCases::deafWhileResolved));

  private SilenceCases() {}

  /** It outlasts the SRV records, while a phone browses on iot and a client resolves on lan. */
  private static void dozing(CaseNetwork site, int lossPercent) {
    List<ServiceRecords> printers = site.printers(10);
    List<ScriptedResponder> devices = printers.stream().map(site::serve).toList();
    site.start();
    BrowserOutput browser = site.openBrowser(printers);
    devices.subList(0, 5).forEach(ScriptedResponder::doze);
    String loss = "numgen random mod 100 < " + lossPercent;
    site.gateway.drop("iifname iot " + loss);
    site.devices(site.iot).host().drop(loss);
    ScriptedClient phone = site.client(site.iot);
    ScriptedClient client = site.client(site.lan);

    for (int round = 0; round < 15; round++) {
      phone.browse(CaseNetwork.TYPE);
      client.resolves(printers.get(round % 5), Duration.ofSeconds(4));
      Expect.noRemoval(7, browser);
    }
  }

  private static void gatewayDown(CaseNetwork site) {
    List<ServiceRecords> printers = site.printers(3);
    printers.forEach(site::serve);
    Program gateway = site.start();
    BrowserOutput browser = site.openBrowser(printers);

    gateway.stop();
    pause(60);
    site.start();

    Expect.listed(10, browser, printers);
    pause(20);
    Expect.listed(0, browser, printers);
  }

  private static void arrivalUnseen(CaseNetwork site) {
    List<ServiceRecords> printers = site.printers(2);
    site.serve(printers.get(0));
    Program gateway = site.start();
    BrowserOutput browser = site.openBrowser(printers.subList(0, 1));

    gateway.stop();
    site.serve(printers.get(1)).announceTwice();
    pause(3);
    site.start();

    Expect.listed(10, browser, printers);
  }

  private static void carrier(CaseNetwork site, int blockedSeconds) {
    List<ServiceRecords> printers = site.printers(10);
    printers.forEach(site::serve);
    site.start();
    BrowserOutput browser = site.openBrowser(printers);

    site.iot.disconnect(site.gateway);
    pause(6);
    site.iot.reconnect(site.gateway, Duration.ofSeconds(blockedSeconds));

    Expect.noRemoval(30, browser);
    Expect.that(site.client(site.lan).finds(printers), "a new browser lacks a device");
  }

  private static void deafWhileBrowsed(CaseNetwork site) {
    List<ServiceRecords> printers = site.printers(1);
    ScriptedResponder device = site.serve(printers.get(0));
    ScriptedClient phone = site.client(site.iot);
    site.start();
    BrowserOutput browser = site.openBrowser(printers);

    device.deafFor(Duration.ofSeconds(4));
    phone.browse(CaseNetwork.TYPE);

    Expect.noRemoval(25, browser);
    Expect.that(site.client(site.lan).finds(printers), "a new browser lacks it");
  }

  private static void deafWhileResolved(CaseNetwork site) {
    ServiceRecords printer = CaseNetwork.printer(site.iot, 1);
    String[] brief = CaseNetwork.withTtl(10, printer.srv(), printer.hostAddress());
    ScriptedResponder device =
        site.serve(
            site.iot,
            printer.address(),
            AnswerStyle.ORDINARY,
            printer.ptr(),
            printer.txt(),
            brief[0],
            brief[1]);
    ScriptedClient client = site.client(site.lan);
    site.start();
    BrowserOutput browser = site.openBrowser(List.of(printer));

    device.deafFor(Duration.ofSeconds(17));
    // By then no cache holds the SRV.
    pause(12);

    Expect.that(client.resolves(printer, Duration.ofSeconds(10)), "not resolved after it woke");
    Expect.noRemoval(15, browser);
  }
}
