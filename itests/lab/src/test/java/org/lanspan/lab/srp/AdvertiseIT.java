package org.lanspan.lab.srp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.lab.Capture;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Jmdns;
import org.lanspan.lab.programs.Zeroconf;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Rcode;

/** Devices on iot register by SRP, and real Multicast DNS peers on lan see the result. */
@LabTest
class AdvertiseIT {
  private HomeNetwork home;
  private Lanspan lanspan;
  private Avahi avahi;
  private RawClient devices;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    avahi = Avahi.start(home.lan().host("laser", 20));
    avahi.publish("Office", "_ipp._tcp", 631);
    lanspan =
        new Lanspan(home.gateway())
            .start(
                HomeNetwork.PATIENT_CONFIGURATION
                    + """
                    config srp
                      list advertise 'lan'
                      list allow_udp 'iot'
                    """);
    devices =
        new RawClient(home.iot().host("devices", 30), home.iot(), home.lan().v4(1), Lanspan.PORT);
  }

  @Test
  void threeBrowsersResolveARegistrationInLocalAndSeeItLeave() {
    SrpDevice lamp = new SrpDevice("lamp");
    assertThat(submit(lamp.update("192.168.2.30").service("Desk._hap._udp", 5683, "id=1")))
        .isEqualTo("NOERROR");

    Program avahiBrowse = avahi.browse("--resolve", "_hap._udp");
    List<Program> libraries =
        List.of(
            Zeroconf.browse(home.client(), "_hap._udp"),
            Jmdns.browse(home.lan().host("tablet", 11), home.lan().v4(11), "_hap._udp"));
    avahiBrowse.awaitLog(";Desk;_hap._udp;local;lamp.local;192.168.2.30;5683;\"id=1\"");
    libraries.forEach(
        it -> it.awaitLog("resolved Desk._hap._udp.local. lamp.local. 5683 192.168.2.30"));

    assertThat(submit(lamp.update("192.168.2.30").lease(0, 0))).isEqualTo("NOERROR");
    avahiBrowse.awaitLog("-;lan;IPv4;Desk;_hap._udp;local");
    libraries.forEach(it -> it.awaitLog("removed Desk._hap._udp.local."));
  }

  @Test
  void aNameThatAvahiHoldsGivesYxdomainAndAvahiKeepsIt() {
    SrpDevice device = new SrpDevice("laser");
    SrpDevice renamed = device.named("laser-b");

    assertThat(submit(device.update("192.168.2.31"))).isEqualTo("YXDOMAIN");
    assertThat(submit(renamed.update("192.168.2.31").service("Office._ipp._tcp", 631, "a=1")))
        .isEqualTo("YXDOMAIN");
    assertThat(submit(renamed.update("192.168.2.31").service("Attic._ipp._tcp", 631, "a=1")))
        .isEqualTo("NOERROR");

    avahi
        .browse("--resolve", "_ipp._tcp")
        .awaitLog(";Office;_ipp._tcp;local;laser.local;192.168.1.20;631;")
        .awaitLog(";Attic;_ipp._tcp;local;laser-b.local;192.168.2.31;631;");
    assertThat(avahi.daemon().log()).doesNotContainIgnoringCase("conflict");
    assertThat(lanspan.process().log()).contains("laser.local is in use on link lan by");
  }

  @Test
  void aRegisteredNameIsDefendedAgainstAnAvahiThatComesLater() {
    assertThat(submit(new SrpDevice("plug").update("192.168.2.32"))).isEqualTo("NOERROR");

    Avahi.start(home.lan().host("plug", 21)).daemon().awaitLog("Host name is plug-2.local");

    assertThat(lanspan.status().item("advertise", "lan").problems()).isEmpty();
  }

  @Test
  void aRegistrationIsInOneZoneAndOnTheChosenLinkOnly() {
    try (Capture lan = home.lan().capture();
        Capture iot = home.iot().capture()) {
      SrpDevice lock = new SrpDevice("lock");
      assertThat(submit(lock.update("192.168.2.33").service("Door._matter._tcp", 5540, "a=1")))
          .isEqualTo("NOERROR");
      Wait.until("it is announced", () -> lan.mdnsFrom(1).stream().anyMatch(it -> !it.isQuery()));
      lan.awaitQuiet(Duration.ofMillis(1500));
      assertThat(iot.mdnsFrom(1)).isEmpty();
    }
    // With a device of its own to find, a link's zone answers without the long wait.
    avahi.publish("Hub", "_matter._tcp", 5540);
    Zeroconf.publish(home.iot().host("fan", 22), "192.168.2.22", "Fan", "_matter._tcp", 5540);

    List<String> zones = home.dig().lookup("b._dns-sd._udp.home.arpa", "PTR");
    assertThat(zones.stream().flatMap(z -> home.dig().lookup("_matter._tcp." + z, "PTR").stream()))
        .containsExactlyInAnyOrder(
            "Door._matter._tcp.srp.home.arpa.",
            "Hub._matter._tcp.lan.home.arpa.",
            "Fan._matter._tcp.iot.home.arpa.");
  }

  private String submit(SrpDevice.Draft update) {
    devices.send(update.signed());
    return Rcode.string(devices.receive().getRcode());
  }
}
