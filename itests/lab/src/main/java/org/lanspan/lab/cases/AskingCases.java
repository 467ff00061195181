package org.lanspan.lab.cases;

import static org.lanspan.lab.cases.FieldCase.forBoth;
import static org.lanspan.lab.cases.FieldCase.forLanspan;

import java.time.Duration;
import java.util.List;
import org.lanspan.lab.programs.BrowserOutput;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.AnswerStyle;
import org.lanspan.lab.scripted.ScriptedClient;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Type;

/** Field cases in which a device answers only if it is asked again, or in another way. */
final class AskingCases {
  static final List<FieldCase> ALL =
      List.of(
          forBoth(
              "browse-only",
              "A device that answers only a lone browse outlives its SRV",
              AskingCases::browseOnly),
          forBoth("ttl-2", "Each lookup works when every TTL is 2 s", site -> shortTtl(site, 2)),
          forBoth("ttl-5", "The same with 5 s", site -> shortTtl(site, 5)),
          forLanspan(
              "lossy-poll",
              "A unicast client's list of 40 fills while it polls under 20% loss",
              AskingCases::lossyPoll),
          forBoth(
              "unicast-replies",
              "A device that always replies to the asker's address is found, given `unicast_replies`",
              AskingCases::unicastReplies));

  private AskingCases() {}

  private static void browseOnly(CaseNetwork site) {
    ServiceRecords printer = CaseNetwork.printer(site.iot, 1);
    site.serve(site.iot, printer.address(), AnswerStyle.BROWSE_ONLY, printer.records());
    site.start();
    BrowserOutput browser = site.openBrowser(List.of(printer));

    ScriptedClient listener = site.client(site.lan);

    Expect.noRemoval(130, browser);

    ScriptedClient client = site.client(site.lan);
    Expect.that(client.resolves(printer, Duration.ofSeconds(10)), "not resolved by its name");
    Expect.that(client.finds(List.of(printer)), "a new browser cannot resolve it");
    Expect.noRemoval(10, browser);
    // avahi overlooks a goodbye that is taken back within a second, but not every client does.
    Expect.that(!listener.heardGoodbye(CaseNetwork.TYPE), "it got a goodbye");
  }

  private static void shortTtl(CaseNetwork site, int ttl) {
    ServiceRecords printer = CaseNetwork.printer(site.iot, 1);
    site.serve(
        site.iot,
        printer.address(),
        AnswerStyle.ORDINARY,
        CaseNetwork.withTtl(ttl, printer.listedRecords()));
    ScriptedClient client = site.client(site.lan);
    site.start();

    // By its host's name first: a browse might keep the records fresh.
    for (int pause : List.of(0, 40, ttl + 2)) {
      CaseNetwork.pause(pause);
      Expect.that(
          client.lookUp("unit-1.local.", Type.A).contains(printer.address()),
          "no address after " + pause + " s");
    }
    for (int browse = 0; browse < 2; browse++) {
      CaseNetwork.pause(ttl + 2);
      Expect.that(client.finds(List.of(printer)), "a browse failed");
    }
  }

  private static void lossyPoll(CaseNetwork site) {
    site.start();
    CaseNetwork.awaitStartupTraffic();
    site.printers(40).forEach(site::serve);
    // Every fifth packet: chance would now and then hide a device from any querier.
    site.gateway.drop("iifname iot numgen inc mod 5 == 0");
    site.devices(site.iot).host().drop("udp dport 5353 numgen inc mod 5 == 1");
    Dig dig = site.dig(site.lan);

    Expect.within(
        45,
        () -> {
          CaseNetwork.pause(1);
          return dig.lookup(CaseNetwork.TYPE + ".iot.home.arpa", "PTR").size() == 40;
        },
        "not filled");
  }

  private static void unicastReplies(CaseNetwork site) {
    ServiceRecords printer = CaseNetwork.printer(site.iot, 1);
    site.serve(
        site.iot, printer.address(), AnswerStyle.REPLIES_BY_UNICAST, printer.listedRecords());
    site.start(CaseNetwork.LINKS + "  option unicast_replies '1'\n" + CaseNetwork.SHARES);

    Expect.that(site.client(site.lan).finds(List.of(printer)), "not found");
  }
}
