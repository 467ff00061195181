package org.lanspan.lab.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Capture;
import org.lanspan.lab.CapturedPacket;
import org.lanspan.lab.DropRule;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Zeroconf;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;

/**
 * Changes to the machine that Lanspan runs on: its interfaces, and other mDNS daemons. Each test
 * has a link of its own.
 */
@LabTest
class GatewayIT {
  /** Far less than a restart by hand, with room above the promised 5 s for a loaded machine. */
  private static final Duration PICKED_UP = Duration.ofSeconds(10);

  private static final String CONFIGURATION =
      HomeNetwork.PATIENT_CONFIGURATION.replace(
              "config dns", "config dns\nlist listen '192.168.3.1:5300'")
          + """
          config link 'late'
            option interface 'late'
          config link 'remade'
            option interface 'remade'
          config link 'walled'
            option interface 'walled'
          """;

  private HomeNetwork home;
  private Link late;
  private Link remade;
  private Link walled;
  private Avahi neighbour;
  private Lanspan lanspan;
  private Dig dig;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    late = lab.link("late");
    remade = lab.link("remade");
    walled = lab.link("walled");
    home.gateway().join(remade, 1).join(walled, 1);
    neighbour = Avahi.start(home.gateway(), "[server]", "allow-interfaces=lan");
    lanspan = new Lanspan(home.gateway()).start(CONFIGURATION);
    dig = home.dig();
  }

  @Test
  void anInterfaceAndAListenAddressThatComeLaterArePickedUp() {
    Host host = late.host("latecomer", 20);
    new ScriptedDevice(host, late, Family.IPV4).serve("box.local. 120 A 192.168.3.20");
    Dig fromThere = new Dig(host, late.v4(1), Lanspan.PORT);
    assertThat(lanspan.status().link("late").problems()).isNotEmpty();

    home.gateway().join(late, 1);

    Wait.within(
        PICKED_UP,
        () -> {
          assertThat(fromThere.isAnswered("late.home.arpa", "SOA")).isTrue();
          assertThat(fromThere.lookup("box.late.home.arpa", "A")).containsExactly("192.168.3.20");
        });
  }

  @Test
  void anInterfaceThatIsMadeAgainOrRenumberedIsFollowed() {
    Host host = remade.host("device", 20);
    ScriptedDevice v4 = new ScriptedDevice(host, remade, Family.IPV4);
    ScriptedDevice v6 = new ScriptedDevice(host, remade, Family.IPV6);
    v4.serve("four.local. 120 A 192.168.4.20");
    v6.serve("six.local. 120 AAAA fd00:4::20");

    home.gateway().ip("link delete remade");
    home.gateway().join(remade, 1);

    Wait.within(
        PICKED_UP,
        () -> {
          assertThat(dig.lookup("four.remade.home.arpa", "A")).containsExactly("192.168.4.20");
          assertThat(dig.lookup("six.remade.home.arpa", "AAAA")).containsExactly("fd00:4::20");
        });

    host.ip("address add 10.4.0.20/24 dev remade", "address delete 192.168.4.20/24 dev remade");
    home.gateway()
        .ip("address delete 192.168.4.1/24 dev remade", "address add 10.4.0.1/24 dev remade");
    v4.serve("20.0.4.10.in-addr.arpa. 120 PTR four.local.");

    Wait.within(
        PICKED_UP,
        () ->
            assertThat(dig.ask("-x", "10.4.0.20").data())
                .containsExactly("four.remade.home.arpa."));
    assertThat(dig.ask("-x", "192.168.4.20").status()).isEqualTo("REFUSED");
  }

  @Test
  void avahiOnTheGatewayKeepsWorkingAndIsFound() {
    neighbour.publish("Router", "_http._tcp", 80);

    assertThat(dig.lookup("Router._http._tcp.lan.home.arpa", "SRV"))
        .containsExactly("0 0 80 gateway.lan.home.arpa.");
    // Unicast to port 5353 reaches only one socket, which must still be avahi's.
    assertThat(
            new Dig(home.client(), home.lan().v4(1), 5353)
                .ask("gateway.local", "A", "+noedns")
                .data())
        .containsExactly("192.168.1.1");
    Program browser = Zeroconf.browse(home.client(), "_http._tcp");
    browser.awaitLog("resolved Router._http._tcp.local. gateway.local. 80").stop();
  }

  @Test
  void statusSaysWhenQueriesGoOutAndNothingIsHeard() {
    new ScriptedDevice(walled.host("device", 20), walled, Family.IPV4)
        .serve("box.local. 120 A 192.168.5.20");

    try (DropRule firewall = home.gateway().drop("iifname walled udp dport 5353")) {
      Dig.Reply reply = dig.ask("box.walled.home.arpa", "A");

      assertThat(reply).matches(Dig.Reply::isNoData);
      assertThat(reply.took()).isGreaterThan(Duration.ofMillis(5900));
      assertThat(lanspan.status().link("walled").problems())
          .anySatisfy(problem -> assertThat(problem).contains("nothing", "heard"));
    }
    assertThat(dig.lookup("box.walled.home.arpa", "A")).containsExactly("192.168.5.20");
    assertThat(lanspan.status().link("walled").problems()).isEmpty();
  }

  @Test
  void twoGatewaysOnTheSameLinksDoNotFeedEachOther() {
    Host second = home.lan().host("second", 2).join(home.iot(), 2);
    ServiceRecords printer = new ServiceRecords("Printer", "_ipp._tcp", "laser", "192.168.2.20");
    new ScriptedDevice(home.iot().host("laser", 20), home.iot(), Family.IPV4)
        .serve(printer.records());

    String itsOwn = HomeNetwork.CONFIGURATION.replace(".1.1:", ".1.2:").replace("::1]", "::2]");

    try (Lanspan other = new Lanspan(second).start(itsOwn);
        Capture lan = home.lan().capture();
        Capture iot = home.iot().capture()) {
      for (Dig gateway : List.of(dig, new Dig(home.client(), home.lan().v4(2), Lanspan.PORT))) {
        assertThat(gateway.lookup("_ipp._tcp.iot.home.arpa", "PTR"))
            .containsExactly(printer.nameIn("iot.home.arpa."));
      }
      iot.awaitQuiet(Duration.ofMillis(2500));

      // One question from each, in two families; a few more on a slow machine.
      assertThat(Stream.concat(iot.mdnsFrom(1).stream(), iot.mdnsFrom(2).stream()))
          .hasSizeBetween(2, 8)
          .allMatch(CapturedPacket::isQuery);
      assertThat(lan.packets())
          .filteredOn(CapturedPacket::isMdns)
          .noneMatch(it -> it.message().toString().contains("_ipp"));
    }
  }
}
