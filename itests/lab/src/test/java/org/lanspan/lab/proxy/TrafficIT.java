package org.lanspan.lab.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Capture;
import org.lanspan.lab.CapturedPacket;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Dnsperf;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Section;

/**
 * The Multicast DNS packets that the Discovery Proxy sends. Silence is tested first, and the flood
 * last.
 */
@LabTest
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class TrafficIT {
  private static final String ZONE = "iot.home.arpa.";

  private HomeNetwork home;
  private Host host;
  private ScriptedDevice device;
  private Capture sinceBeforeTheStart;
  private Lanspan lanspan;
  private Dig dig;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    host = home.iot().host("device", 20);
    device = new ScriptedDevice(host, home.iot(), Family.IPV4);
    sinceBeforeTheStart = home.iot().capture();
    lanspan = new Lanspan(home.gateway()).start(HomeNetwork.PATIENT_CONFIGURATION);
    dig = home.dig();
  }

  @Test
  @Order(1)
  void nothingIsSentWhileNobodyAsks() {
    try (Capture capture = sinceBeforeTheStart) {
      // Both expire while we watch, which would be the time to refresh them.
      device.send(new MdnsResponseBuilder().unique("overheard.local. 2 A 192.168.2.20"));
      device.serve("asked.local. 2 A 192.168.2.20");
      capture.awaitQuiet(Duration.ofMillis(500));
      assertThat(capture.mdnsFrom(1)).isEmpty();

      assertThat(dig.lookup("asked." + ZONE, "A")).hasSize(1);
      capture.awaitQuiet(Duration.ofMillis(2500));

      assertThat(capture.mdnsFrom(1)).hasSizeBetween(1, 2).allMatch(it -> it.asks("asked.local."));
    }
  }

  @Test
  @Order(2)
  void queriesGoOutInBothFamiliesFromPort5353WithTtl255() {
    try (Capture capture = home.iot().capture()) {
      device.serve(new ServiceRecords("one", "_ttl._tcp", "box", "192.168.2.20").records());

      assertThat(dig.lookup("_ttl._tcp." + ZONE, "PTR")).hasSize(1);

      List<CapturedPacket> sent = capture.mdnsFrom(1);
      assertThat(sent).extracting(CapturedPacket::family).contains(Family.IPV4, Family.IPV6);
      assertThat(sent).allMatch(it -> it.hopLimit() == 255 && it.sourcePort() == 5353);
    }
  }

  @ParameterizedTest
  @EnumSource
  @Order(3)
  void nothingLeaksBetweenLinks(Family family) {
    String type = "_" + family + "._tcp";
    ServiceRecords inIot = new ServiceRecords("in-iot", type, "box", "192.168.2.20");
    ServiceRecords inLan = new ServiceRecords("in-lan", type, "box", "192.168.1.10");
    try (Capture lan = home.lan().capture();
        ScriptedDevice iotDevice = new ScriptedDevice(host, home.iot(), family);
        ScriptedDevice lanDevice = new ScriptedDevice(home.client(), home.lan(), family)) {
      iotDevice.send(inIot.announcement());
      lanDevice.send(inLan.announcement());

      assertThat(dig.lookup(type + "." + ZONE, "PTR")).containsExactly(inIot.nameIn(ZONE));
      assertThat(lan.mdnsFrom(1)).noneMatch(it -> it.message().toString().contains(type));
      assertThat(dig.lookup(type + ".lan.home.arpa", "PTR"))
          .containsExactly(inLan.nameIn("lan.home.arpa."));
      assertThat(dig.lookup("box." + ZONE, "A")).containsExactly("192.168.2.20");
    }
  }

  @Test
  @Order(2)
  void whatManySendersSayOnOneLinkIsHeardOnThatLinkAlone() {
    // The kernel picks among sockets that share a port by a hash of the sender.
    List<ServiceRecords> services = device.serveMany(20, "_hash._tcp");
    long heardOnLan = lanspan.status().link("lan").counter("packets_in");

    assertThat(dig.lookup("_hash._tcp." + ZONE, "PTR")).hasSameSizeAs(services);
    assertThat(lanspan.status().link("lan").counter("packets_in")).isEqualTo(heardOnLan);
  }

  @Test
  @Order(4)
  void theFirstBrowseFindsSeventyOfSeventyThoughOneWasOverheard() {
    List<ServiceRecords> services = device.serveMany(70, "_ipp._tcp");
    device.send(services.get(0).announcement());
    assertThat(dig.lookup(services.get(0).nameIn(ZONE), "SRV")).hasSize(1);

    assertThat(dig.ask("_ipp._tcp." + ZONE, "PTR", "+tcp").answers()).hasSize(70);
  }

  @Test
  @Order(5)
  void knownAnswersAreSplitWithTcAndNeverFragmented() {
    ServiceRecords last = null;
    for (int i = 1; i <= 135; i++) {
      last = new ServiceRecords("Speaker-in-room-number-" + i, "_raop._tcp", "box", "192.168.2.20");
      device.send(last.announcement().toWire(), Duration.ofMillis(i));
    }
    assertThat(dig.lookup(last.nameIn(ZONE), "SRV")).hasSize(1);

    try (Capture capture = home.iot().capture()) {
      assertThat(dig.ask("_raop._tcp." + ZONE, "PTR", "+tcp").answers()).hasSize(135);

      for (Family family : Family.values()) {
        Wait.eventually(() -> assertKnownAnswers(135, capture, family));
      }
      assertThat(capture.mdnsFrom(1)).allMatch(it -> !it.fragment() && it.length() <= 1500);
    }
  }

  private static void assertKnownAnswers(int count, Capture capture, Family family) {
    List<CapturedPacket> train =
        capture.mdnsFrom(1).stream()
            .filter(it -> it.family() == family)
            .dropWhile(it -> !it.asks("_raop._tcp.local."))
            .toList();
    int continued =
        (int) train.stream().takeWhile(it -> it.message().getHeader().getFlag(Flags.TC)).count();
    assertThat(continued).isPositive().isLessThan(train.size());
    assertThat(train.subList(1, continued + 1)).allMatch(it -> it.questions().isEmpty());
    assertThat(train.subList(0, continued + 1))
        .flatMap(it -> it.message().getSection(Section.ANSWER))
        .doesNotHaveDuplicates()
        .hasSize(count);
  }

  @Test
  @Order(6)
  void aFloodStaysWithinTwentyPacketsASecondAndAnotherClientIsAnswered() {
    Dig flooder = new Dig(home.lan().host("flooder", 66), home.lan().v4(1), Lanspan.PORT);
    List<String> names =
        IntStream.range(0, 2000).mapToObj(i -> "x".repeat(40) + i + "." + ZONE + " A").toList();

    try (Capture capture = home.iot().capture()) {
      Dnsperf flood = new Dnsperf(flooder, names, 4, "-Q", "500", "-q", "2000", "-t", "1");
      Wait.eventually(() -> assertThat(capture.mdnsFrom(1)).hasSizeGreaterThan(10));
      int asked = 0;
      do {
        String name = "polite-" + asked++;
        device.serve(name + ".local. 120 A 192.168.2.20");
        assertThat(dig.lookup(name + "." + ZONE, "A")).containsExactly("192.168.2.20");
      } while (flood.isRunning());

      assertThat(flood.totals().sent()).isGreaterThan(500);
      List<CapturedPacket> sent = capture.mdnsFrom(1);
      assertThat(sent).hasSizeGreaterThan(40).anyMatch(it -> it.questions().size() > 5);
      assertThat(CapturedPacket.mostWithin(Duration.ofSeconds(1), sent)).isLessThanOrEqualTo(20);
    }
  }
}
