package org.lanspan.lab.cases;

import static org.lanspan.lab.cases.FieldCase.forLanspan;

import java.util.List;
import java.util.Set;
import org.lanspan.api.net.Family;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.BrowserOutput;
import org.lanspan.lab.scripted.AnswerStyle;
import org.lanspan.lab.scripted.ServiceRecords;

/** Field cases in which a service that policy hides must stay hidden. */
final class PolicyCases {
  private static final String IOT_FOR_LAN = CaseNetwork.LINKS + "  list visible_to 'lan'\n";

  static final List<FieldCase> ALL =
      List.of(
          forLanspan(
              "nested-subnets",
              "Guests in a /24 inside `lan`'s /16 do not pass for `lan`, and `status` names the overlap",
              PolicyCases::nestedSubnets),
          forLanspan(
              "reflected-secret",
              "What a reflector brings from `iot` to `lan` is not shared on to guests",
              PolicyCases::reflectedSecret));

  private PolicyCases() {}

  private static void nestedSubnets(CaseNetwork site) {
    site.gateway.ip("address add 192.168.0.1/16 dev lan");
    site.serve(CaseNetwork.printer(site.iot, 1));
    site.start(IOT_FOR_LAN);
    String printers = CaseNetwork.TYPE + ".iot.home.arpa";

    Expect.that(site.dig(site.lan).lookup(printers, "PTR").size() == 1, "`lan` does not see it");
    Expect.that(
        site.dig(site.guest).ask(printers, "PTR").status().equals("REFUSED"),
        "a guest is not refused");
    Expect.that(
        site.status().all("overlap").stream().anyMatch(it -> it.name().equals("192.168.3.0/24")),
        "`status` does not name the overlap");
  }

  private static void reflectedSecret(CaseNetwork site) {
    ServiceRecords secret = CaseNetwork.printer(site.iot, 1);
    ServiceRecords open = CaseNetwork.printer(site.lan, 2);
    site.serve(secret);
    site.serve(site.lan, open.address(), AnswerStyle.ORDINARY, open.listedRecords());
    Avahi.reflector(site.host("neighbour", site.lan).join(site.iot, 2, Family.IPV4));
    site.start(
        IOT_FOR_LAN
            + """
            config share 'visitors'
              option from 'lan'
              list to 'guest'
            """);
    Expect.that(site.client(site.lan).finds(List.of(secret, open)), "`lan` does not see both");

    Set<String> browsed = site.client(site.guest).browse(CaseNetwork.TYPE);
    Expect.that(browsed.equals(Set.of(open.instance())), "guests see " + browsed + " in `.local`");
    Set<String> polled =
        BrowserOutput.units(
            site.dig(site.guest).lookup(CaseNetwork.TYPE + ".lan.home.arpa", "PTR"));
    Expect.that(polled.equals(Set.of(open.instance())), "guests see " + polled + " by unicast DNS");
  }
}
