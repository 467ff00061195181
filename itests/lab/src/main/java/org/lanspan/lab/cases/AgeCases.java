package org.lanspan.lab.cases;

import static org.lanspan.lab.cases.FieldCase.forBoth;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Host;
import org.lanspan.lab.Link;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.BrowserOutput;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.AnswerStyle;
import org.lanspan.lab.scripted.ScriptedClient;
import org.lanspan.lab.scripted.ScriptedResponder;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Type;

/** Field cases in which a record that was heard once has become stale. */
final class AgeCases {
  static final List<FieldCase> ALL =
      List.of(
          forBoth(
              "dead-long-ttl",
              "No client is offered an unplugged device after 150 s, though all its TTLs are 4500",
              AgeCases::deadWithLongTtl),
          forBoth(
              "dead",
              "A new browser is not offered a device that was unplugged 125 s ago",
              AgeCases::dead),
          forBoth(
              "move-from-clients",
              "A device that moves from `lan` to `iot` has its new address within 5 s, and keeps its name",
              site -> move(site, site.lan)),
          forBoth(
              "move-between-sources",
              "The same between two shared links",
              site -> move(site, site.guest)));

  private AgeCases() {}

  private static void deadWithLongTtl(CaseNetwork site) {
    List<ServiceRecords> printers = site.printers(2);
    List<ScriptedResponder> devices =
        printers.stream()
            .map(
                it ->
                    site.serve(
                        site.iot,
                        it.address(),
                        AnswerStyle.ORDINARY,
                        CaseNetwork.withTtl(4500, it.listedRecords())))
            .toList();
    ScriptedClient client = site.client(site.lan);
    Dig dig = site.dig(site.lan);
    site.start();
    Expect.listed(40, site.browser(), printers);

    devices.get(0).unplug();
    long end = System.nanoTime() + Duration.ofSeconds(150).toNanos();
    while (end - System.nanoTime() > 0) {
      if (site.hasLanspan()) {
        polled(dig);
      }
      CaseNetwork.pause(2);
    }

    if (site.hasLanspan()) {
      expectOnlyTheLiveOne(polled(dig), "a poller");
    }
    expectOnlyTheLiveOne(client.browse(CaseNetwork.TYPE), "a new browser");
    Expect.that(client.lookUp("unit-1.local.", Type.A).isEmpty(), "its address is still given");
  }

  private static void dead(CaseNetwork site) {
    List<ServiceRecords> printers = site.printers(2);
    List<ScriptedResponder> devices = printers.stream().map(site::serve).toList();
    site.start();
    site.openBrowser(printers);

    devices.get(0).unplug();
    CaseNetwork.pause(125);

    BrowserOutput browser = site.browser();
    Expect.listed(5, browser, printers.subList(1, 2));
    CaseNetwork.pause(5);
    expectOnlyTheLiveOne(browser.present(), "a new browser");
    Expect.that(browser.removals().isEmpty(), "a new browser was offered it for a moment");
  }

  private static Set<String> polled(Dig dig) {
    return BrowserOutput.units(dig.lookup(CaseNetwork.TYPE + ".iot.home.arpa", "PTR"));
  }

  private static void expectOnlyTheLiveOne(Set<String> offered, String client) {
    Expect.that(!offered.contains("unit-1"), client + " is offered it");
    Expect.that(offered.contains("unit-2"), client + " is not offered a live one");
  }

  private static void move(CaseNetwork site, Link from) {
    Host laser = site.host("laser", from);
    Avahi avahi = Avahi.start(laser);
    Program service = avahi.publish("unit-1", CaseNetwork.TYPE, 631);
    ScriptedClient client = site.client(site.lan);
    site.start();
    CaseNetwork.awaitStartupTraffic();
    Expect.that(client.browse(CaseNetwork.TYPE).contains("unit-1"), "not found at first");
    Expect.that(!client.lookUp("laser.local.", Type.A).isEmpty(), "not resolved at first");

    laser.ip("link delete " + from.name());
    laser.join(site.iot, 50, Family.IPV4);

    List<String> address = List.of(site.iot.v4(50));
    client.forget();
    boolean learnt = false;
    for (int second = 0; second < 5 && !learnt; second++) {
      client.ask("laser.local.", Type.A);
      learnt =
          Wait.holdsWithin(
              Duration.ofSeconds(1),
              () -> client.heard("laser.local.", Type.A).containsAll(address));
    }
    CaseNetwork.pause(3);
    String logs = (avahi.daemon().log() + service.log()).toLowerCase(Locale.ROOT);
    Expect.that(!logs.contains("conflict") && !logs.contains("collision"), "it was renamed");
    Expect.that(learnt, "no new address within 5 s");
    List<String> later = client.lookUp("laser.local.", Type.A);
    Expect.that(Set.copyOf(later).equals(Set.copyOf(address)), "a later lookup gives " + later);
    Expect.that(
        client.finds(
            List.of(new ServiceRecords("unit-1", CaseNetwork.TYPE, "laser", address.get(0)))),
        "its service does not resolve");
  }
}
