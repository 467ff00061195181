package org.lanspan.lab.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Capture;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Zeroconf;

/** avahi and python-zeroconf on one link, found by dig from another. */
@LabTest
class RealDevicesIT {
  private static final String ZONE = "Caf\\195\\169\\032Things.home.arpa.";
  private static final String PRINTER = "Office\\032Printer._ipp._tcp." + ZONE;

  private HomeNetwork home;
  private Avahi avahi;
  private Lanspan lanspan;
  private Dig dig;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    Link iot = home.iot();
    avahi = Avahi.start(iot.host("laser", 20));
    avahi.publish(
        "Office Printer", "_ipp._tcp", 631, "rp=ipp/print", "adminurl=http://laser.local./setup");
    Zeroconf.publish(iot.host("speaker", 21), iot.v4(21), "Kitchen", "_raop._tcp", 7000, "am=One");
    Avahi.start(lab.host("sensor").join(iot, 22, Family.IPV6)).publish("Door", "_hap._udp", 5683);
    // Lanspan must not overhear their announcements: it has to ask.
    try (Capture capture = iot.capture()) {
      capture.awaitQuiet(Duration.ofMillis(2500));
    }
    lanspan =
        new Lanspan(home.gateway())
            .start(
                HomeNetwork.PATIENT_CONFIGURATION
                    + """
                      option zone 'Café Things.home.arpa'
                      option host_zone 'iot.home.arpa'
                      option announce_domains '1'
                    """);
    dig = home.dig();
  }

  @Test
  void oneQueryBrowsesAndResolvesAnAvahiService() {
    Dig.Reply reply = dig.ask("_ipp._tcp." + ZONE, "PTR");

    assertThat(reply.flags()).contains("aa").doesNotContain("ra");
    assertThat(reply.data()).containsExactly(PRINTER);
    assertThat(reply.additionals())
        .extracting(Dig.Line::text)
        .contains(
            PRINTER + " SRV 0 0 631 laser.iot.home.arpa.",
            "laser.iot.home.arpa. A 192.168.2.20",
            "laser.iot.home.arpa. AAAA fd00:2::20")
        .anyMatch(line -> line.startsWith(PRINTER + " TXT \"rp=ipp/print\""));
    assertThat(reply.answers()).allMatch(line -> line.ttl() <= 10);
    assertThat(reply.additionals()).allMatch(line -> line.ttl() <= 10);
  }

  @Test
  void oneQueryBrowsesAndResolvesAZeroconfService() {
    String kitchen = "Kitchen._raop._tcp." + ZONE;

    Dig.Reply reply = dig.ask("_raop._tcp." + ZONE, "PTR");

    assertThat(reply.data()).containsExactly(kitchen);
    assertThat(reply.additionals())
        .extracting(Dig.Line::text)
        .containsExactlyInAnyOrder(
            kitchen + " SRV 0 0 7000 speaker.iot.home.arpa.",
            kitchen + " TXT \"am=One\"",
            "speaker.iot.home.arpa. A 192.168.2.21");
  }

  @Test
  void anIpv6OnlyDeviceIsFoundByAnIpv6Client() {
    Dig overIpv6 = new Dig(home.client(), home.lan().v6(1), Lanspan.PORT);

    assertThat(overIpv6.lookup("_hap._udp." + ZONE, "PTR"))
        .containsExactly("Door._hap._udp." + ZONE);
    assertThat(overIpv6.lookup("sensor.iot.home.arpa", "AAAA")).containsExactly("fd00:2::22");
  }

  @Test
  void serviceTypesAreEnumerated() {
    // A responder does not repeat a record within a second, and other tests ask too.
    Wait.eventually(
        () ->
            assertThat(dig.lookup("_services._dns-sd._udp." + ZONE, "PTR"))
                .contains("_ipp._tcp." + ZONE, "_raop._tcp." + ZONE, "_hap._udp." + ZONE));
  }

  @Test
  void theAdminUrlNamesTheHostZone() {
    assertThat(dig.lookup(PRINTER, "TXT"))
        .singleElement()
        .asString()
        .containsPattern("\"adminurl=http://laser\\.iot\\.home\\.arpa\\.?/setup\"");
  }

  @Test
  void reverseZonesOfBothFamiliesNameTheHostZone() {
    assertThat(dig.ask("-x", "192.168.2.20").data()).containsExactly("laser.iot.home.arpa.");
    assertThat(dig.ask("-x", "fd00:2::20").data()).containsExactly("laser.iot.home.arpa.");
  }

  @Test
  void aServiceThatAvahiWithdrawsLeavesTheBrowse() {
    String copier = "Copier._uscan._tcp." + ZONE;
    String scanner = "Scanner._uscan._tcp." + ZONE;
    avahi.publish("Copier", "_uscan._tcp", 80);
    Program publisher = avahi.publish("Scanner", "_uscan._tcp", 80);
    assertThat(dig.lookup("_uscan._tcp." + ZONE, "PTR")).containsExactlyInAnyOrder(copier, scanner);

    publisher.stop();

    Wait.eventually(
        () -> assertThat(dig.lookup("_uscan._tcp." + ZONE, "PTR")).containsExactly(copier));
  }

  @Test
  void avahiLearnsTheBrowseDomainsByMulticast() {
    Program domains = avahi.browse("--browse-domains");

    Wait.eventually(() -> assertThat(domains.log()).contains("lan.home.arpa"));
    domains.stop();
  }

  @Test
  void theBrowseCommandListsEveryPeer() {
    Wait.eventually(
        () ->
            assertThat(lanspan.command("browse").output())
                .contains("Office Printer", "Kitchen", "Door"));
  }
}
