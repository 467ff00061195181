package org.lanspan.lab.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.lab.scripted.RawClient.question;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Capture;
import org.lanspan.lab.CapturedPacket;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** The Discovery Proxy under each kind of query that clients and resolvers send. */
@LabTest
class ClientQueriesIT {
  private static final String ZONE = "iot.home.arpa.";
  private static final Duration AT_ONCE = Duration.ofSeconds(3);

  private final ServiceRecords printer =
      new ServiceRecords("Printer", "_ipp._tcp", "laser", "192.168.2.20");

  private HomeNetwork home;
  private ScriptedDevice device;
  private Lanspan lanspan;
  private Dig dig;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    device = new ScriptedDevice(home.iot().host("device", 20), home.iot(), Family.IPV4);
    device.serve(printer.records());
    lanspan =
        new Lanspan(home.gateway())
            .start(
                HomeNetwork.PATIENT_CONFIGURATION.replace(
                    "config dns", "config dns\nlist allow '10.1.0.0/16'"));
    dig = home.dig();
  }

  @Test
  void minimisedQueriesGetNoDataAtOnceWithoutMulticast() {
    try (Capture capture = home.iot().capture()) {
      for (String name : List.of("_tcp." + ZONE, "_ipp._tcp." + ZONE, ZONE)) {
        Dig.Reply reply = dig.ask(name, "A");

        assertThat(reply).matches(Dig.Reply::isNoData);
        assertThat(reply.took()).isLessThan(AT_ONCE);
      }
      assertThat(capture.mdnsFrom(1))
          .flatMap(CapturedPacket::questions)
          .noneMatch(it -> it.getType() == Type.A && it.getName().toString().startsWith("_"));
    }
  }

  @Test
  void questionsAboutTheZoneItselfNeverReachTheLink() {
    try (Capture capture = home.iot().capture()) {
      assertThat(dig.lookup(ZONE, "SOA"))
          .singleElement()
          .asString()
          .startsWith("lanspan.home.arpa.");
      for (String type : List.of("SOA", "NS", "DS")) {
        assertThat(dig.ask("below." + ZONE, type)).matches(Dig.Reply::isNoData);
      }
      assertThat(dig.ask("_dns-update._udp." + ZONE, "SRV")).matches(Dig.Reply::isNoData);

      assertThat(capture.mdnsFrom(1))
          .noneMatch(it -> it.asks("below.local.") || it.asks("_dns-update._udp.local."));
    }
  }

  @Test
  void theQuestionsLetterCaseIsEchoed() {
    String name = "pRiNtEr._IpP._tCp.IoT.hOmE.aRpA.";

    Dig.Reply reply = dig.ask(name, "SRV");

    assertThat(reply.questionName()).isEqualTo(name);
    assertThat(reply.answers()).extracting(Dig.Line::type).containsExactly("SRV");
  }

  @Test
  void srvAndTxtInOneQueryAreBothAnswered() {
    ServiceRecords lamp = new ServiceRecords("Lamp", "_matter._tcp", "lamp", "192.168.2.20");
    device.serve(lamp.srv(), lamp.hostAddress());
    device.serve(lamp.txt());
    Message query = Message.newQuery(question(lamp.nameIn(ZONE), Type.SRV));
    query.addRecord(question(lamp.nameIn(ZONE), Type.TXT), Section.QUESTION);

    try (RawClient client = home.rawClient()) {
      Message reply = client.ask(query);

      assertThat(reply.getSection(Section.QUESTION)).isEqualTo(query.getSection(Section.QUESTION));
      assertThat(reply.getSection(Section.ANSWER))
          .extracting(Record::getType)
          .containsExactlyInAnyOrder(Type.SRV, Type.TXT);
    }
  }

  @Test
  void browseDomainsAreListedAtOnceUnderTheDomainAndTheClientsSubnets() {
    String ipv6Subnet = "0.".repeat(24) + "1.0.0.0.0.0.d.f.ip6.arpa";
    try (Capture capture = home.lan().capture()) {
      for (String parent : List.of("home.arpa", "0.1.168.192.in-addr.arpa", ipv6Subnet)) {
        Dig.Reply reply = dig.ask("lb._dns-sd._udp." + parent, "PTR");

        assertThat(reply.data()).as(parent).contains(ZONE);
        assertThat(reply.took()).isLessThan(AT_ONCE);
      }
      assertThat(capture.mdnsFrom(1)).isEmpty();
    }
  }

  @Test
  void aRetransmissionSharesTheFirstQuerysMulticastQuestion() {
    byte[] query = Message.newQuery(question("slow." + ZONE, Type.A)).toWire();
    try (Capture capture = home.iot().capture();
        RawClient client = home.rawClient()) {
      for (int i = 0; i < 5; i++) {
        client.send(query);
      }
      Wait.eventually(() -> assertThat(capture.mdnsFrom(1)).anyMatch(it -> it.asks("slow.local.")));
      device.send(new MdnsResponseBuilder().unique("slow.local. 120 A 192.168.2.20"));

      assertThat(client.receive().getSection(Section.ANSWER)).hasSize(1);
      List<CapturedPacket> asked =
          capture.mdnsFrom(1).stream()
              .filter(it -> it.family() == Family.IPV4 && it.asks("slow.local."))
              .toList();
      // Any further packet is the one question's own retransmission (RFC 6762 §5.2).
      assertThat(CapturedPacket.mostWithin(Duration.ofMillis(900), asked)).isEqualTo(1);
      assertThat(asked.get(0).questions()).doesNotHaveDuplicates();
    }
  }

  @Test
  void aNameNobodyHasGetsNoDataAfterSixSecondsWhileThePipelineMovesOn() {
    String replies =
        home.client()
            .run(
                "mdig @192.168.1.1 -p 5300 +vc +timeout=20 -t A nobody.iot.home.arpa -t A laser.iot.home.arpa"
                    .split(" ", -1));

    assertThat(replies)
        .containsSubsequence("192.168.2.20", "status: NOERROR", "ANSWER: 0", ";nobody.iot", "SOA");
    assertThat(lanspan.status().all("unanswered"))
        .filteredOn(item -> item.name().startsWith("nobody"))
        .singleElement()
        .satisfies(item -> assertThat(item.fact("client")).isEqualTo("192.168.1.10"));
  }

  @Test
  void truncationDropsAdditionalsFirstAndTcpCarriesEverything() {
    device.serveMany(10, "_few._tcp");
    device.serveMany(40, "_many._tcp");

    Dig.Reply few = dig.ask("_few._tcp." + ZONE, "PTR", "+noedns", "+ignore");
    Dig.Reply many = dig.ask("_many._tcp." + ZONE, "PTR", "+noedns", "+ignore");
    Dig.Reply whole = dig.ask("_many._tcp." + ZONE, "PTR", "+tcp");

    assertThat(few.flags()).doesNotContain("tc");
    assertThat(few.answers()).hasSize(10);
    assertThat(many.flags()).contains("tc");
    assertThat(List.of(few.size(), many.size())).allMatch(size -> size <= 512);
    assertThat(whole.answers()).hasSize(40);
    assertThat(whole.additionals()).hasSize(3 * 40);
  }

  @Test
  void aClientOutsideTheLinksIsRefusedUnlessAllowed() {
    home.client().ip("address add 10.1.0.5/32 dev lan", "address add 10.2.0.5/32 dev lan");
    home.gateway().ip("route add 10.0.0.0/8 via 192.168.1.10");

    for (String transport : List.of("+notcp", "+tcp")) {
      assertThat(dig.ask("-b", "10.1.0.5", "laser." + ZONE, "A", transport).data())
          .containsExactly("192.168.2.20");
      Dig.Reply stranger = dig.ask("-b", "10.2.0.5", "laser." + ZONE, "A", transport);
      assertThat(stranger.status()).isEqualTo("REFUSED");
      assertThat(stranger.answers()).isEmpty();
    }
  }

  @Test
  void itIsNoResolverButKnowsItsOwnName() {
    assertThat(dig.ask("www.example", "A").status()).isEqualTo("REFUSED");
    assertThat(dig.lookup(ZONE, "NS")).containsExactly("lanspan.home.arpa.");
    assertThat(dig.lookup("lanspan.home.arpa", "A")).contains("192.168.1.1");
  }

  @Test
  void aMalformedQueryGetsFormErrOrSilence() {
    Message query = Message.newQuery(question("laser." + ZONE, Type.A));
    try (RawClient client = home.rawClient()) {
      client.send(Arrays.copyOf(query.toWire(), 5));
      client.send(Arrays.copyOf(query.toWire(), 16));

      assertThat(client.receive().getRcode()).isEqualTo(Rcode.FORMERR);
      assertThat(client.ask(query).getSection(Section.ANSWER)).hasSize(1);
    }
  }
}
