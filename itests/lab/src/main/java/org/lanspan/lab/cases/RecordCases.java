package org.lanspan.lab.cases;

import static org.lanspan.lab.cases.FieldCase.forBoth;

import java.util.List;
import org.lanspan.lab.scripted.AnswerStyle;
import org.lanspan.lab.scripted.ScriptedClient;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Type;

/** Field cases about records other than PTR, SRV and an ordinary host's addresses. */
final class RecordCases {
  static final List<FieldCase> ALL =
      List.of(
          forBoth(
              "host-names",
              "A host with no service, one that lists no types, an alias and a reverse name resolve",
              RecordCases::hostNames),
          forBoth(
              "device-info",
              "A TXT with no PTR or SRV goes with its host's shared service",
              RecordCases::deviceInfo),
          forBoth(
              "target-is-instance",
              "A service resolves whose SRV names the instance itself",
              RecordCases::targetIsInstance),
          forBoth(
              "clients-subnet",
              "An address in the clients' subnet is shared, given `suppress_unusable '0'`",
              RecordCases::clientsSubnet),
          forBoth("any-ttl", "No TTL hides a device or mutes its host", RecordCases::anyTtl));

  private RecordCases() {}

  private static void hostNames(CaseNetwork site) {
    ScriptedClient client = site.client(site.lan);
    site.serve(
        site.iot,
        "192.168.2.50",
        AnswerStyle.ORDINARY,
        "nas.local. 120 A 192.168.2.50",
        "files.local. 120 CNAME nas.local.",
        "50.2.168.192.in-addr.arpa. 120 PTR nas.local.");
    ServiceRecords unlisted = CaseNetwork.printer(site.iot, 1);
    site.serve(site.iot, unlisted.address(), AnswerStyle.ORDINARY, unlisted.records());
    site.start();

    Expect.that(
        client.lookUp("nas.local.", Type.A).contains("192.168.2.50"),
        "no address for a host with no service");
    Expect.that(
        client.lookUp("unit-1.local.", Type.A).contains(unlisted.address()),
        "no address for a host that lists no types");
    // A resolver does not know that the name is an alias.
    client.forget();
    client.ask("files.local.", Type.A);
    Expect.within(
        5, () -> client.heard("files.local.", Type.CNAME).contains("nas.local."), "no alias");
    Expect.that(
        client.lookUp("50.2.168.192.in-addr.arpa.", Type.PTR).contains("nas.local."),
        "no reverse name");
  }

  private static void deviceInfo(CaseNetwork site) {
    ServiceRecords files = new ServiceRecords("Den", "_smb._tcp", "mac", site.iot.v4(50));
    String info = "Den._device-info._tcp.local.";
    site.serve(
        site.iot,
        files.address(),
        AnswerStyle.ORDINARY,
        files.listedRecords(info + " 4500 TXT model=Macmini"));
    ScriptedClient client = site.client(site.lan);
    site.start(
        CaseNetwork.LINKS
            + """
            config share 'files'
              option from 'iot'
              list to 'lan'
              list type '_smb._tcp'
            """);

    Expect.that(client.finds(List.of(files)), "the service is not found");
    Expect.that(
        client.lookUp(info, Type.TXT).stream().anyMatch(it -> it.contains("model=Macmini")),
        "no TXT");
  }

  private static void targetIsInstance(CaseNetwork site) {
    ServiceRecords printer =
        new ServiceRecords(
            "unit-1", CaseNetwork.TYPE, "unit-1." + CaseNetwork.TYPE, site.iot.v4(50));
    site.serve(printer);
    site.start();

    Expect.that(site.client(site.lan).finds(List.of(printer)), "not resolved");
    if (site.hasLanspan()) {
      List<String> addresses = site.dig(site.lan).lookup(printer.nameIn("iot.home.arpa"), "A");
      Expect.that(addresses.contains(printer.address()), "no address by unicast DNS");
    }
  }

  private static void clientsSubnet(CaseNetwork site) {
    ServiceRecords container = CaseNetwork.printer(site.lan, 1);
    site.serve(site.iot, site.iot.v4(50), AnswerStyle.ORDINARY, container.listedRecords());
    site.start(CaseNetwork.LINKS + "  option suppress_unusable '0'\n" + CaseNetwork.SHARES);

    Expect.that(site.client(site.lan).finds(List.of(container)), "not resolved");
  }

  /** A TTL could be taken for the mark of a copy: 0.1.0 used the first four, and copies are odd. */
  private static void anyTtl(CaseNetwork site) {
    List<Integer> ttls = List.of(1129, 113, 53, 17, 4499, 119);
    List<ServiceRecords> printers = site.printers(ttls.size());
    for (int i = 0; i < ttls.size(); i++) {
      ServiceRecords it = printers.get(i);
      // As a proxy's do, its packets come from an address that its records do not hold.
      site.serve(
          site.iot,
          site.iot.v4(50),
          AnswerStyle.ORDINARY,
          CaseNetwork.withTtl(ttls.get(i), it.listedRecords()));
    }
    ServiceRecords speaker =
        new ServiceRecords("Kitchen", "_raop._tcp", "kitchen", site.lan.v4(50));
    site.serve(site.lan, speaker.address(), AnswerStyle.ORDINARY, speaker.listedRecords());
    site.start();

    Expect.that(site.client(site.lan).finds(printers), "a device is hidden");
    CaseNetwork.awaitStartupTraffic();
    ScriptedClient sameHost =
        new ScriptedClient(site.devices(site.iot).host(), site.iot, 5353).from(site.iot.v4(50));
    Expect.that(sameHost.finds(List.of(speaker)), "its host's questions are ignored");
  }
}
