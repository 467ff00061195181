package org.lanspan.lab.cases;

import static org.lanspan.lab.cases.FieldCase.forBoth;

import java.util.List;
import org.lanspan.lab.Host;
import org.lanspan.lab.Program;
import org.lanspan.lab.programs.FetchedPrograms;
import org.lanspan.lab.scripted.AnswerStyle;
import org.lanspan.lab.scripted.ScriptedClient;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Type;

/** Field cases in which one answer must hold all the records of a service. */
final class WholeAnswerCases {
  static final List<FieldCase> ALL =
      List.of(
          forBoth(
              "no-cache",
              "bonjour-service gets 8 whole services, cold and warm",
              WholeAnswerCases::noCache),
          forBoth(
              "legacy-many",
              "One query from an ephemeral port gets 6 whole services",
              site -> legacy(site, 6, 1)),
          forBoth(
              "legacy-long",
              "The same for one service with a TXT of 600 bytes",
              site -> legacy(site, 1, 3)));

  private WholeAnswerCases() {}

  private static void noCache(CaseNetwork site) {
    Host hub = site.host("hub", site.lan);
    site.start();
    CaseNetwork.awaitStartupTraffic();
    List<ServiceRecords> printers = site.printers(8);
    printers.forEach(site::serve);
    List<String> whole = printers.stream().map(FetchedPrograms::bonjourLine).toList();

    for (String cache : List.of("cold", "warm")) {
      try (Program browser = FetchedPrograms.bonjourBrowse(hub, CaseNetwork.TYPE)) {
        Expect.within(
            3, () -> browser.log().lines().toList().containsAll(whole), cache + ", not all whole");
      }
      CaseNetwork.pause(5);
    }
  }

  private static void legacy(CaseNetwork site, int count, int stringsOf200Bytes) {
    ScriptedClient resolver = new ScriptedClient(site.host("resolver", site.lan), site.lan, 0);
    site.start();
    CaseNetwork.awaitStartupTraffic();
    List<ServiceRecords> printers = site.printers(count);
    for (ServiceRecords it : printers) {
      String txt = it.txt() + (" note=" + "x".repeat(194)).repeat(stringsOf200Bytes);
      site.serve(
          site.iot, it.address(), AnswerStyle.ORDINARY, it.ptr(), it.srv(), txt, it.hostAddress());
    }

    for (String cache : List.of("cold", "warm")) {
      resolver.forget();
      resolver.ask(CaseNetwork.TYPE + ".local.", Type.PTR);
      Expect.within(
          3, () -> printers.stream().allMatch(resolver::heardWhole), cache + ", not all whole");
      CaseNetwork.pause(3);
    }
  }
}
