package org.lanspan.lab.cases;

import static org.lanspan.lab.cases.FieldCase.forLanspan;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Program;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.BrowserOutput;
import org.lanspan.lab.programs.Zeroconf;
import org.lanspan.lab.scripted.ScriptedClient;
import org.lanspan.lab.scripted.ServiceRecords;

/** Field cases in which Lanspan takes over from a reflector, as docs/sharing.md says. */
final class MigrationCases {
  static final List<FieldCase> ALL =
      List.of(
          forLanspan(
              "migrate-stop",
              "No client loses a device when Lanspan starts beside avahi's reflector, which is then stopped",
              site -> migrate(site, false)),
          forLanspan(
              "migrate-restart",
              "The same when avahi is restarted without reflection",
              site -> migrate(site, true)),
          forLanspan(
              "reflector-gone",
              "New browsers find everything within 5 s when a reflector on another box stops",
              MigrationCases::reflectorGone));

  private MigrationCases() {}

  private static void migrate(CaseNetwork site, boolean avahiReturns) {
    List<ServiceRecords> printers = new ArrayList<>(site.printers(3));
    printers.forEach(site::serve);
    Avahi laser = Avahi.start(site.gateway.lab().host("laser").join(site.iot, 50, Family.IPV4));
    laser.publish("unit-9", CaseNetwork.TYPE, 631);
    printers.add(new ServiceRecords("unit-9", CaseNetwork.TYPE, "laser", site.iot.v4(50)));
    Avahi reflector = Avahi.reflector(site.gateway);
    BrowserOutput browser = site.browser();
    Program zeroconf = Zeroconf.browse(site.host("hub", site.lan), CaseNetwork.TYPE);
    printers.forEach(it -> zeroconf.awaitLog("resolved " + it.nameIn("local.")));
    Expect.listed(40, browser, printers);
    ScriptedClient client = site.client(site.lan);

    AtomicBoolean over = new AtomicBoolean();
    AtomicReference<String> step = new AtomicReference<>("before the reflector stopped");
    CompletableFuture<Set<String>> misses =
        CompletableFuture.supplyAsync(
            () -> {
              Set<String> missed = new LinkedHashSet<>();
              while (!over.get()) {
                if (!client.finds(printers)) {
                  missed.add(step.get());
                }
                CaseNetwork.pause(1);
              }
              return missed;
            },
            task -> new Thread(task, "lookups").start());
    try {
      site.start(CaseNetwork.LINKS);
      Expect.noRemoval(5, browser);
      site.reload(CaseNetwork.LINKS + CaseNetwork.SHARES);
      Expect.noRemoval(20, browser);
      step.set("after the reflector stopped");
      reflector.daemon().stop();
      if (avahiReturns) {
        Avahi.start(site.gateway);
      }
      // The reflector's last SRV and A records run out meanwhile.
      Expect.noRemoval(135, browser);
    } finally {
      over.set(true);
    }

    Expect.that(misses.join().isEmpty(), "a lookup failed " + String.join(" and ", misses.join()));
    Expect.that(!zeroconf.log().contains("removed"), "python-zeroconf lost a device");
    Expect.that(!laser.daemon().log().contains("conflict"), "a device was renamed");
  }

  private static void reflectorGone(CaseNetwork site) {
    List<ServiceRecords> printers = site.printers(5);
    printers.forEach(site::serve);
    Avahi reflector =
        Avahi.reflector(site.host("neighbour", site.lan).join(site.iot, 2, Family.IPV4));
    ScriptedClient client = site.client(site.lan);
    site.start();
    CaseNetwork.awaitStartupTraffic();
    Expect.that(client.finds(printers), "not found beside the reflector");
    CaseNetwork.pause(2);

    reflector.daemon().stop();

    Expect.that(client.finds(printers), "not found once it has stopped");
  }
}
