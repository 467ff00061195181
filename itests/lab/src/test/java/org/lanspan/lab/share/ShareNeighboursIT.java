package org.lanspan.lab.share;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Capture;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.scripted.ScriptedDevice;

/** Sharing both ways between two links that something else joins too. */
@LabTest
class ShareNeighboursIT {
  private static final String BOTH_WAYS =
      """
      config link 'lan'
        option interface 'lan'
      config link 'iot'
        option interface 'iot'
      config share 'out'
        option from 'iot'
        list to 'lan'
      config share 'back'
        option from 'lan'
        list to 'iot'
      """;

  /** It is short-lived, and no subnet tells which link it is on. */
  private static final String[] SENSOR = {
    "_hap._udp.local. 8 PTR Door._hap._udp.local.",
    "Door._hap._udp.local. 8 SRV 0 0 80 door.local.",
    "Door._hap._udp.local. 8 TXT a=1",
    "door.local. 8 A 172.16.0.5"
  };

  @Test
  void twoGatewaysNeitherLoopNorKeepADeadDevice(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    Lanspan first = new Lanspan(home.gateway()).start(BOTH_WAYS);
    Lanspan second = new Lanspan(neighbour(home)).start(BOTH_WAYS);

    assertADeviceComesAndGoes(home);

    for (Lanspan gateway : List.of(first, second)) {
      assertThat(gateway.status().item("sharing", "lan to iot").gauge("shared_services")).isZero();
    }
    assertThat(List.of(first, second))
        .anyMatch(it -> it.status().link("lan").counter("lent_records_heard") > 0);
  }

  @Test
  void besideAvahisReflectorNothingLoopsIsRenamedOrKeptAlive(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    Lanspan lanspan = new Lanspan(home.gateway()).start(BOTH_WAYS);
    Avahi laser = Avahi.start(home.iot().host("laser", 21));
    laser.publish("Office", "_ipp._tcp", 631);
    Avahi.reflector(neighbour(home));

    Avahi phone = assertADeviceComesAndGoes(home);

    phone.browse("--resolve", "_ipp._tcp").awaitLog(";Office;_ipp._tcp;local;laser.local;");
    assertThat(laser.daemon().log()).doesNotContainIgnoringCase("conflict");
    assertThat(lanspan.status().item("sharing", "lan to iot").gauge("shared_services")).isZero();
  }

  private static Host neighbour(HomeNetwork home) {
    return home.lan().host("neighbour", 2).join(home.iot(), 2);
  }

  private static Avahi assertADeviceComesAndGoes(HomeNetwork home) {
    ScriptedDevice sensor =
        new ScriptedDevice(home.iot().host("door", 20), home.iot(), Family.IPV4);
    sensor.serve(SENSOR);
    Avahi phone = Avahi.start(home.client());
    Program browser = phone.browse("--resolve", "_hap._udp");
    browser.awaitLog(";Door;_hap._udp;local;door.local;172.16.0.5;80;");

    sensor.close();

    browser.awaitLog("-;lan;IPv4;Door;");
    // While a client goes on asking, every cache gets its chance to feed another.
    ScriptedDevice asker =
        new ScriptedDevice(home.lan().host("asker", 11), home.lan(), Family.IPV4);
    Wait.eventually(
        () -> {
          try (Capture lan = home.lan().capture();
              Capture iot = home.iot().capture()) {
            asker.ask("_hap._udp.local.", "PTR");
            asker.ask("Door._hap._udp.local.", "SRV");
            asker.ask("door.local.", "A");
            lan.awaitQuiet(Duration.ofSeconds(2));
            for (Capture link : List.of(lan, iot)) {
              assertThat(link.packets())
                  .hasSizeLessThan(60)
                  .noneMatch(
                      it -> !it.isQuery() && it.message().toString().matches("(?si).*door.*"));
            }
          }
        });
    return phone;
  }
}
